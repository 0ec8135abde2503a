// The primitives of choices.tidalc: picking from a list, evenly or by weight.
#include <math.h>

#include "runtime/pattern/build.h"
#include "runtime/value/heap.h"
#include "stdlib/primitives.h"

typedef struct {
  size_t count;
  const value *items;
  const double *sums; // running sums of the weights, if there are any
} choices;

static value pick_evenly(const void *data, arena *from, value fraction) {
  (void)from;
  const choices *among = data;
  double count = (double)among->count, index = floor(fraction.number * count);
  if (!(index >= 0 && index < count))
    index = isfinite(index) ? fmod(fmod(index, count) + count, count) : 0;
  return force(among->items[(size_t)index]);
}

static value choose(map_function pick, const double *sums, const value *arguments) {
  choices among = {.sums = sums};
  among.items = list_to_array(arguments[1], &among.count);
  if (among.count == 0)
    return from_pattern(pattern_silence());
  return from_pattern(pattern_map(pick, heap_copy(&among, sizeof among), to_pattern(arguments[0])));
}

static value choose_by(value *arguments) { return choose(pick_evenly, NULL, arguments); }

static value pick_by_weight(const void *data, arena *from, value fraction) {
  (void)from;
  const choices *among = data;
  double threshold = fraction.number * among->sums[among->count - 1];
  size_t index = 0;
  while (index + 1 < among->count && among->sums[index] <= threshold)
    index++;
  return force(among->items[index]);
}

static value choose_by_weight(value *arguments) {
  double *sums = NULL, total = 0;
  size_t count = 0;
  for (value rest = arguments[2], weight; list_next(&rest, &weight);) {
    total += to_double(weight);
    HEAP_PUSH(sums, count, total);
  }
  return choose(pick_by_weight, sums, arguments);
}

const primitive chance_choices_primitives[] = {
    {"chooseBy", 2, choose_by},
    {"chooseByWeight", 3, choose_by_weight},
    {0},
};
