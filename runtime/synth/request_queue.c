// A binary heap of requests, in storage of a fixed size.
#include "runtime/synth/request_queue.h"

static bool is_before(const request *a, const request *b) {
  return a->due != b->due ? a->due < b->due : a->serial < b->serial;
}

static void sift_up(request_queue *a, size_t hole, request *moved) {
  for (; hole > 0 && is_before(moved, a->order[(hole - 1) / 2]); hole = (hole - 1) / 2)
    a->order[hole] = a->order[(hole - 1) / 2];
  a->order[hole] = moved;
}

void request_queue_add(request_queue *a, const request *c) {
  request *added = a->count < a->made ? a->order[a->count] : &a->requests[a->made++];
  *added = *c;
  sift_up(a, a->count++, added);
}

// The latest request is one of the heap's leaves. Finding it would be slow, so they are tried in
// turn.
void request_queue_displace(request_queue *a, request *c) {
  size_t leaf = MAX_QUEUED_REQUESTS / 2 + a->displaced++ % (MAX_QUEUED_REQUESTS / 2);
  request *place = a->order[leaf], old = *place;
  if (old.kind == REQUEST_PANIC || (c->kind != REQUEST_PANIC && is_before(&old, c)))
    return;
  *place = *c;
  *c = old;
  sift_up(a, leaf, place);
}

bool request_queue_pop(request_queue *a, double time, request *taken) {
  if (a->count == 0 || a->order[0]->due >= time)
    return false;
  request *first = a->order[0], *last = a->order[--a->count];
  size_t hole = 0;
  for (size_t child; (child = 2 * hole + 1) < a->count; hole = child) {
    child += child + 1 < a->count && is_before(a->order[child + 1], a->order[child]);
    if (!is_before(a->order[child], last))
      break;
    a->order[hole] = a->order[child];
  }
  a->order[hole] = last;
  a->order[a->count] = first;
  *taken = *first;
  return true;
}
