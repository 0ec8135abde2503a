// Reshaping a pattern's values: ranges and slides.
#include <math.h>

#include "runtime/pattern/node.h"
#include "runtime/pattern/order.h"
#include "runtime/pattern/transform.h"
#include "runtime/value/heap.h"

static value between(arena *from, value low, value high, value fraction) {
  if (has_kind(fraction, KIND_DOUBLE) || has_kind(fraction, KIND_NOTE)) {
    fraction.number = fraction.number * (high.number - low.number) + low.number;
    return fraction;
  }
  value width = value_operate(from, OPERATION_SUBTRACT, high, low);
  return value_operate(from, OPERATION_ADD,
                       value_operate(from, OPERATION_MULTIPLY, fraction, width), low);
}

static value within_bounds(const void *data, arena *from, value fraction) {
  const value *bounds = data;
  return between(from, bounds[0], bounds[1], fraction);
}

static const pattern *pairs_of(const pattern *first, const pattern *second) {
  return pattern_zip(STRUCTURE_RIGHT, 2, (const pattern *[]){first, second});
}

static value within_pair(const void *data, arena *from, value bounds, value fraction) {
  (void)data;
  return within_bounds(bounds.opaque, from, fraction);
}

const pattern *pattern_range(const pattern *low, const pattern *high, const pattern *p) {
  value bounds[2];
  if (pattern_is_pure(low, &bounds[0]) && pattern_is_pure(high, &bounds[1]))
    return pattern_map(within_bounds, heap_copy(bounds, sizeof bounds), p);
  return pattern_combine(STRUCTURE_RIGHT, within_pair, NULL, pairs_of(low, high), p);
}

static value within_logarithms(const void *data, arena *from, value fraction) {
  value result = within_bounds(data, from, fraction);
  result.number = exp(result.number);
  return result;
}

const pattern *pattern_range_exponential(value low, value high, const pattern *p) {
  value bounds[] = {from_double(log(to_double(low))), from_double(log(to_double(high)))};
  return pattern_map(within_logarithms, heap_copy(bounds, sizeof bounds), p);
}

// The event that sounds at `time`. If there are several, the one whose whole comes first.
static bool first_event_at(const pattern *p, query *q, rational time, event *found) {
  size_t first = q->count;
  pattern_ask_at(p, q, time);
  if (q->count == first)
    return false;
  query_sort(q, first, event_compare_wholes);
  *found = q->events[first];
  q->count = first;
  return true;
}

// A fraction as a value of this kind. As controls, it is a speed.
static value fraction_as(arena *from, value_kind kind, rational fraction) {
  if (kind != KIND_CONTROLS)
    return number_from_rational(kind, fraction);
  value speed = from_double(rational_to_double(fraction));
  return from_controls(controls_with(from, controls_empty(), SYMBOL("speed"), speed));
}

// The order of the operands matters for controls, where a string on the left is kept.
static value slide(arena *from, value now, value next, value fraction) {
  value distance = value_operate(from, OPERATION_SUBTRACT, next, now);
  return value_operate(from, OPERATION_ADD, now,
                       value_operate(from, OPERATION_MULTIPLY, distance, fraction));
}

// Unlike a signal, it is always sampled in the middle of the span, which becomes its whole.
static void ask_smooth(const pattern *self, query *q, const span *asked, want wanted) {
  (void)wanted;
  const pattern *child = node_child(self);
  rational middle = span_middle(asked);
  event now;
  event next;
  if (!first_event_at(child, q, middle, &now))
    return;
  span step = event_whole_or_part(&now);
  value_kind kind = kind_of(now.value);
  if (!span_is_instant(&step) && (kind <= KIND_NOTE || kind == KIND_CONTROLS) &&
      first_event_at(child, q, step.end, &next)) {
    rational fraction = rational_divide(rational_subtract(middle, step.begin), span_length(&step));
    now.value = slide(&q->arena, now.value, next.value, fraction_as(&q->arena, kind, fraction));
  }
  now.whole = now.part = *asked;
  *query_push(q) = now;
}

const pattern *pattern_smooth(const pattern *p) {
  wrapper *node = node_new(sizeof *node, ask_smooth);
  node->child = p;
  return &node->base;
}

static double blend_numbers(value old, value new, double fraction) {
  return number_to_double(new) * fraction + number_to_double(old) * (1 - fraction);
}

static bool is_blendable(value item) {
  return has_kind(item, KIND_INT) || has_kind(item, KIND_DOUBLE) || has_kind(item, KIND_NOTE);
}

static value blend_controls(const void *data, arena *from, value both, value fraction) {
  (void)data;
  const value *pair = both.opaque;
  const controls *old = to_controls(pair[0]);
  controls *made = controls_copy(from, controls_union(from, to_controls(pair[1]), old), 0);
  for (control *entry = made->entries; entry < made->entries + made->count; entry++) {
    const value *before = controls_find(old, entry->key);
    if (before && !value_identical(*before, entry->value) && is_blendable(*before) &&
        is_blendable(entry->value)) {
      value_kind kind = kind_of(has_kind(entry->value, KIND_INT) ? *before : entry->value);
      entry->value =
          number_from_double(kind, blend_numbers(*before, entry->value, fraction.number));
    }
  }
  return from_controls(made);
}

const pattern *pattern_interpolate(const pattern *old, const pattern *new,
                                   const pattern *fractions) {
  return pattern_combine(STRUCTURE_LEFT, blend_controls, NULL, pairs_of(old, new), fractions);
}
