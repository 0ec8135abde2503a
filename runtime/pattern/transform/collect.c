// Events that sound together: collecting their values into lists, the reverse, and `mono`.
#include "runtime/pattern/node.h"
#include "runtime/pattern/order.h"
#include "runtime/pattern/transform.h"

static bool coincide(const event *a, const event *b) {
  return event_compare_wholes(a, b) == 0 && span_compare(&a->part, &b->part) == 0;
}

// Events with the same times are either all wanted or all unwanted, so `wanted` can be passed on.
static void ask_collected(const pattern *self, query *q, const span *asked, want wanted) {
  size_t first = q->count;
  pattern_ask(node_child(self), q, asked, wanted);
  value *items = arena_new(&q->arena, (q->count - first) * sizeof(value));
  for (size_t i = first; i < q->count; i++) {
    event *e = &q->events[i];
    size_t count = 0, kept = i + 1;
    items[count++] = value_keep(e->value);
    for (const event *other = e + 1; other < q->events + q->count; other++) {
      guard_step();
      if (coincide(e, other)) {
        items[count++] = value_keep(other->value);
        e->positions = positions_join(q, e->positions, other->positions);
      } else {
        q->events[kept++] = *other;
      }
    }
    q->count = kept;
    e->value = list_of(count, items);
  }
}

const pattern *pattern_collect(const pattern *p) { return node_around(p, ask_collected); }

static bool scatter(const pattern *self, query *q, size_t index, const span *asked, want wanted) {
  (void)self, (void)asked, (void)wanted;
  event all = q->events[index];
  value item;
  for (size_t i = 0; list_next(&all.value, &item); i++) {
    event one = {all.whole, all.part, force(item), positions_at(q, all.positions, i)};
    *query_push(q) = one;
  }
  return false;
}

static void ask_scattered(const pattern *self, query *q, const span *asked, want wanted) {
  size_t first = q->count;
  pattern_ask(node_child(self), q, asked, wanted);
  query_expand(q, first, scatter, self, asked, wanted);
}

const pattern *pattern_uncollect(const pattern *p) { return steady_node_around(p, ask_scattered); }

static void ask_mono(const pattern *self, query *q, const span *asked, want wanted) {
  (void)wanted;
  size_t first = q->count, kept = first;
  pattern_ask(node_child(self), q, asked, WANT_ALL);
  query_sort(q, first, event_compare_wholes);
  rational free_from = rational_whole(0);
  for (size_t i = first; i < q->count; i++) {
    event e = q->events[i];
    span whole = event_whole_or_part(&e);
    if (i > first && rational_less(whole.begin, free_from)) {
      if (!rational_less(free_from, whole.end))
        continue;
      e.whole = whole = (span){free_from, whole.end};
    }
    free_from = whole.end;
    if (span_intersect(&whole, &e.part, &e.part))
      q->events[kept++] = e;
  }
  q->count = kept;
}

const pattern *pattern_mono(const pattern *p) {
  pattern *made = node_around(pattern_cache_cycles(p), ask_mono);
  made->traits &= TRAIT_DISCRETE;
  node_set_steps(made, NULL);
  return made;
}
