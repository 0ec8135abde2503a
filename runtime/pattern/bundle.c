// Binding a function of the language to several values at once.
//
// The values travel as a set of controls with no keys, since a bind recognises controls by what
// they hold and so builds a pattern only once for them.
#include "runtime/pattern/node.h"
#include "runtime/pattern/transform.h"
#include "runtime/value/heap.h"

enum { LARGEST_BUNDLE = 3 };

static value bundle_of(arena *from, uint32_t count, const value *items) {
  controls *made = controls_new(from, count);
  while (made->count < count) {
    made->entries[made->count] = (control){NULL, value_keep(items[made->count])};
    made->count++;
  }
  return from_controls(made);
}

static const pattern *build_from_bundle(const void *build, const value *bundle) {
  value items[LARGEST_BUNDLE];
  for (uint32_t i = 0; i < bundle->controls->count; i++)
    items[i] = bundle->controls->entries[i].value;
  return apply(*(const value *)build, (int)bundle->controls->count, items).pattern;
}

static bool bundle_with_whole(const void *within_cycle, query *q, event *e) {
  if (!event_has_whole(e))
    return false;
  span whole = e->whole;
  if (*(const bool *)within_cycle)
    whole = span_shift(&whole, rational_negate(rational_floor(whole.begin)));
  value items[] = {from_rational(whole.begin), from_rational(whole.end), e->value};
  e->value = bundle_of(&q->arena, 3, items);
  return true;
}

const pattern *pattern_bind_wholes(bool within_cycle, value build, const pattern *outer) {
  const pattern *bundles =
      pattern_filter(bundle_with_whole, heap_copy(&within_cycle, sizeof within_cycle), outer);
  return pattern_bind(JOIN_BOTH, bundles, build_from_bundle, heap_copy(&build, sizeof build));
}

static value bundle_pair(const void *data, arena *from, value left, value right) {
  (void)data;
  return bundle_of(from, 2, (value[]){left, right});
}

const pattern *pattern_bind_from_left(value build, const pattern *left, const pattern *right) {
  value plain[2];
  if (pattern_is_pure(left, &plain[0]) && pattern_is_pure(right, &plain[1]))
    return apply(build, 2, plain).pattern;
  return pattern_bind(JOIN_INNER, pattern_combine(STRUCTURE_LEFT, bundle_pair, NULL, left, right),
                      build_from_bundle, heap_copy(&build, sizeof build));
}
