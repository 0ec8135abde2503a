// Nodes that change events' values or positions, or drop events, and leave time alone.
#include "runtime/pattern/cache.h"
#include "runtime/pattern/core/shapes.h"
#include "runtime/value/heap.h"

static void ask_mapping(const pattern *self, query *q, const span *asked, want wanted) {
  const mapping *node = (const mapping *)self;
  size_t first = q->count;
  pattern_ask(node->child, q, asked, wanted);
  for (size_t i = first; i < q->count; i++)
    q->events[i].value = node->change(node->data, &q->arena, q->events[i].value);
}

const mapping *as_mapping(const pattern *p) {
  return p->ask == ask_mapping ? (const mapping *)p : NULL;
}

const pattern *pattern_map(map_function change, const void *data, const pattern *p) {
  if (is_silent(p))
    return p;
  if (as_leaf(p)) { // the function is pure, so once is enough
    leaf *changed = node_copy(p);
    changed->item = change(data, NULL, changed->item);
    return &changed->base;
  }
  mapping *made = steady_node_like(p, sizeof *made, ask_mapping);
  made->child = p;
  made->base.is_continuous = p->is_continuous;
  made->change = change;
  made->data = data;
  return &made->base;
}

static value call_language(const void *change, const value *items) {
  return apply1(*(const value *)change, items[0]);
}

// Most patterns repeat a few values, so a cache lets the interpreter compute each only once.
const pattern *pattern_fmap(value change, const pattern *p) {
  return pattern_map(result_cache_get_one,
                     result_cache_new(call_language, heap_copy(&change, sizeof change), 1, false),
                     p);
}

static value make_control(const void *key, arena *from, value item) {
  control entry = {key, has_kind(item, KIND_CONS) ? control_value(item) : item};
  controls *made = controls_new(from, 1);
  made->entries[made->count++] = entry;
  return from_controls(made);
}

const pattern *pattern_control(symbol key, const pattern *values) {
  return pattern_map(make_control, key, values);
}

const pattern *control_values(const pattern *p, symbol *key) {
  const mapping *node = as_mapping(p);
  if (!node || node->change != make_control)
    return NULL;
  *key = node->data;
  return node->child;
}

typedef struct {
  pattern base;
  const pattern *child;
  event_test passes;
  const void *data;
} filter;

static void ask_filter(const pattern *self, query *q, const span *asked, want wanted) {
  const filter *node = (const filter *)self;
  size_t first = q->count, kept = first;
  pattern_ask(node->child, q, asked, wanted);
  for (size_t i = first; i < q->count; i++) {
    event tested = q->events[i]; // the test may ask other patterns, which may move the stack
    if (node->passes(node->data, q, &tested))
      q->events[kept++] = tested;
  }
  q->count = kept;
}

static pattern *filter_new(event_test passes, const void *data, const pattern *p) {
  filter *made = node_like(p, sizeof *made, ask_filter);
  made->child = p;
  made->passes = passes;
  made->data = data;
  return &made->base;
}

const pattern *pattern_filter(event_test passes, const void *data, const pattern *p) {
  return filter_new(passes, data, p);
}

const pattern *pattern_filter_wholes(event_test passes, const void *data, const pattern *p) {
  pattern *made = filter_new(passes, data, p);
  made->is_steady = p->is_steady;
  return made;
}

typedef struct {
  pattern base;
  const pattern *child;
  int columns, lines;
} shifted;

static void ask_shifted(const pattern *self, query *q, const span *asked, want wanted) {
  const shifted *node = (const shifted *)self;
  size_t first = q->count;
  pattern_ask(node->child, q, asked, wanted);
  for (size_t i = first; q->keeps_positions && i < q->count; i++)
    q->events[i].positions =
        positions_shift(&q->arena, q->events[i].positions, node->columns, node->lines);
}

const pattern *pattern_shift_positions(int columns, int lines, const pattern *p) {
  if (as_leaf(p)) { // it stays a leaf, for which other nodes have fast paths
    leaf *moved = node_copy(p);
    moved->positions = positions_shift(NULL, moved->positions, columns, lines);
    return &moved->base;
  }
  shifted *made = steady_node_like(p, sizeof *made, ask_shifted);
  *made = (shifted){made->base, p, columns, lines};
  return &made->base;
}
