// Playing a pattern only in a window of time.
//
// An onset lies inside the span that is asked for. So when only onsets are wanted, a pattern need
// not be asked if that span does not touch its window.
#include "runtime/pattern/node.h"
#include "runtime/pattern/transform.h"
#include "runtime/value/heap.h"

static bool lies_in(rational time, const span *window) {
  return !rational_less(time, window->begin) && rational_less(time, window->end);
}

static void ask_one_side(const pattern *p, const span *window, bool inside, query *q,
                         const span *asked, want wanted) {
  size_t kept = q->count;
  pattern_ask(p, q, asked, wanted);
  for (size_t i = kept; i < q->count; i++)
    if (lies_in(rational_fraction(event_whole_or_part(&q->events[i]).begin), window) == inside)
      q->events[kept++] = q->events[i];
  q->count = kept;
}

typedef struct {
  const pattern *inside, *outside;
} sides;

static void ask_sides(const sides *both, const span *window, query *q, const span *asked,
                      want wanted) {
  bool needs_inside = true;
  bool needs_outside = true;
  if (wanted == WANT_ONSETS) {
    span here = span_in_first_cycle(asked);
    if (!rational_less(rational_whole(1), here.end)) {
      bool starts_inside = lies_in(here.begin, window);
      needs_inside = starts_inside || lies_in(window->begin, &here);
      needs_outside = !starts_inside || rational_less(window->end, here.end);
    }
  }
  if (needs_inside)
    ask_one_side(both->inside, window, true, q, asked, wanted);
  if (needs_outside)
    ask_one_side(both->outside, window, false, q, asked, wanted);
}

typedef struct {
  pattern base;
  span window;
  sides both;
} within_node;

static void ask_within(const pattern *self, query *q, const span *asked, want wanted) {
  const within_node *node = (const within_node *)self;
  ask_sides(&node->both, &node->window, q, asked, wanted);
}

const pattern *pattern_within(span window, const pattern *inside, const pattern *outside) {
  const pattern *both = pattern_stack(2, (const pattern *[]){inside, outside});
  within_node *node = steady_node_like(both, sizeof *node, ask_within);
  node->window = window;
  node->both = (sides){inside, outside};
  return &node->base;
}

typedef struct {
  int64_t count;
  sides both;
} chunks;

static void ask_chunk(const void *data, query *q, int64_t turn, const span *asked, want wanted) {
  const chunks *all = data;
  span window = {rational_of(turn, all->count), rational_of(turn + 1, all->count)};
  ask_sides(&all->both, &window, q, asked, wanted);
}

const pattern *pattern_chunk(int64_t count, const pattern *inside, const pattern *outside) {
  chunks all = {count, {inside, outside}};
  return pattern_turns(count, pattern_overlay(inside, outside), ask_chunk,
                       heap_copy(&all, sizeof all));
}

typedef struct {
  pattern base;
  const rational *from, *until;
  const pattern *child;
} starting_node;

static void ask_starting(const pattern *self, query *q, const span *asked, want wanted) {
  const starting_node *node = (const starting_node *)self;
  if (wanted == WANT_ONSETS && ((node->from && rational_less(asked->end, *node->from)) ||
                                (node->until && !rational_less(asked->begin, *node->until))))
    return;
  size_t kept = q->count;
  pattern_ask(node->child, q, asked, wanted);
  for (size_t i = kept; i < q->count; i++) {
    rational start = event_whole_or_part(&q->events[i]).begin;
    if ((!node->from || !rational_less(start, *node->from)) &&
        (!node->until || rational_less(start, *node->until)))
      q->events[kept++] = q->events[i];
  }
  q->count = kept;
}

const pattern *pattern_starting(const rational *from, const rational *until, const pattern *p) {
  starting_node *node = steady_node_like(p, sizeof *node, ask_starting);
  node->from = from ? heap_copy(from, sizeof *from) : NULL;
  node->until = until ? heap_copy(until, sizeof *until) : NULL;
  node->child = p;
  return &node->base;
}

typedef struct {
  pattern base;
  const pattern *child;
  span window;
} windowed;

static void ask_during(const pattern *self, query *q, const span *asked, want wanted) {
  const windowed *node = (const windowed *)self;
  span inside;
  if (span_intersect(&node->window, asked, &inside))
    pattern_ask(node->child, q, &inside, wanted);
}

const pattern *pattern_during(span window, const pattern *p) {
  windowed *made = node_new(sizeof *made, ask_during);
  *made = (windowed){made->base, p, window};
  made->base.traits = p->traits;
  return &made->base;
}
