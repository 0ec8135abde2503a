// Error messages for mini-notation.
#include <ctype.h>
#include <string.h>

#include "lang/notation/tree.h"
#include "runtime/music/tables.h"
#include "runtime/value/buffer.h"

// No more of a word or a computed string than this many characters is quoted.
enum { MAX_QUOTED_LENGTH = 60 };

static const char *quote(const notation_string *string, uint32_t begin, uint32_t end) {
  if (end - begin <= MAX_QUOTED_LENGTH)
    return notation_slice(string, begin, end).text->bytes;
  return string_format("%s...",
                       notation_slice(string, begin, begin + MAX_QUOTED_LENGTH).text->bytes);
}

void notation_fail(const notation_string *string, const item *at, const char *before,
                   const char *after, const char *hint) {
  const char *shown = quote(string, at->begin, at->end);
  if (string->literal.source)
    guard_fail_at(notation_place(string, at->begin, at->end), hint, "%s`%s`%s", before, shown,
                  after);
  guard_fail_at((place){0}, hint, "in \"%s\", %s`%s`%s", quote(string, 0, string->length), before,
                shown, after);
}

static const struct {
  const char *name, *hint;
} descriptions[] = {
    [WORDS_NOTE] = {"a note or a number", "notes look like 0, -5, 7.5, c, fs4 or ef'min7"},
    [WORDS_DOUBLE] = {"a number", "numbers look like 2, -0.5 or 3%4"},
    [WORDS_INT] = {"a whole number", "whole numbers look like 3 or -1"},
    [WORDS_INTEGER] = {"a whole number", "whole numbers look like 3 or -1"},
    [WORDS_RATIONAL] = {"a number", "numbers look like 2, 1.5 or 3%4"},
    [WORDS_NAME] = {"a name", "a name has letters, digits and : . - _"},
    [WORDS_BOOL] = {"true or false", "write t or 1 for true, and f or 0 for false"},
    [WORDS_CHAR] = {"a letter or a digit", "each step here is one letter or digit"},
    [WORDS_COLOUR] = {"a colour", "colours have their names from the web: red, teal, darkorange"},
    [WORDS_CHORD] = {"a chord's name", "chords look like c'maj or e'min7; chordList has the names"},
    [WORDS_VOICING] =
        {"a way to voice a chord",
         "after the name come a number of notes, i, o or d1, each with its own quote: "
         "c'maj'5'i"},
};

static bool is_wordlike(unsigned char shape) {
  return shape == SHAPE_LETTER || (shape < 0x80 && isalnum(shape));
}

static const char *hint_for_symbol(unsigned char shape, word_kind words) {
  if (shape == '#' && words_take_chords(words))
    return "a sharp is written s, as in cs or fs4; a `#` between controls goes outside the quotes";
  if (shape == '#' || shape == '$' || shape == '+')
    return string_format("`%c` belongs outside the quotes; is a closing quote missing?", shape);
  if (shape == '\'')
    return "chords need a pattern of notes: note \"c'maj\"";
  if (shape == ':')
    return words == WORDS_NAME
               ? "a `:` goes inside one word, as in \"bd:3\"; for a group, use # n 3"
               : "a `:` picks a sample, in a pattern of sounds: s \"bd:3\"";
  return descriptions[words].hint;
}

static const char *hint_for_word(const char *word, word_kind words) {
  const char *near = words == WORDS_COLOUR ? music_nearest(music_colours, word) : NULL;
  if (near)
    return string_format("did you mean `%s`?", near);
  if (words_take_chords(words) && word[0] >= 'A' && word[0] <= 'G')
    return "note names are in lower case: c, fs4, ef'min7";
  return descriptions[words].hint;
}

void notation_fail_word(const notation_string *string, uint32_t at, word_kind words,
                        const item *after) {
  const unsigned char *shapes = string->shapes;
  item word = {.begin = at, .end = at + 1};
  if (!is_wordlike(shapes[at]))
    notation_fail(string, &word, "", " has no meaning here in mini-notation",
                  hint_for_symbol(shapes[at], words));
  while (word.begin > 0 && is_wordlike(shapes[word.begin - 1]))
    word.begin--;
  while (is_wordlike(shapes[word.end]))
    word.end++;
  const char *problem = string_format(" is not %s", descriptions[words].name);
  if (after && after->kind != ITEM_CHORD)
    problem = string_format("%s, which `%c` needs after it", problem, shapes[after->begin]);
  notation_fail(string, &word, "", problem,
                hint_for_word(quote(string, word.begin, word.end), words));
}

void notation_fail_syntax(const notation_string *string, const item *after, const item *token,
                          const item *opener) {
  if (after && after->kind == ITEM_CHORD)
    notation_fail(string, after, "", " needs a chord's name or voicing after it",
                  "chords look like c'maj or e'min7'i");
  if (after)
    notation_fail(string, after, "", " needs a number after it",
                  string_format("for example \"[bd sn]%c2\"", string->shapes[after->begin]));
  if (opener && opener->kind == ITEM_EUCLID)
    notation_fail(string, opener, "this ", " needs two or three numbers, with commas between them",
                  "\"bd(3,8)\" plays 3 beats in 8 steps; to group steps, use [ ]");
  if (opener && opener->kind != ITEM_STACK)
    notation_fail(string, token, "", " chooses only inside square brackets",
                  "put [ ] around the choices: \"<[bd | sn] cp>\"");
  notation_fail(string, token, "", " cannot be here: one group cannot have both `,` and `|`",
                "give one of them brackets of its own: \"[bd | sn], hh*4\"");
}
