// Patterns that are built from the values of others: patterned arguments, binds and joins.
//
// The node asks its outer pattern, builds an inner pattern from each event's value, and joins it to
// that event (join.c). Inner patterns are cached by value. If the outer pattern is a leaf, its one
// inner pattern is built in advance.
#include <string.h>

#include "runtime/pattern/cache.h"
#include "runtime/pattern/core/join.h"
#include "runtime/pattern/core/shapes.h"
#include "runtime/value/heap.h"

typedef struct {
  pattern base;
  join_kind how;
  const pattern *outer;
  size_t count; // with more than one, an outer value is opaque: a pointer to that many
  build_function build;
  const void *data;
  result_cache *built;
  const pattern *fixed_inner; // the inner pattern, if the outer one is a leaf; or NULL
  bool only_splits; // joining `fixed_inner` does nothing but cut queries at cycle boundaries
} binding;

static value build_from(const void *data, const value *items) {
  const binding *node = data;
  return from_pattern(node->build(node->data, items));
}

static const value *arguments_in(const binding *node, const value *outer) {
  return node->count > 1 ? outer->opaque : outer;
}

// Building is pure, so the pattern that was built for the same values can be used again.
static const pattern *inner_for(const binding *node, const value *outer) {
  return node->build ? result_cache_get(node->built, arguments_in(node, outer)).pattern
                     : outer->pattern;
}

static bool join_inner(const pattern *self, query *q, size_t index, const span *asked,
                       want wanted) {
  const binding *node = (const binding *)self;
  event outer = q->events[index];
  const pattern *inner = node->fixed_inner ? node->fixed_inner : inner_for(node, &outer.value);
  join_event(node->how, q, &outer, inner, asked, wanted);
  return false;
}

static void ask_binding(const pattern *self, query *q, const span *asked, want wanted) {
  const binding *node = (const binding *)self;
  size_t first = q->count;
  pattern_ask(node->outer, q, asked, join_outer_want(node->how, wanted));
  query_expand(q, first, join_inner, self, asked, wanted);
}

// A constant has one event for each cycle that the query meets, so it need not be asked.
static void ask_under_constant(const pattern *self, query *q, const span *asked, want wanted) {
  const binding *node = (const binding *)self;
  event outer;
  outer.positions = leaf_positions(as_leaf(node->outer), q);
  bool only_splits = node->only_splits && !outer.positions && !span_is_instant(asked);
  for (cycle_walk walk = cycle_walk_over(asked); cycle_walk_next(&walk);) {
    if (only_splits) {
      pattern_ask(node->fixed_inner, q, &walk.piece, wanted);
      continue;
    }
    outer.whole = span_of_cycle(walk.cycle);
    outer.part = walk.piece;
    join_event(node->how, q, &outer, node->fixed_inner, asked, wanted);
  }
}

static void bind_to_leaf(binding *made, const leaf *outer) {
  made->fixed_inner =
      made->build ? made->build(made->data, arguments_in(made, &outer->item)) : outer->item.pattern;
  made->base.traits = made->how == JOIN_OUTER ? TRAITS_ALL : made->fixed_inner->traits;
  if (outer->rate != 1)
    return;
  made->base.ask = ask_under_constant;
  // Parts that are inside the query need no cutting, nor do wholes that are inside the cycle.
  bool is_inside = made->fixed_inner->traits & TRAIT_WITHIN_CYCLE;
  made->only_splits = made->how == JOIN_INNER
                          ? is_inside || made->fixed_inner->is_steady
                          : made->how == JOIN_BOTH && is_inside && made->fixed_inner->is_steady;
  made->base.is_steady = made->only_splits && made->fixed_inner->is_steady;
}

static const pattern *bind_values(join_kind how, const pattern *outer, size_t count,
                                  build_function build, const void *data) {
  binding *made = node_new(sizeof *made, ask_binding);
  *made = (binding){made->base, how, outer, count, build, data, NULL, NULL, false};
  if (how != JOIN_RESET && how != JOIN_RESTART)
    node_set_steps(&made->base, pattern_steps(outer));
  if (how != JOIN_INNER)
    made->base.traits = outer->traits & (how == JOIN_OUTER ? TRAITS_ALL : TRAIT_WITHIN_CYCLE);
  if (as_leaf(outer))
    bind_to_leaf(made, as_leaf(outer));
  else if (build)
    made->built = result_cache_new(build_from, made, count, true);
  return &made->base;
}

const pattern *pattern_bind(join_kind how, const pattern *outer, build_function build,
                            const void *data) {
  return bind_values(how, outer, 1, build, data);
}

static const pattern *build_by_mapping(const void *data, const value *items) {
  const mapping *node = data;
  return node->change(node->data, NULL, items[0]).pattern;
}

const pattern *pattern_join(join_kind how, const pattern *outer) {
  // A join of a mapped pattern is a bind. A bind caches, so it need not call the function each
  // time.
  const mapping *mapped = as_mapping(outer);
  if (mapped)
    return pattern_bind(how, pattern_with_steps(pattern_steps(outer), mapped->child),
                        build_by_mapping, mapped);
  return pattern_bind(how, outer, NULL, NULL);
}

// Adds a value to those gathered so far; `data` points to how many those are.
static value append_value(const void *data, arena *from, value earlier, value next) {
  size_t count = *(const size_t *)data, size = (count + 1) * sizeof(value);
  value *items = from ? arena_new(from, size) : heap_new(size);
  memcpy(items, count > 1 ? earlier.opaque : &earlier, count * sizeof(value));
  items[count] = next;
  return from_opaque(items);
}

const pattern *pattern_zip(structure how, size_t count, const pattern *const *items) {
  static const size_t counts[MAX_ARGUMENTS] = {0, 1, 2, 3};
  const pattern *all = items[0];
  for (size_t i = 1; i < count; i++)
    all = pattern_combine(how, append_value, &counts[i], all, items[i]);
  return all;
}

const pattern *pattern_with_arguments(structure how, size_t count, const pattern *const *arguments,
                                      build_function build, const void *data) {
  value items[MAX_ARGUMENTS];
  size_t plain = 0;
  while (plain < count && pattern_is_literal(arguments[plain], &items[plain]))
    plain++;
  if (plain == count)
    return build(data, heap_copy(items, count * sizeof(value)));
  return bind_values(JOIN_INNER, pattern_zip(how, count, arguments), count, build, data);
}

static bool add_whole_to_value(const void *within_cycle, query *q, event *e) {
  if (!event_has_whole(e))
    return false;
  span whole = *(const bool *)within_cycle ? span_in_first_cycle(&e->whole) : e->whole;
  value items[] = {from_rational(whole.begin), from_rational(whole.end), e->value};
  e->value = from_opaque(memcpy(arena_new(&q->arena, sizeof items), items, sizeof items));
  return true;
}

const pattern *pattern_bind_wholes(bool within_cycle, const pattern *outer, build_function build,
                                   const void *data) {
  const pattern *gathered =
      pattern_filter(add_whole_to_value, heap_copy(&within_cycle, sizeof within_cycle), outer);
  return bind_values(JOIN_BOTH, gathered, 3, build, data);
}
