// Seeded random patterns of whole numbers, each built twice: as the product builds it, and with
// every fast path out of reach.
#pragma once

#include "runtime/value/heap.h"
#include "tests/unit/transform_graphs.h"
#include "tests/unit/unit.h"

typedef struct {
  uint64_t seed;
  // Leaves out what, in Tidal too, depends on where a query is cut: signals, and wholes that cross
  // a cycle boundary inside a node that scales each cycle on its own.
  bool is_tame;
} dice;

typedef struct {
  const pattern *quick, *plain;
} twins;

static int64_t roll(dice *d, int64_t sides) { return random_between(&d->seed, 0, sides - 1); }

// Above 0, and at most `most`.
static rational roll_fraction(dice *d, int64_t most) {
  static const int64_t bottoms[] = {1, 1, 2, 2, 3, 4, 5, 8};
  int64_t bottom = bottoms[roll(d, 8)];
  return rational_of(1 + roll(d, most * bottom), bottom);
}

// ---- The plain way ----

static const pattern *plain_sequence(size_t count, const rational *weights,
                                     const pattern *const *items) {
  rational total = rational_whole(0);
  for (size_t i = 0; i < count; i++)
    total = rational_add(total, weights[i]);
  const pattern **layers = heap_new_array(count, sizeof(const pattern *));
  span share = {.end = rational_whole(0)};
  for (size_t i = 0; i < count; i++) {
    share = (span){share.end, rational_add(share.end, rational_divide(weights[i], total))};
    layers[i] = pattern_compress(share, items[i]);
  }
  return pattern_stack(count, layers);
}

// ---- Values ----

static bool is_even(const void *data, query *q, event *e) {
  (void)data, (void)q;
  return e->value.integer % 2 == 0;
}

static value vary_as_value(const void *varied, arena *from, value item) {
  (void)from;
  return from_pattern(vary(varied, &item));
}

// ---- Graphs ----

static twins roll_graph(dice *d, int depth);

static twins roll_leaf(dice *d) {
  int64_t kind = roll(d, 10);
  value item = from_int(roll(d, 100));
  const pattern *made = pattern_atom(item, &(position){.begin_column = (int)item.integer});
  if (kind == 0)
    made = pattern_silence();
  else if (kind < 3)
    made = pattern_pure(item);
  else if (kind == 3 && !d->is_tame)
    made = pattern_signal(sample_sixteenths, NULL);
  return (twins){made, made};
}

static twins roll_child(dice *d, int depth, bool is_scaled_by_cycle) {
  twins child = roll_graph(d, depth - 1);
  if (d->is_tame && is_scaled_by_cycle && !(child.quick->traits & TRAIT_WITHIN_CYCLE))
    child = roll_leaf(d);
  return (twins){child.quick, hidden(child.plain)};
}

static twins roll_group(dice *d, int depth) {
  enum { MOST = 5 };
  int64_t kind = roll(d, 6);
  size_t count = 2 + (size_t)roll(d, MOST - 1);
  const pattern *quick[MOST] = {0}, *plain[MOST] = {0};
  rational weights[MOST] = {0};
  for (size_t i = 0; i < count; i++) {
    twins item = roll_child(d, roll(d, 2) ? depth : 1, kind < 3);
    quick[i] = item.quick;
    plain[i] = item.plain;
    weights[i] = kind ? rational_whole(1) : roll_fraction(d, 3);
  }
  if (kind < 3)
    return (twins){pattern_sequence(count, weights, quick), plain_sequence(count, weights, plain)};
  const pattern *(*build)(size_t, const pattern *const *) = kind == 3   ? pattern_cat
                                                            : kind == 4 ? pattern_fastcat
                                                                        : pattern_stack;
  return (twins){build(count, quick), build(count, plain)};
}

static twins roll_window(dice *d, int depth) {
  twins child = roll_child(d, depth, true);
  rational a = roll_fraction(d, 1), b = rational_fraction(roll_fraction(d, 1));
  span window = {rational_min(a, b), rational_max(a, b)};
  const pattern *(*build)(span, const pattern *) = roll(d, 2) ? pattern_zoom : pattern_compress;
  return (twins){build(window, child.quick), build(window, child.plain)};
}

