// Primitives that arrange patterns in time.
#include "lang/library/primitive.h"
#include "runtime/pattern/records.h"
#include "runtime/pattern/transform.h"
#include "runtime/value/heap.h"

static value silence(value *arguments) {
  (void)arguments;
  return from_pattern(pattern_silence());
}

static value fast(value *arguments) {
  return from_pattern(pattern_fast(to_rational(arguments[0]), to_pattern(arguments[1])));
}

static value slow(value *arguments) {
  return from_pattern(pattern_slow(to_rational(arguments[0]), to_pattern(arguments[1])));
}

static value early(value *arguments) {
  return from_pattern(pattern_early(to_rational(arguments[0]), to_pattern(arguments[1])));
}

static value late(value *arguments) {
  return from_pattern(pattern_late(to_rational(arguments[0]), to_pattern(arguments[1])));
}

static value fast_gap(value *arguments) {
  return from_pattern(pattern_fast_gap(to_rational(arguments[0]), to_pattern(arguments[1])));
}

static value compress(value *arguments) {
  return from_pattern(pattern_compress(to_span(arguments[0]), to_pattern(arguments[1])));
}

static value zoom(value *arguments) {
  return from_pattern(pattern_zoom(to_span(arguments[0]), to_pattern(arguments[1])));
}

static value play_for(value *arguments) {
  span window = {to_rational(arguments[0]), to_rational(arguments[1])};
  return from_pattern(pattern_during(window, to_pattern(arguments[2])));
}

static value rev(value *arguments) { return from_pattern(pattern_rev(to_pattern(arguments[0]))); }

static value split_queries(value *arguments) {
  return from_pattern(pattern_split(to_pattern(arguments[0])));
}

static value repeat_cycles(value *arguments) {
  return from_pattern(pattern_repeat_cycles(to_int(arguments[0]), to_pattern(arguments[1])));
}

static value of_list(const pattern *(*build)(size_t, const pattern *const *), value list) {
  size_t count = 0;
  const pattern **items = to_patterns(list, &count);
  return from_pattern(build(count, items));
}

static value cat(value *arguments) {
  size_t count = 0;
  const pattern **items = to_turns(arguments[0], &count);
  return from_pattern(pattern_cat(count, items));
}

static value fastcat(value *arguments) { return of_list(pattern_fastcat, arguments[0]); }
static value stack(value *arguments) { return of_list(pattern_stack, arguments[0]); }

static value overlay(value *arguments) {
  return from_pattern(pattern_overlay(to_pattern(arguments[0]), to_pattern(arguments[1])));
}

static value timecat(value *arguments) {
  size_t count = 0;
  const value *pairs = list_to_array(arguments[0], &count);
  rational *weights = heap_new_array(count, sizeof(rational));
  const pattern **items = heap_new_array(count, sizeof(const pattern *));
  for (size_t i = 0; i < count; i++) {
    weights[i] = to_rational(to_data(pairs[i])->fields[0]);
    items[i] = to_pattern(to_data(pairs[i])->fields[1]);
  }
  return from_pattern(pattern_sequence(count, weights, items));
}

static value every(value *arguments) {
  int64_t period = to_int(arguments[0]);
  const pattern *plain = to_pattern(arguments[3]);
  if (period == 0)
    return from_pattern(plain);
  return from_pattern(pattern_every(period, to_int(arguments[1]), to_pattern(arguments[2]), plain));
}

static bool passes_test(const void *test, rational time) {
  return to_bool(apply1(*(const value *)test, from_rational(time)));
}

static value when(value *arguments) {
  return from_pattern(pattern_when(passes_test, heap_copy(arguments, sizeof(value)), false,
                                   to_pattern(arguments[1]), to_pattern(arguments[2])));
}

static value steps_of(value *arguments) {
  const pattern *p = to_pattern(arguments[0]);
  return p->has_steps ? maybe_just(from_rational(p->steps)) : maybe_nothing();
}

static value set_steps(value *arguments) {
  value given = from_rational(rational_whole(0));
  bool has_steps = maybe_get(arguments[0], &given);
  rational steps = to_rational(given);
  return from_pattern(pattern_with_steps(has_steps ? &steps : NULL, to_pattern(arguments[1])));
}

static value step_join(value *arguments) {
  return from_pattern(pattern_step_join(to_pattern(arguments[0])));
}

static value share(value *arguments) {
  return from_pattern(pattern_share(to_pattern(arguments[0])));
}

const primitive time_primitives[] = {
    {"silence", 0, silence},
    {"fast", 2, fast},
    {"slow", 2, slow},
    {"rotL", 2, early},
    {"rotR", 2, late},
    {"fastGap", 2, fast_gap},
    {"compressArc", 2, compress},
    {"zoomArc", 2, zoom},
    {"playFor", 3, play_for},
    {"rev", 1, rev},
    {"splitQueries", 1, split_queries},
    {"repeatCycles", 2, repeat_cycles},
    {"cat", 1, cat},
    {"fastcat", 1, fastcat},
    {"stack", 1, stack},
    {"overlay", 2, overlay},
    {"timecat", 1, timecat},
    {"onEveryCycle", 4, every},
    {"onCyclesWhen", 3, when},
    {"steps", 1, steps_of},
    {"setSteps", 2, set_steps},
    {"stepJoin", 1, step_join},
    {"share", 1, share},
    {0},
};
