// Reading a control from the query's state.
#include "runtime/pattern/core/shapes.h"

typedef struct {
  pattern base;
  symbol key;
  convert_function convert;
  const void *data;
  const pattern *absent;
} state_node;

static bool convert_event(const pattern *self, query *q, size_t index, const span *asked,
                          want wanted) {
  (void)asked, (void)wanted;
  const state_node *node = (const state_node *)self;
  return node->convert(node->data, &q->events[index].value);
}

static void ask_state(const pattern *self, query *q, const span *asked, want wanted) {
  const state_node *node = (const state_node *)self;
  const controls *state = q->state;
  const value *found = state ? controls_find(state, node->key) : NULL;
  if (!found) {
    pattern_ask(node->absent, q, asked, wanted);
    return;
  }
  size_t first = q->count;
  if (has_kind(*found, KIND_PATTERN)) {
    q->state = controls_empty(); // so that a control that reads itself does not recurse for ever
    pattern_ask(found->pattern, q, asked, wanted);
    q->state = state;
  } else {
    leaf_ask(&(leaf){.item = *found, .rate = 1}.base, q, asked, wanted);
  }
  if (node->convert)
    query_expand(q, first, convert_event, self, asked, wanted);
}

const pattern *pattern_state(symbol key, convert_function convert, const void *data,
                             const pattern *absent) {
  state_node *made = node_new(sizeof *made, ask_state);
  *made = (state_node){made->base, key, convert, data, absent};
  return &made->base;
}
