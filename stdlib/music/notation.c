// The primitives of notation.tidalc: reading mini-notation, notes and chords.
#include <string.h>

#include "lang/notation/notation.h"
#include "runtime/base/nearest.h"
#include "runtime/music/tables.h"
#include "runtime/pattern/build.h"
#include "stdlib/primitives.h"

static value read_notation(value *arguments) {
  const type *element = type_argument(type_result(to_type(arguments[0])), 0);
  return from_pattern(notation_read(to_text(arguments[1]), element, (place){0}));
}

static void read_in_place(void *data) {
  value *arguments = data;
  arguments[1] = read_notation(arguments);
}

static value read_notation_or_warn(value *arguments) {
  const char *written = to_text(arguments[1])->bytes;
  failure failed;
  if (guard_run(NULL, read_in_place, arguments, &failed))
    return arguments[1];
  log_warning_once("`cP` cannot read \"%.80s\", and plays silence for it: %s", written,
                   failed.message);
  return from_pattern(pattern_silence());
}

static value note_named(value *arguments) { return from_int(notation_note(to_text(arguments[0]))); }

static value chord_semitones(value *arguments) {
  (void)arguments;
  return music_rows(music_chords);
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

const primitive music_notation_primitives[] = {
    {"readNotation", 1, read_notation, .typed = true},
    {"readNotationOrWarn", 1, read_notation_or_warn, .typed = true},
    {"noteNamed", 1, note_named},
    {"chordSemitones", 0, chord_semitones},
    {"lookupOrWarn", 4, lookup_or_warn},
    {0},
};
