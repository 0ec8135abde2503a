// The library's way to the transformations that are written in C.
#include "lang/library/primitive.h"
#include "runtime/pattern/records.h"
#include "runtime/pattern/transform.h"

static value iter(value *arguments) {
  return from_pattern(
      pattern_iter(to_int(arguments[1]), to_bool(arguments[0]), to_pattern(arguments[2])));
}

static value loop_first(value *arguments) {
  return from_pattern(pattern_loop_first(to_pattern(arguments[0])));
}

static value within(value *arguments) {
  span window = {to_rational(arguments[0]), to_rational(arguments[1])};
  return from_pattern(pattern_within(window, to_pattern(arguments[2]), to_pattern(arguments[3])));
}

static value chunk(value *arguments) {
  return from_pattern(
      pattern_chunk(to_int(arguments[0]), to_pattern(arguments[1]), to_pattern(arguments[2])));
}

static value starting_from(value *arguments) {
  rational from = to_rational(arguments[0]);
  return from_pattern(pattern_starting(&from, NULL, to_pattern(arguments[1])));
}

static value starting_before(value *arguments) {
  rational until = to_rational(arguments[0]);
  return from_pattern(pattern_starting(NULL, &until, to_pattern(arguments[1])));
}

static value late_in_period(value *arguments) {
  return from_pattern(pattern_late_in_period(to_rational(arguments[0]), to_rational(arguments[1]),
                                             to_pattern(arguments[2]), to_pattern(arguments[3])));
}

static value structure_from(value *arguments) {
  return from_pattern(pattern_struct(to_pattern(arguments[0]), to_pattern(arguments[1])));
}

static value mask(value *arguments) {
  return from_pattern(pattern_mask(to_pattern(arguments[0]), to_pattern(arguments[1])));
}

static value sew(value *arguments) {
  return from_pattern(
      pattern_sew(to_pattern(arguments[0]), to_pattern(arguments[1]), to_pattern(arguments[2])));
}

static value segment(value *arguments) {
  return from_pattern(pattern_segment(to_rational(arguments[0]), to_pattern(arguments[1])));
}

static value fill(value *arguments) {
  return from_pattern(pattern_fill(to_pattern(arguments[0]), to_pattern(arguments[1])));
}

// A whole number of repeats falls alike in every cycle, so it needs no squeezing.
static value ply(value *arguments) {
  rational times = rational_reduce(to_rational(arguments[0]));
  const pattern *p = to_pattern(arguments[1]);
  if (times.denominator == 1 && times.numerator > 0)
    return from_pattern(pattern_subdivide(times.numerator, NULL, p));
  return from_pattern(pattern_fill(pattern_fast(times, pattern_pure(value_unit())), p));
}

static value chop(value *arguments) {
  return from_pattern(pattern_chop(to_int(arguments[0]), to_pattern(arguments[1])));
}

static value striate(value *arguments) {
  return from_pattern(pattern_striate(to_int(arguments[0]), NULL, to_pattern(arguments[1])));
}

static value striate_by(value *arguments) {
  double length = to_double(arguments[1]);
  return from_pattern(pattern_striate(to_int(arguments[0]), &length, to_pattern(arguments[2])));
}

static value slice(value *arguments) {
  return from_pattern(
      pattern_slice(to_pattern(arguments[0]), to_pattern(arguments[1]), to_pattern(arguments[2])));
}

static value fit_speed(value *arguments) {
  return from_pattern(pattern_fit_speed(to_double(arguments[0]), to_pattern(arguments[1])));
}

static value bite(value *arguments) {
  return from_pattern(
      pattern_bite(to_int(arguments[0]), to_pattern(arguments[1]), to_pattern(arguments[2])));
}

static value arpeggio(value *arguments) {
  return from_pattern(pattern_arpeggio(to_text(arguments[0])->bytes, to_pattern(arguments[1])));
}

static value arpeggio_with(value *arguments) {
  return from_pattern(pattern_arpeggio_with(arguments[0], to_pattern(arguments[1])));
}

static value collect(value *arguments) {
  return from_pattern(pattern_collect(to_pattern(arguments[0])));
}

static value uncollect(value *arguments) {
  return from_pattern(pattern_uncollect(to_pattern(arguments[0])));
}

static value mono(value *arguments) { return from_pattern(pattern_mono(to_pattern(arguments[0]))); }

