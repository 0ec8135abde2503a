// The primitives that thin patterns, choose between them, and play them in Euclidean rhythms.
#include "lang/library/primitive.h"
#include "runtime/pattern/build.h"
#include "runtime/pattern/random.h"
#include "runtime/pattern/records.h"
#include "runtime/value/heap.h"

static value degrade(bool inverted, const value *arguments) {
  return from_pattern(pattern_degrade(to_double(arguments[0]), inverted, rational_whole(0),
                                      to_pattern(arguments[1])));
}

static value degrade_by(value *arguments) { return degrade(false, arguments); }
static value undegrade_by(value *arguments) { return degrade(true, arguments); }

static bool is_lucky_cycle(const void *chance, rational time) {
  return random_at_double(rational_to_double(rational_floor(time))) < *(const double *)chance;
}

static value cycles_by_chance(value *arguments) {
  double chance = to_double(arguments[0]);
  return from_pattern(
      pattern_with_steps(NULL, pattern_when(is_lucky_cycle, heap_copy(&chance, sizeof chance), true,
                                            to_pattern(arguments[1]), to_pattern(arguments[2]))));
}

static value one_each_cycle(value *arguments) {
  size_t count = 0;
  const pattern **items = to_turns(arguments[0], &count);
  return from_pattern(pattern_choice(count, items, rational_whole(0)));
}

static value on_beats_and_between(value *arguments) {
  return from_pattern(pattern_euclid(to_int(arguments[0]), to_int(arguments[1]),
                                     to_pattern(arguments[2]), to_pattern(arguments[3])));
}

static value rotated(bool opposite, const value *arguments) {
  const pattern *numbers[] = {to_pattern(arguments[0]), to_pattern(arguments[1]),
                              to_pattern(arguments[2])};
  return from_pattern(pattern_euclid_rotated(numbers, opposite, to_pattern(arguments[3])));
}

static value euclid_off(value *arguments) { return rotated(false, arguments); }
static value euclid_off_bool(value *arguments) { return rotated(true, arguments); }

const primitive chance_primitives[] = {
    {"degradeBy", 2, degrade_by},
    {"unDegradeBy", 2, undegrade_by},
    {"cyclesByChance", 3, cycles_by_chance},
    {"oneEachCycle", 1, one_each_cycle},
    {"onBeatsAndBetween", 4, on_beats_and_between},
    {"euclidOff", 4, euclid_off},
    {"euclidOffBool", 4, euclid_off_bool},
    {0},
};
