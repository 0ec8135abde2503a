// The primitives of signals.tidalc: random signals and noise.
#include <math.h>

#include "runtime/pattern/build.h"
#include "runtime/pattern/random.h"
#include "runtime/value/heap.h"
#include "stdlib/primitives.h"

static value sample_random(const void *data, rational time) {
  (void)data;
  return from_double(random_at(time));
}

static value random_doubles(value *arguments) {
  (void)arguments;
  return from_pattern(pattern_signal(sample_random, NULL));
}

static value convert(const void *kind, arena *from, value number) {
  (void)from;
  return number_from_double(*(const value_kind *)kind, number.number);
}

static value doubles_as(value *arguments) {
  const type *wanted = type_argument(type_result(to_type(arguments[0])), 0);
  if (type_is(wanted, "Double"))
    return arguments[2];
  value_kind kind = type_number_kind(wanted);
  const pattern *doubles = to_pattern(arguments[2]);
  return from_pattern(kind == KIND_DOUBLE
                          ? pattern_fmap(arguments[1], doubles)
                          : pattern_map(convert, heap_copy(&kind, sizeof kind), doubles));
}

static value sample_below(const void *limit, rational time) {
  return from_double(floor(random_at(time) * *(const double *)limit));
}

static value random_below(value *arguments) {
  double limit = (double)to_int(arguments[0]);
  return from_pattern(pattern_signal(sample_below, heap_copy(&limit, sizeof limit)));
}

// Box and Muller's transform, cut off at three deviations as Tidal cuts it.
static value sample_normal(const void *data, rational time) {
  (void)data;
  double radius = sqrt(-2 * log(fmax(0.001, random_at(time))));
  double angle = 2 * M_PI * random_at(rational_add(time, rational_whole(1000)));
  return from_double(fmin(3, fmax(-3, radius * cos(angle) + 3)) / 6);
}

static value normal_doubles(value *arguments) {
  (void)arguments;
  return from_pattern(pattern_signal(sample_normal, NULL));
}

static value sample_time(const void *data, rational time) {
  (void)data;
  return from_double(rational_to_double(time));
}

static value time_as_doubles(value *arguments) {
  (void)arguments;
  return from_pattern(pattern_signal(sample_time, NULL));
}

static double ease(double x) { return x * x * x * (x * (6 * x - 15) + 10); }

static double between(double fraction, double from, double to) {
  return from + ease(fraction) * (to - from);
}

static value noise_on_line(const void *data, arena *from, value x) {
  (void)data, (void)from;
  double left = floor(x.number);
  return from_double(between(x.number - left, random_at_double(left), random_at_double(left + 1)));
}

static value smooth_noise(value *arguments) {
  return from_pattern(pattern_map(noise_on_line, NULL, to_pattern(arguments[0])));
}

// The height at (x, y) of the random slope through the corner (a, b).
static double slope(double a, double b, double x, double y) {
  double angle = 2 * M_PI * random_at_double(a + 0.0001 * b);
  return cos(angle) * (x - a) + sin(angle) * (y - b);
}

static value noise_on_plane(const void *data, arena *from, value across, value up) {
  (void)data, (void)from;
  double x = across.number, y = up.number, a = floor(x), b = floor(y);
  double lower = between(x - a, slope(a, b, x, y), slope(a + 1, b, x, y));
  double upper = between(x - a, slope(a, b + 1, x, y), slope(a + 1, b + 1, x, y));
  return from_double((between(y - b, lower, upper) + 1) / 2);
}

static value plane_noise(value *arguments) {
  return from_pattern(pattern_combine(STRUCTURE_BOTH, noise_on_plane, NULL,
                                      to_pattern(arguments[0]), to_pattern(arguments[1])));
}

const primitive chance_signals_primitives[] = {
    {"randomDoubles", 0, random_doubles},  {"doublesAs", 2, doubles_as, .typed = true},
    {"randomBelow", 1, random_below},      {"normalDoubles", 0, normal_doubles},
    {"timeAsDoubles", 0, time_as_doubles}, {"smoothNoise", 1, smooth_noise},
    {"planeNoise", 2, plane_noise},        {0},
};
