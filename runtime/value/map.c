// Making and recognising the form of Map that holds a list of entries.
#include "runtime/value/map.h"

static const constructor map_constructor = {.name = "Map", .arity = 1};

value map_of_entries(value entries) { return data_new(&map_constructor, &entries); }

bool value_is_map(value item) {
  return has_kind(item, KIND_CONTROLS) ||
         (has_kind(item, KIND_DATA) && item.data->constructor == &map_constructor);
}
