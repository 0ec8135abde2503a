// Turning messages into orders.
#include "runtime/synth/request.h"

#include <stdio.h>

#include "runtime/base/log.h"

// Besides the knobs, those that are read here or have done their work before a message is sent.
static bool has_effect(const char *key) {
  static const char *const others[] = {"s", "bank", "nudge", "cycle", "_id_"};
  for (size_t i = 0; i < sizeof others / sizeof *others; i++)
    if (strcmp(key, others[i]) == 0)
      return true;
  return parameters_know(key);
}

static void warn_of_ignored(const message *m) {
  for (const field *f = m->fields; f < m->fields + m->count; f++) {
    const char *key = f->key + (f->key[0] == '^');
    if (!has_effect(key))
      log_warning_once("the control `%s` does nothing in the built-in engine", key);
  }
}

static request note_of(const message *m, const char *name) {
  const char *bank = message_string(m, "bank");
  bool has_bank = bank && *bank;
  request note = {{CUE_NOTE, m->time}};
  snprintf(note.sound, sizeof note.sound, "%s%s%s", has_bank ? bank : "", has_bank ? "_" : "",
           name);
  parameters_read(&note.cue.parameters, m);
  warn_of_ignored(m);
  return note;
}

void requests_of(const message *m, request_handler *take, void *target) {
  const char *name = m->is_onset ? message_string(m, "s") : NULL;
  if (name) {
    request onset =
        strcmp(name, "superpanic") == 0 ? (request){{CUE_PANIC, m->time}} : note_of(m, name);
    take(target, &onset);
  }
  for (const field *f = m->fields; f < m->fields + m->count; f++) {
    double value = f->key[0] == '^' ? message_number(m, f->key + 1, NAN) : NAN;
    if (!isnan(value) && f->kind <= FIELD_INTEGER)
      take(target, &(request){{CUE_BUS, m->part_time, .bus = wrapped_index(f->number, BUS_COUNT),
                               .value = value}});
  }
}
