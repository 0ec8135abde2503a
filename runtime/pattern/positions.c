// Joining, copying and comparing lists of source positions.
#include "runtime/pattern/positions.h"

#include <string.h>

#include "runtime/value/heap.h"

// With room for `spare` bytes after its items.
static positions *positions_new(arena *from, size_t count, size_t spare) {
  size_t size = sizeof(positions) + count * sizeof(const position *) + spare;
  positions *made = from ? arena_new(from, size) : heap_new(size);
  made->count = count;
  return made;
}

static const positions *joined(arena *from, const positions *first, const positions *second) {
  positions *both = positions_new(from, first->count + second->count, 0);
  memcpy(both->items, first->items, first->count * sizeof(const position *));
  memcpy(both->items + first->count, second->items, second->count * sizeof(const position *));
  return both;
}

const positions *positions_append(query *q, const positions *first, const positions *second) {
  return joined(&q->arena, first, second);
}

const positions *positions_keep_both(const positions *first, const positions *second) {
  return first && second ? joined(NULL, first, second) : first ? first : second;
}

const positions *positions_at(query *q, const positions *all, size_t index) {
  if (!all || index >= all->count)
    return NULL;
  positions *one = positions_new(&q->arena, 1, 0);
  one->items[0] = all->items[index];
  return one;
}

// The amounts are a user's, so the sum may wrap.
static int add(int number, int amount) { return (int)((unsigned)number + (unsigned)amount); }

const positions *positions_shift(arena *from, const positions *old, int columns, int lines) {
  if (!old)
    return NULL;
  positions *made = positions_new(from, old->count, old->count * sizeof(position));
  position *moved = (position *)(made->items + old->count);
  for (size_t i = 0; i < old->count; i++) {
    const position *at = old->items[i];
    moved[i] = (position){add(at->begin_column, columns), add(at->begin_line, lines),
                          add(at->end_column, columns), add(at->end_line, lines), at->place};
    made->items[i] = &moved[i];
  }
  return made;
}

const positions *positions_keep(const positions *passing) {
  return positions_shift(NULL, passing, 0, 0);
}

static int64_t first_difference(const position *a, const position *b) {
  if (a->begin_column != b->begin_column)
    return (int64_t)a->begin_column - b->begin_column;
  if (a->begin_line != b->begin_line)
    return (int64_t)a->begin_line - b->begin_line;
  if (a->end_column != b->end_column)
    return (int64_t)a->end_column - b->end_column;
  return (int64_t)a->end_line - b->end_line;
}

int positions_compare(const positions *a, const positions *b) {
  size_t a_count = a ? a->count : 0, b_count = b ? b->count : 0;
  for (size_t i = 0; i < a_count && i < b_count; i++) {
    int64_t difference = first_difference(a->items[i], b->items[i]);
    if (difference)
      return difference < 0 ? -1 : 1;
  }
  return (a_count > b_count) - (a_count < b_count);
}
