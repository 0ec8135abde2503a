// The primitives of state.tidalc: reading a control from the query's state.
#include "runtime/pattern/build.h"
#include "runtime/value/heap.h"
#include "stdlib/primitives.h"

static bool convert_in_language(const void *convert, value *item) {
  if (!maybe_get(apply1(*(const value *)convert, *item), item))
    return false;
  *item = force(*item);
  return true;
}

static value read_control(value *arguments) {
  const text *name = to_text(arguments[2]);
  return from_pattern(pattern_state(symbol_of_bytes(name->bytes, name->length), convert_in_language,
                                    heap_copy(arguments, sizeof(value)), to_pattern(arguments[1])));
}

const primitive pattern_state_primitives[] = {
    {"readStateControl", 3, read_control},
    {0},
};
