// Reading what the listener has put in the shared state.
#include "runtime/listen/figure_pattern.h"
#include "runtime/pattern/build.h"
#include "stdlib/primitives.h"

// The control port can set any key to any kind of value.
static bool is_controls(const void *data, value *item) {
  (void)data;
  return has_kind(*item, KIND_CONTROLS);
}

static value heard(value *arguments) {
  (void)arguments;
  return from_pattern(pattern_state(symbol_of(HEARD_KEY), is_controls, NULL, pattern_silence()));
}

const primitive heard_primitives[] = {
    {"heard", 0, heard},
    {0},
};
