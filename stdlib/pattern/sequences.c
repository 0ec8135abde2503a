// The primitives of sequences.tidalc: patterns in turn, and at once.
#include "runtime/pattern/build.h"
#include "runtime/pattern/records.h"
#include "runtime/value/heap.h"
#include "stdlib/primitives.h"

static value silence(value *arguments) {
  (void)arguments;
  return from_pattern(pattern_silence());
}

static value of_list(const pattern *(*build)(size_t, const pattern *const *), value list) {
  size_t count = 0;
  const pattern **items = to_patterns(list, &count);
  return from_pattern(build(count, items));
}

static value stack(value *arguments) { return of_list(pattern_stack, arguments[0]); }

static value overlay(value *arguments) {
  return from_pattern(pattern_overlay(to_pattern(arguments[0]), to_pattern(arguments[1])));
}

static value cat(value *arguments) {
  size_t count = 0;
  const pattern **items = to_lazy_patterns(arguments[0], &count);
  return from_pattern(pattern_cat(count, items));
}

static value fastcat(value *arguments) { return of_list(pattern_fastcat, arguments[0]); }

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

const primitive pattern_sequences_primitives[] = {
    {"silence", 0, silence},
    {"stack", 1, stack},
    {"overlay", 2, overlay},
    {"cat", 1, cat},
    {"fastcat", 1, fastcat},
    {"timecat", 1, timecat},
    {0},
};
