// Primitives for Maps. Controls stay controls when one of their keys is changed.
#include "runtime/value/controls.h"
#include "runtime/value/heap.h"
#include "runtime/value/map.h"
#include "stdlib/primitives.h"

static value empty_controls(value *arguments) {
  (void)arguments;
  return from_controls(controls_empty());
}

// The list is forced now. Otherwise a long series of updates would build a deep chain of thunks.
static value from_entries(value *arguments) {
  for (value rest = arguments[0], entry; list_next(&rest, &entry);)
    force(entry);
  return map_of_entries(force(arguments[0]));
}

static value entries(value *arguments) { return map_entries(arguments[0]); }

static symbol control_name(value key) { return symbol_of(to_text(key)->bytes); }

static value find_control(const controls *among, symbol name) {
  const value *found = controls_find(among, name);
  return found ? maybe_just(*found) : maybe_nothing();
}

// Moves `*rest` past the entries up to and including `key`, and gives Maybe the value at that key.
// `*lower` counts the entries before it.
static value seek(value key, value *rest, size_t *lower) {
  for (value after = *rest, entry; list_next(&after, &entry); ++*lower) {
    int order = value_compare(key, to_data(entry)->fields[0]);
    if (order < 0)
      break;
    *rest = after;
    if (order == 0)
      return maybe_just(to_data(entry)->fields[1]);
  }
  return maybe_nothing();
}

static value look_up(value *arguments) {
  value map = force(arguments[1]);
  if (has_kind(map, KIND_CONTROLS))
    return find_control(map.controls, control_name(arguments[0]));
  value rest = map_entries(map);
  return seek(arguments[0], &rest, &(size_t){0});
}

static value alter(value *arguments) {
  value change = arguments[0], key = force(arguments[1]), map = force(arguments[2]), item;
  if (has_kind(map, KIND_CONTROLS)) {
    symbol name = control_name(key);
    return from_controls(maybe_get(apply1(change, find_control(map.controls, name)), &item)
                             ? controls_with(NULL, map.controls, name, control_value(item))
                             : controls_without(NULL, map.controls, name));
  }
  value old = map_entries(map), rest = old;
  size_t count = 0;
  if (maybe_get(apply1(change, seek(key, &rest, &count)), &item))
    rest = list_prepend(pair_of(key, item), rest);
  value *lower = heap_new_array(count + 1, sizeof(value));
  for (size_t i = 0; i < count; i++)
    list_next(&old, &lower[i]);
  while (count > 0)
    rest = list_prepend(lower[--count], rest);
  return map_of_entries(rest);
}

const primitive map_primitives[] = {
    {"emptyControls", 0, empty_controls},
    {"mapOfEntries", 1, from_entries},
    {"mapEntries", 1, entries},
    {"mapLookup", 2, look_up},
    {"mapAlter", 3, alter},
    {0},
};
