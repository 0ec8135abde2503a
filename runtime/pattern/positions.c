// Lists of source positions: joining them, and moving them to where an editor says they are.
#include <string.h>

#include "runtime/pattern/shapes.h"
#include "runtime/value/heap.h"

static const positions *joined(arena *from, const positions *first, const positions *second) {
  size_t count = first->count + second->count, size = sizeof(const position *);
  positions *both =
      from ? arena_new(from, sizeof *both + count * size) : heap_new(sizeof *both + count * size);
  both->count = count;
  memcpy(both->items, first->items, first->count * size);
  memcpy(both->items + first->count, second->items, second->count * size);
  return both;
}

const positions *positions_append(query *q, const positions *first, const positions *second) {
  return joined(&q->arena, first, second);
}

const positions *positions_at(query *q, const positions *all, size_t index) {
  if (!all || index >= all->count)
    return NULL;
  positions *one = arena_new(&q->arena, sizeof *one + sizeof(const position *));
  one->count = 1;
  one->items[0] = all->items[index];
  return one;
}

typedef struct {
  pattern base;
  const pattern *child;
  unsigned columns, lines; // so that any sum wraps
} shifted;

// The result is in `from`, or on the heap if that is NULL.
static const positions *shift(const shifted *by, arena *from, const positions *old) {
  if (!old)
    return NULL;
  size_t size = sizeof(positions) + old->count * (sizeof(const position *) + sizeof(position));
  positions *made = from ? arena_new(from, size) : heap_new(size);
  position *moved = (position *)(made->items + old->count);
  made->count = old->count;
  for (size_t i = 0; i < old->count; i++) {
    const position *at = old->items[i];
    moved[i] =
        (position){(int)(at->begin_column + by->columns), (int)(at->begin_line + by->lines),
                   (int)(at->end_column + by->columns), (int)(at->end_line + by->lines), at->place};
    made->items[i] = &moved[i];
  }
  return made;
}

static void ask_shifted(const pattern *self, query *q, const span *asked, want wanted) {
  const shifted *node = (const shifted *)self;
  size_t first = q->count;
  pattern_ask(node->child, q, asked, wanted);
  for (size_t i = first; q->keeps_positions && i < q->count; i++)
    q->events[i].positions = shift(node, &q->arena, q->events[i].positions);
}

const pattern *pattern_shift_positions(int columns, int lines, const pattern *p) {
  shifted *made = steady_node_like(p, sizeof *made, ask_shifted);
  *made = (shifted){made->base, p, (unsigned)columns, (unsigned)lines};
  if (as_leaf(p)) { // it stays a leaf, for which other nodes have short cuts
    leaf *moved = node_copy(p);
    moved->positions = shift(made, NULL, moved->positions);
    return &moved->base;
  }
  return &made->base;
}

const positions *positions_keep_both(const positions *first, const positions *second) {
  return first && second ? joined(NULL, first, second) : first ? first : second;
}

const positions *positions_keep(const positions *passing) {
  return shift(&(shifted){0}, NULL, passing);
}
