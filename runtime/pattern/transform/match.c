// Comparing each event with the values that a reference pattern has at its start, as `fix` does.
#include "runtime/pattern/node.h"
#include "runtime/pattern/transform.h"
#include "runtime/value/heap.h"

// Adds the references' positions to `*all_positions`, which must not point into the stack.
static inline bool matches_a_reference(value_test matches, const void *data,
                                       const pattern *references, query *q, value item,
                                       rational start, const positions **all_positions) {
  size_t first = q->count;
  pattern_ask_at(references, q, start);
  bool found = false;
  for (size_t i = first; i < q->count; i++) {
    found = found || matches(data, item, q->events[i].value);
    *all_positions = positions_join(q, *all_positions, q->events[i].positions);
  }
  q->count = first;
  return found;
}

static inline bool has_all_controls(const void *data, value item, value reference) {
  (void)data;
  const controls *actual = to_controls(item), *wanted = to_controls(reference);
  for (uint32_t i = 0; i < wanted->count; i++) {
    const value *found = controls_find(actual, wanted->entries[i].key);
    if (!found || !value_equal(*found, wanted->entries[i].value))
      return false;
  }
  return true;
}

typedef struct {
  pattern base;
  bool matching, is_constant;
  value constant; // the references' value, if it never changes
  const pattern *references, *child;
} match_node;

// Not inline, so that an empty slice does not pay to set it up.
__attribute__((noinline)) static bool event_matches(const match_node *node, query *q,
                                                    size_t index) {
  const event *e = &q->events[index];
  if (node->is_constant)
    return has_all_controls(NULL, e->value, node->constant);
  const positions *all = e->positions;
  bool found = matches_a_reference(has_all_controls, NULL, node->references, q, e->value,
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

const pattern *pattern_matching(bool matching, const pattern *references, const pattern *p) {
  match_node *node = steady_node_like(p, sizeof *node, ask_match);
  node->matching = matching;
  node->is_constant = pattern_is_pure(references, &node->constant);
  node->references = references;
  node->child = p;
  node_set_steps(&node->base, pattern_steps(references));
  return &node->base;
}

typedef struct {
  value_test matches;
  const void *data;
  const pattern *references;
} marking;

static bool mark_match(const void *data, query *q, event *e) {
  const marking *how = data;
  e->value = value_keep(e->value);
  bool found = matches_a_reference(how->matches, how->data, how->references, q, e->value,
                                   event_whole_or_part(e).begin, &e->positions);
  e->value = pair_of(from_bool(found), e->value);
  return true;
}

const pattern *pattern_mark_matches(value_test matches, const void *data, const pattern *references,
                                    const pattern *p) {
  marking how = {matches, data, references};
  return pattern_with_steps(pattern_steps(references),
                            pattern_filter(mark_match, heap_copy(&how, sizeof how), p));
}
