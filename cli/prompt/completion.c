// What Tab offers at the prompt: the candidates of lang/service, and the text that they share.
#include "cli/prompt/completion.h"

#include <string.h>

#include "cli/sounds.h"
#include "lang/service/completion.h"
#include "runtime/base/utf8.h"
#include "runtime/value/heap.h"

// In bytes, up to `most`, and never part of a character.
static size_t shared_length(const char *a, const char *b, size_t most) {
  size_t length = 0;
  while (length < most && a[length] == b[length])
    length++;
  while (length > 0 && continues_character(a[length]))
    length--;
  return length;
}

void completion_visit_sounds(void *given, name_visitor *visit, void *data) {
  const sound_info *sounds = NULL;
  size_t count = sound_catalogue_list(sound_catalogue_new(given), &sounds);
  for (size_t i = 0; i < count; i++)
    visit(data, sounds[i].name);
}

completion completion_of(const player *p, const char *typed) {
  const session *s = player_session(p);
  size_t length = strlen(typed);
  document_settings settings = {s, s->prompt, completion_visit_sounds, (void *)player_arguments(p)};
  document *line = document_new(&settings, "<input>", typed, length);
  candidates found = completion_at(line, length);
  size_t word_length = found.word.end - found.word.begin;
  candidate_kind kind = found.count > 0 ? found.items[0].kind : CANDIDATE_VALUE;
  bool is_name = kind == CANDIDATE_VALUE || kind == CANDIDATE_FUNCTION || kind == CANDIDATE_TYPE;
  completion made = {.has_word = word_length > 0 || !is_name, .addition = ""};
  if (!made.has_word || found.count == 0)
    return made;
  const char *first = found.items[0].text;
  size_t shared = strlen(first);
  for (size_t i = 0; i < found.count; i++) {
    HEAP_PUSH(made.candidates, made.count, found.items[i].text);
    shared = shared_length(first, found.items[i].text, shared);
  }
  bool is_finished = found.count == 1 && (is_name || kind == CANDIDATE_COMMAND);
  if (shared >= word_length)
    made.addition = string_format("%.*s%s", (int)(shared - word_length), first + word_length,
                                  is_finished ? " " : "");
  return made;
}
