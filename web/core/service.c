// Answers to the editor's questions, for web/src/threads/service.ts. Each function passes what it
// finds to an import. Offsets count bytes of the text.
#include <string.h>

#include "lang/service/completion.h"
#include "lang/service/hover.h"
#include "runtime/value/heap.h"
#include "web/core/host.h"

// A string that is absent is "".
void WEB_IMPORT(page_diagnostic)(size_t begin, size_t end, bool is_warning, const char *message,
                                 const char *hint);
void WEB_IMPORT(page_fix)(size_t begin, size_t end, const char *text); // for the latest diagnostic
void WEB_IMPORT(page_candidate)(size_t begin, const char *text, const char *detail,
                                const char *description);
void WEB_IMPORT(page_hover)(size_t begin, size_t end, const char *signature,
                            const char *description, const char *examples, const char *drawing);
void WEB_IMPORT(page_entry)(const char *topic, const char *signature, const char *description,
                            const char *examples);

enum { MAX_DIAGNOSTICS = 100, MAX_CANDIDATES = 400 };

// JavaScript holds no pointer that the collector sees, so these are static.
static document *current;
static const char **own_sounds;
static size_t own_sound_count;

static const char *or_empty(const char *text) { return text ? text : ""; }

WEB_EXPORT void service_add_sound(const char *name) {
  HEAP_PUSH(own_sounds, own_sound_count, string_copy(name, strlen(name)));
}

static void visit_sounds(void *host, name_visitor *visit, void *data) {
  (void)host;
  for (size_t i = 0; i < own_sound_count; i++)
    visit(data, own_sounds[i]);
}

// The questions that follow are about this text.
WEB_EXPORT void service_open(const char *text, size_t length) {
  const session *s = host_session((sequencer_settings){0}, NULL);
  document_settings settings = {.session = s, .scope = s->boot, .visit_sounds = visit_sounds};
  current = document_new(heap_copy(&settings, sizeof settings), "page", text, length);
}

WEB_EXPORT void service_diagnose(void) {
  diagnostics found = document_diagnostics(current);
  for (size_t i = 0; i < found.count && i < MAX_DIAGNOSTICS; i++) {
    const diagnostic *each = &found.items[i];
    page_diagnostic(each->range.begin, each->range.end, each->severity != SEVERITY_ERROR,
                    each->message, or_empty(each->hint));
    if (each->fix.text)
      page_fix(each->fix.range.begin, each->fix.range.end, each->fix.text);
  }
}

WEB_EXPORT void service_complete(size_t offset) {
  candidates found = completion_at(current, offset);
  for (size_t i = 0; i < found.count && i < MAX_CANDIDATES; i++) {
    const candidate *each = &found.items[i];
    page_candidate(found.word.begin, each->text, each->detail,
                   each->entry ? documentation_of(each->entry).description : "");
  }
}

WEB_EXPORT void service_hover(size_t offset) {
  hover found;
  if (hover_at(current, offset, &found))
    page_hover(found.range.begin, found.range.end, found.about.signature,
               or_empty(found.about.description), or_empty(found.about.examples),
               or_empty(found.drawing));
}

WEB_EXPORT void service_reference(void) {
  size_t count = 0;
  const documentation_topic *topics = documentation_topics(&count);
  for (const documentation_topic *topic = topics; topic < topics + count; topic++) {
    for (size_t i = 0; i < topic->count; i++) {
      documentation about = documentation_of(topic->entries[i]);
      page_entry(topic->title, about.signature, about.description, about.examples);
    }
  }
}
