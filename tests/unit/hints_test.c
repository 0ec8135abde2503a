// The rule for hints, as a property: make one mistake in a sample piece; if the error's hint offers
// code, then putting that code in its place must leave no error in the block.
#include <glob.h>
#include <string.h>

#include "lang/session.h"
#include "lang/syntax/blocks.h"
#include "lang/syntax/hint.h"
#include "lang/syntax/token.h"
#include "runtime/value/heap.h"
#include "tests/unit/unit.h"

enum { MUTATIONS_PER_PIECE = 150 };

static void keep_first_error(void *data, const failure *what, severity level) {
  failure *first = data;
  if (level == SEVERITY_ERROR && !first->message)
    *first = *what;
}

// It has no message if there is no error.
static failure first_error(session *s, const char *code) {
  failure first = {0};
  failure_sink sink = {keep_first_error, &first};
  failure_divert(&sink);
  session_check(s, session_read_bytes(s, "<input>", code, strlen(code)));
  failure_divert(NULL);
  return first;
}

// The source up to `end`, with one place replaced.
static const char *replaced(place old, const char *code, size_t end) {
  const char *all = old.source->text;
  return string_format("%.*s%s%.*s", (int)old.begin, all, code, (int)(end - old.end),
                       all + old.end);
}

// The piece up to the end of a block, with a mistake at one of the block's tokens.
static const char *mutated(place block, uint64_t *seed) {
  static const char *const strays[] = {"$",   "#",  ".",   "=",     ",", "2",
                                       "0.5", "-1", "rev", "\"a\"", "d1"};
  tokens all = tokens_lex(block);
  const token *t = &all.items[random_between(seed, 0, (int64_t)all.count - 1)];
  const char *word = place_text(t->place);
  const char *stray = strays[random_bits(seed) % (sizeof strays / sizeof *strays)];
  switch (random_between(seed, 0, 5)) {
  case 0:
    return replaced(t->place, " ", block.end);
  case 1:
    return replaced(t->place, stray, block.end);
  case 2:
    return replaced(t->place, string_format("%s %s", word, stray), block.end);
  case 3: // a misspelling, or a string without its quotes
    return replaced(t->place, string_copy(word + (*word == '"'), strlen(word) - 1 - (*word == '"')),
                    block.end);
  case 4:
    return replaced(place_spanning(t->place, t[t[1].kind != TOKEN_END].place),
                    string_format("%s %s", place_text(t[1].place), word), block.end);
  default: // without the next pair of brackets
    while (t[1].kind != TOKEN_END && !token_opens(t->kind))
      t++;
    const token *closer = t;
    for (int depth = token_opens(t->kind); depth > 0;) {
      closer++;
      depth += token_opens(closer->kind) - (token_opener_of(closer->kind) != 0);
    }
    place pair = place_spanning(t->place, closer->place);
    return replaced(pair,
                    closer > t ? place_text(place_spanning(t[1].place, closer[-1].place)) : "",
                    block.end);
  }
}

static void offered_code_is_accepted(void **unused) {
  (void)unused;
  session_settings settings = session_default_settings(false);
  settings.sequencer = sequencer_new(&(sequencer_settings){.quantize = rational_whole(0)});
  session *s = session_new(&settings);
  glob_t pieces;
  assert_int_equal(glob(SOURCE_DIRECTORY "/samples/*.tidalc", 0, NULL, &pieces), 0);
  uint64_t seed = 1;
  int offers = 0, wrong = 0;
  for (size_t i = 0; i < pieces.gl_pathc; i++) {
    places blocks = blocks_of_script(place_of_all(session_read_file(s, pieces.gl_pathv[i])));
    for (int k = 0; k < MUTATIONS_PER_PIECE; k++) {
      place block = blocks.items[random_bits(&seed) % blocks.count];
      const char *code = mutated(block, &seed);
      failure first = first_error(s, code);
      const hint *offered = first.hints;
      if (!offered || !offered->code)
        continue;
      offers++;
      failure next = first_error(s, replaced(offered->replaced, offered->code, strlen(code)));
      // A misspelt definition makes each of its uses the same error.
      bool is_same_name = next.message && strstr(next.message, "nothing called") &&
                          strcmp(next.message, first.message) == 0;
      if (!next.message || is_same_name)
        continue;
      print_error("%s\nhint: %s\nleads to: %s\n\n", code + block.begin, offered->text,
                  next.message);
      wrong++;
    }
  }
  globfree(&pieces);
  assert_int_equal(wrong, 0);
  assert_true(offers > 300);
}

int main(void) {
  heap_start();
  const struct CMUnitTest tests[] = {cmocka_unit_test(offered_code_is_accepted)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
