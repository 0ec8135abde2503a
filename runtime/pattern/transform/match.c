// Holding each event against the values that another pattern has at its start, as `fix` does.
#include "runtime/pattern/node.h"
#include "runtime/pattern/transform.h"
#include "runtime/value/heap.h"

// Adds the positions of the samples to `*gained`, which is not on the stack.
static inline bool matches_a_sample(value_test matches, const void *data, const pattern *samples,
                                    query *q, value item, rational start,
                                    const positions **gained) {
  size_t first = q->count;
  pattern_ask_at(samples, q, start);
  bool found = false;
  for (size_t i = first; i < q->count; i++) {
    found = found || matches(data, item, q->events[i].value);
    *gained = positions_join(q, *gained, q->events[i].positions);
  }
  q->count = first;
  return found;
}

static inline bool holds_all(const void *data, value item, value sample) {
  (void)data;
  const controls *held = to_controls(item), *wanted = to_controls(sample);
  for (uint32_t i = 0; i < wanted->count; i++) {
    const value *found = controls_find(held, wanted->entries[i].key);
    if (!found || !value_equal(*found, wanted->entries[i].value))
      return false;
  }
  return true;
}

typedef struct {
  pattern base;
  bool matching, is_constant;
  value constant; // the samples' value, if it never changes
  const pattern *samples, *child;
} match_node;

// Not inline, so that an empty slice does not pay to set it up.
__attribute__((noinline)) static bool event_matches(const match_node *node, query *q,
                                                    size_t index) {
  const event *e = &q->events[index];
  if (node->is_constant)
    return holds_all(NULL, e->value, node->constant);
  const positions *all = e->positions;
  bool found = matches_a_sample(holds_all, NULL, node->samples, q, e->value,
                                event_whole_or_part(e).begin, &all);
  q->events[index].positions = all;
  return found;
}

static void ask_match(const pattern *self, query *q, const span *asked, want wanted) {
  const match_node *node = (const match_node *)self;
  size_t kept = q->count;
  pattern_ask(node->child, q, asked, wanted);
  for (size_t i = kept; i < q->count; i++)
    if (event_matches(node, q, i) == node->matching)
      q->events[kept++] = q->events[i];
  q->count = kept;
}

const pattern *pattern_matching(bool matching, const pattern *samples, const pattern *p) {
  match_node *node = steady_node_like(p, sizeof *node, ask_match);
  node->matching = matching;
  node->is_constant = pattern_is_pure(samples, &node->constant);
  node->samples = samples;
  node->child = p;
  node_set_steps(&node->base, pattern_steps(samples));
  return &node->base;
}

typedef struct {
  value_test matches;
  const void *data;
  const pattern *samples;
} marking;

static bool mark_match(const void *data, query *q, event *e) {
  const marking *how = data;
  e->value = value_keep(e->value);
  bool found = matches_a_sample(how->matches, how->data, how->samples, q, e->value,
                                event_whole_or_part(e).begin, &e->positions);
  e->value = pair_of(from_bool(found), e->value);
  return true;
}

const pattern *pattern_mark_matches(value_test matches, const void *data, const pattern *samples,
                                    const pattern *p) {
  marking how = {matches, data, samples};
  return pattern_with_steps(pattern_steps(samples),
                            pattern_filter(mark_match, heap_copy(&how, sizeof how), p));
}
