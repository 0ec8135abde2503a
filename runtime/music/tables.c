// Looking names up in the musical tables.
#include "runtime/music/tables.h"

#include <math.h>
#include <string.h>

#include "runtime/base/log.h"
#include "runtime/base/nearest.h"
#include "runtime/value/heap.h"

const music_entry *music_find(const music_entry *entries, const char *name) {
  for (; entries->name; entries++)
    if (entries->name[0] == name[0] && strcmp(entries->name, name) == 0)
      return entries;
  return NULL;
}

const char *music_nearest(const music_entry *entries, const char *name) {
  nearest search = {.wanted = name};
  for (; entries->name; entries++)
    nearest_offer(&search, entries->name);
  return search.best;
}

void music_warn_unknown(const char *what, const char *name, const char *suggestion) {
  if (suggestion)
    log_warning_once("there is no %s called `%.80s`; did you mean `%s`?", what, name, suggestion);
  else
    log_warning_once("there is no %s called `%.80s`; %sList has their names", what, name, what);
}

static const music_entry *find_or_warn(const char *what, const music_entry *entries,
                                       const char *name) {
  const music_entry *found = music_find(entries, name);
  if (found)
    return found;
  music_warn_unknown(what, name, music_nearest(entries, name));
  return music_find(music_chords, "one");
}

const music_entry *music_scale(const char *name) {
  return find_or_warn("scale", music_scales, name);
}
const music_entry *music_chord(const char *name) {
  return find_or_warn("chord", music_chords, name);
}

value music_rows(const music_entry *entries) {
  value *rows = NULL;
  size_t count = 0;
  for (; entries->name; entries++) {
    value numbers = list_empty();
    for (size_t i = entries->count; i > 0; i--)
      numbers = list_prepend(from_double(entries->numbers[i - 1]), numbers);
    HEAP_PUSH(rows, count, pair_of(text_of(entries->name), numbers));
  }
  return list_of(count, rows);
}

static double linear_from_srgb(double byte) {
  double level = byte / 255;
  return level <= 0.04045 ? level / 12.92 : pow((level + 0.055) / 1.055, 2.4);
}

value music_colour(const music_entry *entry) {
  const double *bytes = entry->numbers;
  colour linear = {linear_from_srgb(bytes[0]), linear_from_srgb(bytes[1]),
                   linear_from_srgb(bytes[2])};
  return from_colour(heap_copy(&linear, sizeof linear));
}
