// Turning messages into orders.
#include "runtime/synth/order.h"

#include <stdio.h>

static order note_of(const message *m, const char *name) {
  const char *bank = message_string(m, "bank");
  bool has_bank = bank && *bank;
  order note = {{CUE_NOTE, m->time}};
  snprintf(note.sound, sizeof note.sound, "%s%s%s", has_bank ? bank : "", has_bank ? "_" : "",
           name);
  knobs_read(&note.cue.knobs, m);
  return note;
}

void orders_of(const message *m, order_taker *take, void *target) {
  const char *name = m->is_onset ? message_string(m, "s") : NULL;
  if (name) {
    order onset =
        strcmp(name, "superpanic") == 0 ? (order){{CUE_PANIC, m->time}} : note_of(m, name);
    take(target, &onset);
  }
  for (const field *f = m->fields; f < m->fields + m->count; f++) {
    double value = f->key[0] == '^' ? message_number(m, f->key + 1, NAN) : NAN;
    if (!isnan(value) && f->kind <= FIELD_INTEGER)
      take(target, &(order){{CUE_BUS, m->part_time, .bus = wrapped_index(f->number, BUS_COUNT),
                             .value = value}});
  }
}
