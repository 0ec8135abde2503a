// The primitives of choosing.tidalc: picking from a list by a pattern's values.
#include "runtime/pattern/records.h"
#include "runtime/pattern/transform.h"
#include "stdlib/primitives.h"

static value select_by_place(value *arguments) {
  size_t count = 0;
  const pattern *const *items = to_patterns(arguments[2], &count);
  return from_pattern(
      pattern_select(to_bool(arguments[0]), to_pattern(arguments[1]), count, items));
}

static value fit(value *arguments) {
  size_t count = 0;
  const value *items = list_to_array(arguments[1], &count);
  return from_pattern(pattern_fit(to_int(arguments[0]), count, items, to_pattern(arguments[2])));
}

const primitive transform_choosing_primitives[] = {
    {"select", 3, select_by_place},
    {"fit", 3, fit},
    {0},
};
