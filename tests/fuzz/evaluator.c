// Fuzzes the evaluator, the library and the sequencer: loads a script, queries it, and plays it
// offline.
#include <string.h>

#include "lang/event_json.h"
#include "tests/fuzz/calls.h"
#include "tests/fuzz/harness.h"

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t length, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t length, size_t room, unsigned seed);

// Bytes changed at random seldom pass the type checker, so most inputs are written from types.
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t length, size_t room, unsigned seed) {
  const char *script = seed % 8 > 2   ? calls_script(seed)
                       : seed % 8 > 0 ? calls_vary(string_copy((char *)bytes, length), seed)
                                      : NULL;
  if (!script || strlen(script) > room)
    return LLVMFuzzerMutate(bytes, length, room);
  length = strlen(script);
  memcpy(bytes, script, length);
  return length;
}

typedef struct {
  const session *loaded;
  const char *slot;
  const event *event;
  bool has_failed;
} printer;

static void compose_line(void *data) {
  const printer *p = data;
  json_add_event(&(buffer){0}, p->slot, p->event, p->slot ? NULL : session_bare_type(p->loaded));
}

static void print_event(void *data, const char *slot, const event *e) {
  printer *p = data;
  p->slot = slot;
  p->event = e;
  p->has_failed = p->has_failed || !fuzz_guarded(compose_line, p);
}

static void ignore_event(void *data, const char *slot, const event *e) {
  (void)data, (void)slot, (void)e;
}

static void play(const session *loaded) {
  sequencer *offline = session_sequencer(loaded);
  sequencer_walk_range onsets = {rational_whole(0), rational_whole(2), rational_of(1, 2)};
  sequencer_walk_range all = {rational_of(-1, 3), rational_of(1, 8), rational_of(1, 4),
                              .fragments = true,  .positions = true, .rejoins = true};
  if (sequencer_walk(offline, &onsets, ignore_event, NULL) &&
      sequencer_walk(offline, &all, print_event, &(printer){loaded}))
    sequencer_render(offline, rational_of(1, 8));
}

void fuzz_one(const char *bytes, size_t length) {
  session *s = fuzz_session();
  const source *text = session_read_bytes(s, "<input>", bytes, length);
  if (text && session_load(s, &(script){symbol_of(text->name)}, text, NULL))
    play(s);
  sequencer_close(session_sequencer(s));
}
