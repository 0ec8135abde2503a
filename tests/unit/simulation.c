// A live sequencer on a simulated clock.
#include "tests/unit/simulation.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "platform/clock.h"
#include "runtime/value/heap.h"

static void take_note(output *self, const message *m) {
  simulation *sim = (simulation *)self;
  const char *sound = message_string(m, "s");
  sim->bus_updates += !m->is_onset;
  if (!sound || !m->is_onset)
    return;
  note made = {.time = m->time,
               .sent_at = sim->clock,
               .worked = clock_thread_time(),
               .cycle = m->cycle,
               .delta = m->delta,
               .cps = m->cps,
               .n = message_number(m, "n", -1),
               .orbit = message_number(m, "orbit", -1),
               .gain = message_number(m, "gain", -1)};
  (void)snprintf(made.sound, sizeof made.sound, "%s", sound);
  (void)snprintf(made.slot, sizeof made.slot, "%s", m->slot ? m->slot : "");
  HEAP_PUSH(sim->notes, sim->count, made);
}

static void count_jump(output *self, tempo now, bool jumped) {
  (void)now;
  ((simulation *)self)->jumps += jumped;
}

static void count_prepared(output *self, const message *m) {
  (void)m;
  ((simulation *)self)->prepared++;
}

static void count_hush(output *self, double time) {
  (void)time;
  ((simulation *)self)->hushes++;
}

static void leave_open(output *self) { (void)self; }

static void keep_log(void *data, log_channel channel, const char *text, size_t length) {
  (void)channel;
  simulation *sim = data;
  size_t used = strlen(sim->log);
  (void)snprintf(sim->log + used, sizeof sim->log - used, "%.*s", (int)length, text);
}

simulation *simulation_open(sequencer_settings settings) {
  static const output_type type = {.send = take_note,
                                   .set_tempo = count_jump,
                                   .prepare = count_prepared,
                                   .hush = count_hush,
                                   .close = leave_open};
  static simulation *sim; // the log points at it, and the collector does not see the log
  sim = heap_new(sizeof *sim);
  sim->base.type = &type;
  sim->clock = 1000;
  sim->file.path = symbol_of("song.tidalc");
  settings.live = true;
  settings.clock = &sim->clock;
  settings.cps = settings.cps > 0 ? settings.cps : 1;
  settings.quantize = settings.quantize.denominator ? settings.quantize : rational_whole(0);
  settings.limits = (guard_limits){.seconds = 5, .memory = 64 << 20};
  sim->sequencer = sequencer_new(&settings);
  sim->session = session_new(&(session_settings){.sequencer = sim->sequencer,
                                                 .is_live = true,
                                                 .limits = settings.limits,
                                                 .source_limit = 1 << 20,
                                                 .nesting_limit = 100});
  log_divert(keep_log, sim);
  sequencer_add_output(sim->sequencer, &sim->base);
  sequencer_start(sim->sequencer);
  return sim;
}

bool simulation_type(simulation *sim, const char *code) {
  return session_enter_script(sim->session,
                              session_read_bytes(sim->session, "<input>", code, strlen(code)));
}

bool simulation_save(simulation *sim, const char *code) {
  const source *text = session_read_bytes(sim->session, sim->file.path, code, strlen(code));
  return session_load(sim->session, &sim->file, text, NULL);
}

size_t simulation_play(simulation *sim, double seconds) {
  double end = sim->clock + seconds;
  for (size_t ticks = 1;; ticks++) {
    double next = sequencer_tick(sim->sequencer);
    sim->clock = fmin(fmax(next, sim->clock), end);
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

const char *simulation_heard(simulation *sim) {
  if (sim->count)
    qsort(sim->notes, sim->count, sizeof(note), by_time_and_sound);
  buffer sounds = {0};
  for (size_t i = 0; i < sim->count; i++)
    buffer_printf(&sounds, "%s%s", i ? " " : "", sim->notes[i].sound);
  sim->count = 0;
  return buffer_string(&sounds);
}

size_t simulation_notes(const simulation *sim, const char *sound, const note **notes) {
  note *found = NULL;
  size_t count = 0;
  for (size_t i = 0; i < sim->count; i++)
    if (strcmp(sim->notes[i].sound, sound) == 0)
      HEAP_PUSH(found, count, sim->notes[i]);
  *notes = found;
  return count;
}

size_t simulation_count_in_log(const simulation *sim, const char *text) {
  size_t count = 0;
  for (const char *at = strstr(sim->log, text); at; at = strstr(at + 1, text))
    count++;
  return count;
}
