// Sets of controls, and converting them to and from the language's Map.
#include "runtime/value/controls.h"

#include <stdlib.h>
#include <string.h>

#include "runtime/value/guard.h"
#include "runtime/value/map.h"

const controls *controls_empty(void) {
  static const controls empty;
  return &empty;
}

const controls *controls_with(arena *from, const controls *old, symbol key, value item) {
  controls *made = controls_copy(from, old, 1);
  controls_set(made, (control){key, item});
  return made;
}

const controls *controls_without(arena *from, const controls *old, symbol key) {
  controls *made = controls_new(from, old->count);
  for (uint32_t i = 0; i < old->count; i++)
    if (old->entries[i].key != key)
      made->entries[made->count++] = old->entries[i];
  return made;
}

const controls *controls_union(arena *from, const controls *winner, const controls *other) {
  controls *made = controls_copy(from, winner, other->count);
  for (uint32_t i = 0; i < other->count; i++) {
    guard_step();
    if (!controls_find(winner, other->entries[i].key))
      made->entries[made->count++] = other->entries[i];
  }
  return made;
}

static int by_key(const void *a, const void *b) {
  return strcmp(((const control *)a)->key, ((const control *)b)->key);
}

const controls *controls_sorted(arena *from, const controls *old) {
  controls *made = controls_copy(from, old, 0);
  qsort(made->entries, made->count, sizeof(control), by_key);
  return made;
}

value control_value(value item) {
  item = force(item);
  if (!has_kind(item, KIND_CONS))
    return item;
  if (has_kind(force(item.cons->head), KIND_CHAR))
    return from_text(to_text(item));
  size_t count = 0;
  value *items = list_to_array(item, &count);
  for (size_t i = 0; i < count; i++)
    items[i] = force(items[i]);
  return list_of(count, items);
}

const controls *controls_from_map(value map) {
  map = force(map);
  if (has_kind(map, KIND_CONTROLS))
    return map.controls;
  if (!value_is_map(map))
    guard_fail("this works only on numbers and controls");
  size_t count = 0;
  const value *pairs = list_to_array(map.data->fields[0], &count);
  controls *made = controls_new(NULL, count);
  for (size_t i = 0; i < count; i++) {
    const value *pair = to_data(pairs[i])->fields;
    made->entries[made->count++] =
        (control){symbol_of(to_text(pair[0])->bytes), control_value(pair[1])};
  }
  return made;
}

value map_entries(value map) {
  map = force(map);
  if (!has_kind(map, KIND_CONTROLS))
    return map.data->fields[0];
  const controls *sorted = controls_sorted(NULL, map.controls);
  value list = list_empty();
  for (uint32_t i = sorted->count; i-- > 0;)
    list = list_prepend(pair_of(text_of(sorted->entries[i].key), sorted->entries[i].value), list);
  return list;
}

value value_keep(value item) {
  if (has_kind(item, KIND_CONTROLS) && item.controls->in_arena)
    return from_controls(controls_copy(NULL, item.controls, 0));
  return item;
}