static twins roll_change(dice *d, int depth) {
  twins child = roll_child(d, depth, false);
  rational amount = roll_fraction(d, 3);
  switch (roll(d, 8)) {
  case 0:
    return (twins){pattern_fast(amount, child.quick), pattern_fast(amount, child.plain)};
  case 1:
    return (twins){pattern_slow(amount, child.quick), pattern_slow(amount, child.plain)};
  case 2:
    return (twins){pattern_late(amount, child.quick), pattern_late(amount, child.plain)};
  case 3:
    return (twins){pattern_rev(child.quick), pattern_rev(child.plain)};
  case 4:
    return (twins){pattern_filter_wholes(is_even, NULL, child.quick),
                   pattern_filter(is_even, NULL, child.plain)};
  case 5:
    return (twins){pattern_every(3, 1, pattern_rev(child.quick), child.quick),
                   pattern_every(3, 1, pattern_rev(child.plain), child.plain)};
  case 6:
    return (twins){switches(child.quick), switches(child.plain)};
  default: {
    const pattern *shared = pattern_share(child.quick);
    return (twins){pattern_overlay(shared, pattern_filter(is_even, NULL, shared)),
                   pattern_overlay(child.plain, pattern_filter(is_even, NULL, child.plain))};
  }
  }
}

static const pattern *merge(structure how, const pattern *left, const pattern *right) {
  return digested(pattern_operate(how, OPERATION_RIGHT, left, right));
}

static twins roll_combination(dice *d, int depth) {
  twins left = roll_child(d, depth, false), right = roll_child(d, roll(d, 3) ? depth : 1, false);
  structure how = (structure)roll(d, roll(d, 2) ? STRUCTURE_RIGHT + 1 : STRUCTURE_RESTART + 1);
  if (roll(d, 3))
    return (twins){pattern_combine(how, mix, NULL, left.quick, right.quick),
                   pattern_combine(how, mix, NULL, left.plain, right.plain)};
  symbol first = symbol_of("a"), second = symbol_of(roll(d, 2) ? "a" : "b");
  return (twins){
      merge(how, pattern_control(first, left.quick), pattern_control(second, right.quick)),
      merge(how, pattern_control(first, left.plain), hidden(pattern_control(second, right.plain)))};
}

// A run of operators, each with one control on its right.
static twins roll_settings(dice *d, int depth) {
  static const operation operations[] = {OPERATION_RIGHT, OPERATION_RIGHT, OPERATION_ADD,
                                         OPERATION_SUBTRACT, OPERATION_MULTIPLY};
  const symbol keys[] = {symbol_of("a"), symbol_of("b"), symbol_of("c")};
  twins left = roll_child(d, depth, false);
  twins run = {pattern_control(keys[0], left.quick), pattern_control(keys[0], left.plain)};
  for (int64_t links = 1 + roll(d, 4); links > 0; links--) {
    twins right = roll_child(d, depth > 1 && roll(d, 2) ? 2 : 1, false);
    structure how = roll(d, 4) ? STRUCTURE_LEFT : STRUCTURE_BOTH;
    operation which = operations[roll(d, 5)];
    symbol key = keys[roll(d, 3)];
    run.quick = pattern_operate(how, which, run.quick, pattern_control(key, right.quick));
    run.plain =
        pattern_operate(how, which, hidden(run.plain), hidden(pattern_control(key, right.plain)));
  }
  return (twins){digested(run.quick), digested(run.plain)};
}

static twins roll_join(dice *d, int depth) {
  twins outer = roll_child(d, roll(d, 3) ? depth : 1, false), inner = roll_child(d, depth, false);
  join_kind how = (join_kind)roll(d, JOIN_RESTART + 1);
  return (twins){pattern_bind(how, outer.quick, vary, inner.quick),
                 pattern_join(how, hidden(pattern_map(vary_as_value, inner.plain, outer.plain)))};
}

static twins roll_transformation(dice *d, int depth) {
  twins p = roll_child(d, depth, false), other = roll_child(d, roll(d, 3) ? 1 : depth, false);
  twins third = roll_child(d, depth > 1 ? 2 : 1, false);
  int64_t kind = roll(d, d->is_tame ? STEADY_TRANSFORMATIONS : TRANSFORMATIONS);
  makings quick = {p.quick,        other.quick,         third.quick,
                   1 + roll(d, 4), roll_fraction(d, 1), roll(d, 2)};
  makings plain = {p.plain, other.plain, third.plain, quick.count, quick.amount, quick.flag};
  return (twins){transformation(kind, &quick), transformation(kind, &plain)};
}

static twins roll_graph(dice *d, int depth) {
  static twins (*const kinds[])(dice *, int) = {
      roll_group,          roll_group,          roll_window,         roll_change, roll_change,
      roll_change,         roll_combination,    roll_combination,    roll_join,   roll_settings,
      roll_transformation, roll_transformation, roll_transformation,
  };
  return depth ? kinds[roll(d, sizeof kinds / sizeof *kinds)](d, depth) : roll_leaf(d);
}
