// A live sequencer on a simulated clock.
#include "tests/unit/room.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "platform/clock.h"
#include "runtime/value/heap.h"

static void take_note(output *self, const message *m) {
  room *r = (room *)self;
  const char *sound = message_string(m, "s");
  r->bus_updates += !m->is_onset;
  if (!sound || !m->is_onset)
    return;
  note made = {.time = m->time,
               .sent_at = r->clock,
               .worked = clock_thread_time(),
               .cycle = m->cycle,
               .delta = m->delta,
               .cps = m->cps,
               .n = message_number(m, "n", -1),
               .orbit = message_number(m, "orbit", -1),
               .gain = message_number(m, "gain", -1)};
  (void)snprintf(made.sound, sizeof made.sound, "%s", sound);
  (void)snprintf(made.slot, sizeof made.slot, "%s", m->slot ? m->slot : "");
  HEAP_PUSH(r->notes, r->count, made);
}

static void count_jump(output *self, tempo now, bool jumped) {
  (void)now;
  ((room *)self)->jumps += jumped;
}

static void count_prepared(output *self, const message *m) {
  (void)m;
  ((room *)self)->prepared++;
}

static void count_hush(output *self, double time) {
  (void)time;
  ((room *)self)->hushes++;
}

static void leave_open(output *self) { (void)self; }

static void keep_log(void *data, log_channel channel, const char *text, size_t length) {
  (void)channel;
  room *r = data;
  size_t used = strlen(r->log);
  (void)snprintf(r->log + used, sizeof r->log - used, "%.*s", (int)length, text);
}

room *room_open(sequencer_settings settings) {
  static const output_type type = {.send = take_note,
                                   .set_tempo = count_jump,
                                   .prepare = count_prepared,
                                   .hush = count_hush,
                                   .close = leave_open};
  static room *r; // the log points at it, and the collector does not see the log
  r = heap_new(sizeof *r);
  r->base.type = &type;
  r->clock = 1000;
  r->file.path = symbol_of("song.tidalc");
  settings.live = true;
  settings.clock = &r->clock;
  settings.cps = settings.cps > 0 ? settings.cps : 1;
  settings.quantize = settings.quantize.denominator ? settings.quantize : rational_whole(0);
  settings.limits = (guard_limits){.seconds = 5, .memory = 64 << 20};
  r->sequencer = sequencer_new(&settings);
  r->session = session_new(&(session_settings){.sequencer = r->sequencer,
                                               .is_live = true,
                                               .limits = settings.limits,
                                               .source_limit = 1 << 20,
                                               .nesting_limit = 100});
  log_divert(keep_log, r);
  sequencer_add_output(r->sequencer, &r->base);
  sequencer_start(r->sequencer);
  return r;
}

bool room_type(room *r, const char *code) {
  return session_enter_script(r->session,
                              session_read_bytes(r->session, "<input>", code, strlen(code)));
}

bool room_save(room *r, const char *code) {
  const source *text = session_read_bytes(r->session, r->file.path, code, strlen(code));
  return session_load(r->session, &r->file, text, NULL);
}

size_t room_play(room *r, double seconds) {
  double end = r->clock + seconds;
  for (size_t ticks = 1;; ticks++) {
    double next = sequencer_tick(r->sequencer);
    r->clock = fmin(fmax(next, r->clock), end);
    if (next >= end)
      return ticks;
  }
}

static int by_time_and_sound(const void *a, const void *b) {
  const note *left = a, *right = b;
  return left->time == right->time  ? strcmp(left->sound, right->sound)
         : left->time < right->time ? -1
                                    : 1;
}

const char *room_heard(room *r) {
  if (r->count)
    qsort(r->notes, r->count, sizeof(note), by_time_and_sound);
  buffer sounds = {0};
  for (size_t i = 0; i < r->count; i++)
    buffer_printf(&sounds, "%s%s", i ? " " : "", r->notes[i].sound);
  r->count = 0;
  return buffer_string(&sounds);
}

size_t room_notes(const room *r, const char *sound, const note **notes) {
  note *found = NULL;
  size_t count = 0;
  for (size_t i = 0; i < r->count; i++)
    if (strcmp(r->notes[i].sound, sound) == 0)
      HEAP_PUSH(found, count, r->notes[i]);
  *notes = found;
  return count;
}

size_t room_count_in_log(const room *r, const char *text) {
  size_t count = 0;
  for (const char *at = strstr(r->log, text); at; at = strstr(at + 1, text))
    count++;
  return count;
}
