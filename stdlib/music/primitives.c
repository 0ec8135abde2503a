// The primitives for mini-notation, scales, chords, drums and colours.
#include <string.h>

#include "lang/library/primitive.h"
#include "lang/notation/notation.h"
#include "runtime/music/tables.h"
#include "runtime/pattern/build.h"
#include "runtime/system/nearest.h"
#include "runtime/value/heap.h"

static value read_notation(value *arguments) {
  const type *element = type_argument(type_result(to_type(arguments[0])), 0);
  return from_pattern(notation_read(to_text(arguments[1]), element, (place){0}));
}

static value note_named(value *arguments) { return from_int(notation_note(to_text(arguments[0]))); }

// [(String, [Double])]
static value table_of(const music_entry *entries) {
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

static value scale_semitones(value *arguments) {
  (void)arguments;
  return table_of(music_scales);
}

static value chord_semitones(value *arguments) {
  (void)arguments;
  return table_of(music_chords);
}

// The arguments are what kind of thing is sought, the fallback, the name and the table.
static value lookup_or_warn(value *arguments) {
  nearest search = {.wanted = to_text(arguments[2])->bytes};
  value row;
  for (value rest = arguments[3]; list_next(&rest, &row);)
    if (strcmp(to_text(to_data(row)->fields[0])->bytes, search.wanted) == 0)
      return to_data(row)->fields[1];
  for (value rest = arguments[3]; list_next(&rest, &row);)
    nearest_offer(&search, to_text(to_data(row)->fields[0])->bytes);
  music_warn_unknown(to_text(arguments[0])->bytes, search.wanted, search.best);
  return arguments[1];
}

// As a bind, so that a name is looked up once and not for every note.
static const pattern *build_scale(const void *data, const value *names) {
  (void)data;
  return pattern_pure(from_opaque((void *)music_scale(to_text(names[0])->bytes)));
}

static value semitones_of(const void *data, arena *from, value degree, value entry) {
  (void)data, (void)from;
  const music_entry *scale = entry.opaque;
  int64_t count = (int64_t)scale->count, step = degree.integer % count;
  int64_t octave = degree.integer / count - (step < 0);
  return from_double(scale->numbers[step < 0 ? step + count : step] + 12 * (double)octave);
}

static value semitones_in_scale(value *arguments) {
  const pattern *names = to_pattern(arguments[0]);
  const pattern *scales = pattern_with_arguments(STRUCTURE_BOTH, 1, &names, build_scale, NULL);
  return from_pattern(
      pattern_combine(STRUCTURE_LEFT, semitones_of, NULL, to_pattern(arguments[1]), scales));
}

static value drum_note(value *arguments) {
  const music_entry *drum = music_find(music_drums, to_text(arguments[0])->bytes);
  return from_int(drum ? (int64_t)drum->numbers[0] : 0);
}

static value colour_named(value *arguments) {
  return music_colour(music_find(music_colours, to_text(arguments[0])->bytes));
}

static value blend(value *arguments) {
  double share = to_double(arguments[0]), rest = 1 - share;
  const colour *a = force(arguments[1]).colour, *b = force(arguments[2]).colour;
  colour mixed = {share * a->red + rest * b->red, share * a->green + rest * b->green,
                  share * a->blue + rest * b->blue};
  return from_colour(heap_copy(&mixed, sizeof mixed));
}

const primitive music_primitives[] = {
    {"readNotation", 1, read_notation, .typed = true},
    {"noteNamed", 1, note_named},
    {"scaleSemitones", 0, scale_semitones},
    {"chordSemitones", 0, chord_semitones},
    {"lookupOrWarn", 4, lookup_or_warn},
    {"semitonesInScale", 2, semitones_in_scale},
    {"drumNote", 1, drum_note},
    {"colourNamed", 1, colour_named},
    {"blend", 3, blend},
    {0},
};
