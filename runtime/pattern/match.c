// Picking out the events whose controls match those of another pattern, for `fix` and its kin.
#include "runtime/pattern/node.h"
#include "runtime/pattern/transform.h"

typedef struct {
  pattern base;
  bool matching;
  const controls *constant; // the samples' value, if it never changes
  const pattern *samples, *child;
} match_node;

static bool holds_all(const controls *held, const controls *sample) {
  for (uint32_t i = 0; i < sample->count; i++) {
    const value *found = controls_find(held, sample->entries[i].key);
    if (!found || !value_equal(*found, sample->entries[i].value))
      return false;
  }
  return true;
}

// The event also gains the positions of the samples that it was held against.
static bool event_matches(const match_node *node, query *q, size_t index) {
  const controls *held = to_controls(q->events[index].value);
  if (node->constant)
    return holds_all(held, node->constant);
  size_t first = q->count;
  rational start = event_whole_or_part(&q->events[index]).begin;
  pattern_ask(node->samples, q, &(span){start, start}, WANT_ALL);
  bool matches = false;
  event *e = &q->events[index];
  for (size_t i = first; i < q->count; i++) {
    matches = matches || holds_all(held, to_controls(q->events[i].value));
    e->positions = positions_join(q, e->positions, q->events[i].positions);
  }
  q->count = first;
  return matches;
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
  value constant;
  node->matching = matching;
  node->constant = pattern_is_pure(samples, &constant) ? to_controls(force(constant)) : NULL;
  node->samples = samples;
  node->child = p;
  node_set_steps(&node->base, pattern_steps(samples));
  return &node->base;
}
