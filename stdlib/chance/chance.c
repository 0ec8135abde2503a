// The primitives of chance.tidalc: thinning patterns, and choosing between them.
#include "runtime/pattern/build.h"
#include "runtime/pattern/random.h"
#include "runtime/pattern/records.h"
#include "runtime/value/heap.h"
#include "stdlib/primitives.h"

static value degrade(bool inverted, const value *arguments) {
  return from_pattern(pattern_degrade(to_double(arguments[0]), inverted, rational_whole(0),
                                      to_pattern(arguments[1])));
}

static value degrade_by(value *arguments) { return degrade(false, arguments); }

static value undegrade_by(value *arguments) { return degrade(true, arguments); }

static bool is_chosen_cycle(const void *chance, rational time) {
  return random_at_double(rational_to_double(rational_floor(time))) < *(const double *)chance;
}

static value cycles_by_chance(value *arguments) {
  double chance = to_double(arguments[0]);
  return from_pattern(pattern_with_steps(
      NULL, pattern_when(is_chosen_cycle, heap_copy(&chance, sizeof chance), true,
                         to_pattern(arguments[1]), to_pattern(arguments[2]))));
}

static value one_each_cycle(value *arguments) {
  size_t count = 0;
  const pattern **items = to_lazy_patterns(arguments[0], &count);
  return from_pattern(pattern_choice(count, items, rational_whole(0)));
}

const primitive chance_primitives[] = {
    {"degradeBy", 2, degrade_by},
    {"unDegradeBy", 2, undegrade_by},
    {"cyclesByChance", 3, cycles_by_chance},
    {"oneEachCycle", 1, one_each_cycle},
    {0},
};
