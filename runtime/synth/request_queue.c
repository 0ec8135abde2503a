// A binary heap of requests, in storage of a fixed size.
#include "runtime/synth/request_queue.h"

static bool is_before(const request *a, const request *b) {
  return a->due != b->due ? a->due < b->due : a->serial < b->serial;
}

static void sift_up(request_queue *queue, size_t hole, request *moved) {
  for (; hole > 0 && is_before(moved, queue->order[(hole - 1) / 2]); hole = (hole - 1) / 2)
    queue->order[hole] = queue->order[(hole - 1) / 2];
  queue->order[hole] = moved;
}

void request_queue_add(request_queue *queue, const request *r) {
  request *added =
      queue->count < queue->made ? queue->order[queue->count] : &queue->requests[queue->made++];
  *added = *r;
  sift_up(queue, queue->count++, added);
}

// The latest request is one of the heap's leaves. Finding it would be slow, so they are tried in
// turn.
void request_queue_displace(request_queue *queue, request *r) {
  size_t leaf = MAX_QUEUED_REQUESTS / 2 + queue->displaced++ % (MAX_QUEUED_REQUESTS / 2);
  request *place = queue->order[leaf], old = *place;
  if (old.kind == REQUEST_PANIC || (r->kind != REQUEST_PANIC && is_before(&old, r)))
    return;
  *place = *r;
  *r = old;
  sift_up(queue, leaf, place);
}

bool request_queue_pop(request_queue *queue, double time, request *taken) {
  if (queue->count == 0 || queue->order[0]->due >= time)
    return false;
  request *first = queue->order[0], *last = queue->order[--queue->count];
  size_t hole = 0;
  for (size_t child; (child = 2 * hole + 1) < queue->count; hole = child) {
    child += child + 1 < queue->count && is_before(queue->order[child + 1], queue->order[child]);
    if (!is_before(queue->order[child], last))
      break;
    queue->order[hole] = queue->order[child];
  }
  queue->order[hole] = last;
  queue->order[queue->count] = first;
  *taken = *first;
  return true;
}
