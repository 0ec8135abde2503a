// The primitives of time.tidalc: speeding up, shifting, and choosing by cycle.
#include "runtime/pattern/records.h"
#include "runtime/pattern/transform.h"
#include "runtime/value/heap.h"
#include "stdlib/primitives.h"

static value cycle_start(value *arguments) {
  return from_rational(rational_floor(to_rational(arguments[0])));
}

static value cycle_position(value *arguments) {
  return from_rational(rational_fraction(to_rational(arguments[0])));
}

static value fast(value *arguments) {
  return from_pattern(pattern_fast(to_rational(arguments[0]), to_pattern(arguments[1])));
}

static value slow(value *arguments) {
  return from_pattern(pattern_slow(to_rational(arguments[0]), to_pattern(arguments[1])));
}

static value fast_gap(value *arguments) {
  return from_pattern(pattern_fast_gap(to_rational(arguments[0]), to_pattern(arguments[1])));
}

static value early(value *arguments) {
  return from_pattern(pattern_early(to_rational(arguments[0]), to_pattern(arguments[1])));
}

static value late(value *arguments) {
  return from_pattern(pattern_late(to_rational(arguments[0]), to_pattern(arguments[1])));
}

static value rev(value *arguments) { return from_pattern(pattern_rev(to_pattern(arguments[0]))); }

static value zoom(value *arguments) {
  return from_pattern(pattern_zoom(to_span(arguments[0]), to_pattern(arguments[1])));
}

static value compress(value *arguments) {
  return from_pattern(pattern_compress(to_span(arguments[0]), to_pattern(arguments[1])));
}

static value play_for(value *arguments) {
  span window = {to_rational(arguments[0]), to_rational(arguments[1])};
  return from_pattern(pattern_during(window, to_pattern(arguments[2])));
}

static value repeat_cycles(value *arguments) {
  return from_pattern(pattern_repeat_cycles(to_int(arguments[0]), to_pattern(arguments[1])));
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

const primitive pattern_time_primitives[] = {
    {"sam", 1, cycle_start, .strict = true},
    {"cyclePos", 1, cycle_position, .strict = true},
    {"fast", 2, fast},
    {"slow", 2, slow},
    {"fastGap", 2, fast_gap},
    {"rotL", 2, early},
    {"rotR", 2, late},
    {"rev", 1, rev},
    {"zoomArc", 2, zoom},
    {"compressArc", 2, compress},
    {"playFor", 3, play_for},
    {"repeatCycles", 2, repeat_cycles},
    {"onEveryCycle", 4, every},
    {"onCyclesWhen", 3, when},
    {0},
};
