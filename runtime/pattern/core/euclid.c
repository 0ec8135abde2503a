// Euclidean rhythms, by Bjorklund's algorithm.
//
// It starts with two sets of groups: one group for each pulse (the leading groups) and one for each
// rest (the spare groups). In each round, a spare group is appended to each leading group. The
// groups that are left over, of either set, are the spare groups of the next round. It ends when
// either set has at most one group. The rhythm is then all the groups in order.
#include <math.h>
#include <string.h>

#include "runtime/pattern/build.h"
#include "runtime/pattern/step_limit.h"
#include "runtime/value/heap.h"

// A series of steps that the rhythm contains `count` times.
typedef struct {
  const pattern **steps;
  size_t length, count;
} group;

static const pattern **write_group(const pattern **out, group from, size_t times) {
  for (size_t i = 0; i < times; i++, out += from.length) {
    guard_step();
    memcpy(out, from.steps, from.length * sizeof(const pattern *));
  }
  return out;
}

// Runs the rounds. Consecutive rounds in which every leading group gets a spare one are done at
// once, so the loop runs as few times as in Euclid's algorithm.
static void distribute(group *leading, group *spare) {
  while (leading->count > 1 && spare->count > 1) {
    bool enough = spare->count >= leading->count;
    size_t each = enough ? spare->count / leading->count : 1;
    group joined = {.length = leading->length + each * spare->length,
                    .count = enough ? leading->count : spare->count};
    joined.steps = heap_new_array(joined.length, sizeof(const pattern *));
    write_group(write_group(joined.steps, *leading, 1), *spare, each);
    if (enough)
      spare->count %= leading->count;
    else
      *spare = (group){leading->steps, leading->length, leading->count - spare->count};
    *leading = joined;
  }
}

const pattern *pattern_euclid(int64_t pulses, int64_t steps, const pattern *on,
                              const pattern *off) {
  size_t pulse_count = step_count(fabs((double)pulses));
  // More pulses than steps are all played.
  size_t length = step_count(fmax((double)steps, (double)pulse_count));
  const pattern **rhythm = heap_new_array(length, sizeof(const pattern *));
  group leading = {pulses < 0 ? &off : &on, 1, pulse_count};
  group spare = {pulses < 0 ? &on : &off, 1, length - pulse_count};
  distribute(&leading, &spare);
  write_group(write_group(rhythm, leading, leading.count), spare, spare.count);
  rational count = rational_whole((int64_t)length);
  return pattern_with_steps(&count, pattern_fastcat(length, rhythm));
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

static value are_equal(const void *data, arena *from, value pulse, value truth) {
  (void)data, (void)from;
  return from_bool(pulse.integer == truth.integer);
}

static const pattern *build_with_opposites(const void *p, const value *numbers) {
  const pattern *pulses =
      pattern_euclid(numbers[0].integer, numbers[1].integer, pattern_pure(from_bool(true)),
                     pattern_pure(from_bool(false)));
  const pattern *rhythm = pattern_combine(STRUCTURE_BOTH, are_equal, NULL, pulses, p);
  return rotate(numbers, pattern_with_steps(pattern_steps(pulses), rhythm));
}

const pattern *pattern_euclid_rotated(const pattern *const numbers[3], bool opposite,
                                      const pattern *p) {
  return pattern_with_arguments(STRUCTURE_BOTH, 3, numbers,
                                opposite ? build_with_opposites : build_with_rests, p);
}
