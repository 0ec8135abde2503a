// A binary heap of tracks.
#include "runtime/scheduler/track_heap.h"

#include "runtime/value/heap.h"

static bool is_before(const track_item *a, const track_item *b) {
  return a->position < b->position || (a->position == b->position && a->order < b->order);
}

void track_heap_reset(track_heap *all, size_t capacity) {
  if (capacity != all->capacity)
    *all = (track_heap){heap_new_array(capacity, sizeof(track_item)), .capacity = capacity};
  all->count = 0;
}

void track_heap_add(track_heap *all, track_item added) {
  size_t at = all->count++;
  for (; at > 0 && is_before(&added, &all->items[(at - 1) / 2]); at = (at - 1) / 2)
    all->items[at] = all->items[(at - 1) / 2];
  all->items[at] = added;
}

void track_heap_replace_first(track_heap *all, track_item changed) {
  size_t at = 0;
  for (size_t child = 1; child < all->count; at = child, child = 2 * at + 1) {
    child += child + 1 < all->count && is_before(&all->items[child + 1], &all->items[child]);
    if (!is_before(&all->items[child], &changed))
      break;
    all->items[at] = all->items[child];
  }
  all->items[at] = changed;
}
