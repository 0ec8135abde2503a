// Running the engine as fast as it goes.
#include "runtime/synth/offline.h"

#include <stdlib.h>

static const double seconds_behind = 2; // the messages, for notes that are nudged early
static const double tail_fade_seconds = 2;
static const float tail_floor = 2e-5F; // under what 16 bits can hold

typedef struct {
  output base;
  engine_settings settings;
  engine *engine;
  frame_writer *write;
  void *data;
  block *silence, *faded;
  int64_t next;    // the frame that the engine gives next; negative while it fills
  int64_t written; // behind `next` by any silence in the tail, which only counts if sound follows
  int64_t end;
} offline_engine;

static void write_block(offline_engine *o, const block *outputs, int count) {
  for (int silent; o->written < o->next; o->written += silent) {
    silent = o->next - o->written < BLOCK ? (int)(o->next - o->written) : BLOCK;
    o->write(o->data, o->silence, silent);
  }
  o->write(o->data, outputs, count);
  o->written += count;
}

static double engine_time(const offline_engine *o) {
  return (double)(o->next + engine_lag(o->settings.rate)) / o->settings.rate;
}

static bool is_silent(const offline_engine *o, int frame) {
  for (int i = 0; i < o->settings.outputs; i++)
    if (fabsf(floats_of(&o->faded[i])[frame]) >= tail_floor)
      return false;
  return true;
}

static void run_block(offline_engine *o, bool is_ending) {
  const block *outputs = engine_run(o->engine, engine_time(o));
  int count = BLOCK;
  if (is_ending) {
    double left =
        (TAIL_SECONDS - (double)(o->next - o->end) / o->settings.rate) / tail_fade_seconds;
    block gain = clipped(ramp(left, left - BLOCK / o->settings.rate / tail_fade_seconds), 0, 1);
    for (int i = 0; i < o->settings.outputs; i++)
      o->faded[i] = outputs[i] * gain;
    outputs = o->faded;
    while (count > 0 && o->next + count > o->end && is_silent(o, count - 1))
      count--;
  }
  if (o->next >= 0 && count > 0)
    write_block(o, outputs, count);
  o->next += BLOCK;
}

static void send(output *self, const message *m) {
  offline_engine *o = (offline_engine *)self;
  // A message that is nudged far ahead must not make the engine run up to it.
  double limit = m->time - greater(message_number(m, "nudge", 0), 0);
  while (!engine_has_room(o->engine) && engine_time(o) + BLOCK / o->settings.rate < limit)
    run_block(o, false);
  engine_send(o->engine, m);
}

static void advance(output *self, double time) {
  offline_engine *o = (offline_engine *)self;
  o->end = llround(time * o->settings.rate);
  while (engine_time(o) < time - seconds_behind)
    run_block(o, false);
}

static void finish(output *self) {
  offline_engine *o = (offline_engine *)self;
  int64_t limit = o->end + (int64_t)(TAIL_SECONDS * o->settings.rate);
  while (o->next < o->end || (!engine_is_idle(o->engine) && o->next + BLOCK <= limit))
    run_block(o, true);
  engine_free(o->engine);
  free(o->silence);
  free(o);
}

output *offline_engine_open(const engine_settings *settings, frame_writer *write, void *data) {
  static const output_type type = {.send = send, .advance = advance, .close = finish};
  offline_engine *o = malloc(sizeof *o);
  block *blocks = blocks_new(2 * (size_t)settings->outputs);
  engine *e = o && blocks ? engine_new(settings) : NULL;
  if (!e) {
    free(o);
    free(blocks);
    return NULL;
  }
  *o = (offline_engine){{&type},
                        *settings,
                        e,
                        write,
                        data,
                        blocks,
                        blocks + settings->outputs,
                        .next = -engine_lag(settings->rate)};
  return &o->base;
}
