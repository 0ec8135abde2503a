// Euclidean rhythms, by Bjorklund's algorithm.
#include <math.h>
#include <string.h>

#include "runtime/pattern/build.h"
#include "runtime/pattern/step_limit.h"
#include "runtime/value/heap.h"

// A figure that the rhythm holds `count` times.
typedef struct {
  const pattern **steps;
  size_t length, count;
} figure;

static const pattern **write_figure(const pattern **out, figure from, size_t times) {
  for (size_t i = 0; i < times; i++, out += from.length) {
    guard_step();
    memcpy(out, from.steps, from.length * sizeof(const pattern *));
  }
  return out;
}

// Deals the spare figures out to the main ones until at most one is left over. A run of rounds in
// which every main figure gets one is done at once, so there are as few as in Euclid's algorithm.
static void deal(figure *leading, figure *spare) {
  while (leading->count > 1 && spare->count > 1) {
    bool enough = spare->count >= leading->count;
    size_t each = enough ? spare->count / leading->count : 1;
    figure joined = {.length = leading->length + each * spare->length,
                     .count = enough ? leading->count : spare->count};
    joined.steps = heap_new_array(joined.length, sizeof(const pattern *));
    write_figure(write_figure(joined.steps, *leading, 1), *spare, each);
    if (enough)
      spare->count %= leading->count;
    else
      *spare = (figure){leading->steps, leading->length, leading->count - spare->count};
    *leading = joined;
  }
}

const pattern *pattern_euclid(int64_t pulses, int64_t steps, const pattern *on,
                              const pattern *off) {
  size_t hits = step_count(fabs((double)pulses));
  // More pulses than steps are all played.
  size_t length = step_count(fmax((double)steps, (double)hits));
  const pattern **rhythm = heap_new_array(length, sizeof(const pattern *));
  figure leading = {pulses < 0 ? &off : &on, 1, hits};
  figure spare = {pulses < 0 ? &on : &off, 1, length - hits};
  deal(&leading, &spare);
  write_figure(write_figure(rhythm, leading, leading.count), spare, spare.count);
  return pattern_fastcat(length, rhythm);
}

static const pattern *rotate(const value *numbers, const pattern *rhythm) {
  if (numbers[1].integer == 0)
    return pattern_silence();
  if (numbers[2].integer == 0)
    return rhythm;
  return pattern_early(
      rational_divide(rational_whole(numbers[2].integer), rational_whole(numbers[1].integer)),
      rhythm);
}

static const pattern *build_with_rests(const void *p, const value *numbers) {
  return rotate(numbers,
                pattern_euclid(numbers[0].integer, numbers[1].integer, p, pattern_silence()));
}

static value agree(const void *data, arena *from, value pulse, value truth) {
  (void)data, (void)from;
  return from_bool(pulse.integer == truth.integer);
}

static const pattern *build_with_opposites(const void *p, const value *numbers) {
  const pattern *pulses =
      pattern_euclid(numbers[0].integer, numbers[1].integer, pattern_pure(from_bool(true)),
                     pattern_pure(from_bool(false)));
  return rotate(numbers, pattern_combine(STRUCTURE_BOTH, agree, NULL, pulses, p));
}

const pattern *pattern_euclid_rotated(const pattern *const numbers[3], bool opposite,
                                      const pattern *p) {
  return pattern_with_arguments(STRUCTURE_BOTH, 3, numbers,
                                opposite ? build_with_opposites : build_with_rests, p);
}