static value roll(value *arguments) {
  return from_pattern(pattern_roll(to_rational(arguments[0]), to_pattern(arguments[1])));
}

static value rotate(value *arguments) {
  return from_pattern(pattern_rotate(to_int(arguments[0]), to_pattern(arguments[1])));
}

static value survey(value *arguments) {
  return from_pattern(pattern_survey(arguments[0], to_pattern(arguments[1])));
}

static value matching(value *arguments) {
  return from_pattern(
      pattern_matching(to_bool(arguments[0]), to_pattern(arguments[1]), to_pattern(arguments[2])));
}

static value range(value *arguments) {
  return from_pattern(
      pattern_range(to_pattern(arguments[0]), to_pattern(arguments[1]), to_pattern(arguments[2])));
}

// Nothing, unless the bounds are plain floating-point numbers.
static value range_exponential(value *arguments) {
  value low = force(arguments[0]);
  if (!has_kind(low, KIND_DOUBLE) && !has_kind(low, KIND_NOTE))
    return maybe_nothing();
  return maybe_just(
      from_pattern(pattern_range_exponential(low, arguments[1], to_pattern(arguments[2]))));
}

static value smooth(value *arguments) {
  return from_pattern(pattern_smooth(to_pattern(arguments[0])));
}

static value fit(value *arguments) {
  size_t count = 0;
  const value *items = list_to_array(arguments[1], &count);
  return from_pattern(pattern_fit(to_int(arguments[0]), count, items, to_pattern(arguments[2])));
}

static value interpolate(value *arguments) {
  return from_pattern(pattern_interpolate(to_pattern(arguments[0]), to_pattern(arguments[1]),
                                          to_pattern(arguments[2])));
}

static value count_cycles(value *arguments) {
  return from_pattern(pattern_count_cycles(to_int(arguments[0])));
}

static value stretch(value *arguments) {
  return from_pattern(pattern_stretch(to_pattern(arguments[0])));
}

static value select_by_place(value *arguments) {
  size_t count = 0;
  const pattern *const *items = to_patterns(arguments[2], &count);
  return from_pattern(
      pattern_select(to_bool(arguments[0]), to_pattern(arguments[1]), count, items));
}

// A count too big for 64 bits must meet the guard's limits, not wrap round.
static value stut(value *arguments) {
  rational count = rational_min(number_to_rational(force(arguments[0])), rational_whole(INT64_MAX));
  return from_pattern(pattern_stut(rational_to_int(rational_max(count, rational_whole(1))),
                                   to_double(arguments[1]), to_rational(arguments[2]),
                                   to_pattern(arguments[3])));
}

const primitive transform_primitives[] = {
    {"iter", 3, iter, false},
    {"loop_first", 1, loop_first, false},
    {"within", 4, within, false},
    {"chunk", 3, chunk, false},
    {"starting_from", 2, starting_from, false},
    {"starting_before", 2, starting_before, false},
    {"late_in_period", 4, late_in_period, false},
    {"struct", 2, structure_from, false},
    {"mask", 2, mask, false},
    {"sew", 3, sew, false},
    {"segment", 2, segment, false},
    {"fill_events", 2, fill, false},
    {"ply", 2, ply, false},
    {"chop", 2, chop, false},
    {"striate", 2, striate, false},
    {"striate_by", 3, striate_by, false},
    {"slice", 3, slice, false},
    {"fit_speed", 2, fit_speed, false},
    {"bite", 3, bite, false},
    {"arpeggio", 2, arpeggio, false},
    {"arpeggio_with", 2, arpeggio_with, false},
    {"collect", 1, collect, false},
    {"uncollect", 1, uncollect, false},
    {"mono", 1, mono, false},
    {"roll", 2, roll, false},
    {"rot", 2, rotate, false},
    {"survey", 2, survey, false},
    {"matching", 3, matching, false},
    {"range", 3, range, false},
    {"range_exponential", 3, range_exponential, false},
    {"smooth", 1, smooth, false},
    {"fit", 3, fit, false},
    {"interpolate", 3, interpolate, false},
    {"count_cycles", 1, count_cycles, false},
    {"stretch", 1, stretch, false},
    {"select", 3, select_by_place, false},
    {"stut", 4, stut, false},
    {0},
};
