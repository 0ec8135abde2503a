// Hints for mini-notation that is spelt as in arithmetic or in printed music.
#include <ctype.h>
#include <string.h>

#include "lang/advice/repairs.h"
#include "runtime/music/tables.h"
#include "runtime/value/buffer.h"

static const char *respell_word(const char *word) {
  char letter = (char)tolower((unsigned char)word[0]);
  if (letter < 'a' || letter > 'g')
    return word;
  const char *accidental = word[1] == '#' ? "s" : word[1] == 'b' ? "f" : "";
  const char *root = string_format("%c%s", letter, accidental), *rest = word + strlen(root);
  // An s or f that follows may be an accidental, or start the chord's name as in "csus4".
  for (int skipped = 0; skipped <= (*rest == 's' || *rest == 'f'); skipped++) {
    const char *name = rest + skipped;
    if (!name[strspn(name, "0123456789")])
      return string_format("%s%s", root, rest);
    if (music_find(music_chords, name))
      return string_format("%s%.*s'%s", root, skipped, rest, name);
  }
  return word;
}

const char *respell_notes(const char *notation) {
  buffer out = {0};
  for (const char *at = notation, *end = at; *at; at = end) {
    while (isalnum((unsigned char)*end) || *end == '#')
      end++;
    end += end == at;
    const char *word = string_copy(at, (size_t)(end - at));
    buffer_add_string(&out, at > notation && at[-1] == '\'' ? word : respell_word(word));
  }
  return buffer_string(&out);
}

// Round brackets without a comma in them: "(bd sn)" is "[bd sn]", and "bd*(4/3)" is "bd*4%3".
static const char *respell_brackets(const char *notation) {
  buffer out = {0};
  for (const char *at = notation; *at; at++) {
    int length = *at == '(' ? (int)strcspn(at + 1, "(,)") : 0;
    bool follows_word = at > notation && isalnum((unsigned char)at[-1]);
    if (length == 0 || at[1 + length] != ')' || follows_word) {
      buffer_add(&out, at, 1);
      continue;
    }
    bool is_number = (int)strspn(at + 1, "0123456789./%") == length;
    size_t begin = out.length;
    buffer_printf(&out, is_number ? "%.*s" : "[%.*s]", length, at + 1);
    char *slash = is_number ? strchr(out.bytes + begin, '/') : NULL;
    if (slash)
      *slash = '%';
    at += length + 1;
  }
  return buffer_string(&out);
}

const hint *repair_notation(place literal) {
  const char *written = place_text(literal);
  const char *brackets = respell_brackets(written), *notes = respell_notes(written);
  const hint *found = NULL;
  if (strcmp(brackets, written) != 0)
    found = hint_fix(literal, "round brackets are only for rhythms such as bd(3,8); write ", "%s",
                     brackets);
  if (strcmp(notes, written) != 0)
    found =
        hint_or(found, hint_fix(literal,
                                "note names are in lower case, a sharp is written s, a flat is f, "
                                "and a chord's name follows a quote: ",
                                "%s", notes));
  return found;
}
