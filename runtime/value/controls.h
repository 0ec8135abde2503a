// A set of controls (Tidal's ValueMap): a small array, in no order, that never changes once made.
#pragma once

#include "runtime/value/arena.h"
#include "runtime/value/heap.h"
#include "runtime/value/value.h"

typedef struct {
  symbol key;
  value value; // forced; a string is KIND_TEXT; never in an arena
} control;

typedef struct controls {
  uint32_t count;
  bool in_arena;
  control entries[];
} controls;

// Throughout, `from` is where the result is made: an arena, or NULL for the heap.

// No entries yet, and room for `capacity`.
static inline controls *controls_new(arena *from, size_t capacity) {
  size_t size = sizeof(controls) + capacity * sizeof(control);
  controls *made = from ? arena_new(from, size) : heap_new(size);
  made->count = 0;
  made->in_arena = from != NULL;
  return made;
}

const controls *controls_empty(void);

// A copy that the caller may change until it shares it, with room for `spare` more entries.
static inline controls *controls_copy(arena *from, const controls *old, size_t spare) {
  controls *made = controls_new(from, old->count + spare);
  made->count = old->count;
  for (uint32_t i = 0; i < old->count; i++)
    made->entries[i] = old->entries[i];
  return made;
}

// The entry with this key. If there is none, a pointer just past the last entry.
static inline control *controls_entry_for(controls *in, symbol key) {
  control *entry = in->entries;
  while (entry < in->entries + in->count && entry->key != key)
    entry++;
  return entry;
}

static inline const value *controls_find(const controls *in, symbol key) {
  for (uint32_t i = 0; i < in->count; i++)
    if (in->entries[i].key == key)
      return &in->entries[i].value;
  return NULL;
}

// Sets a key in controls that are not shared yet, and that have room for it.
static inline void controls_set(controls *own, control entry) {
  control *found = controls_entry_for(own, entry.key);
  own->count += found == own->entries + own->count;
  *found = entry;
}

// A copy with the key added or replaced, and a copy with the key removed.
const controls *controls_with(arena *from, const controls *old, symbol key, value item);
const controls *controls_without(arena *from, const controls *old, symbol key);

// The keys of both; where both have one, the value from `winner`.
const controls *controls_union(arena *from, const controls *winner, const controls *other);

// A copy with its keys in byte order.
const controls *controls_sorted(arena *from, const controls *old);

// Converts any Tidal `Value` to the form that a control holds: forced, and packed if it is a
// string.
value control_value(value item);

// Controls from any ValueMap. The language's other form of a Map is data with one field, the list
// of its (key, value) pairs in key order.
const controls *controls_from_map(value map);

static inline const controls *to_controls(value map) {
  return has_kind(map, KIND_CONTROLS) ? map.controls : controls_from_map(map);
}

// That list, for either form.
value map_entries(value map);

// An event's value, safe to keep past the query or to hand to the language.
value value_keep(value item);
