// Running the engine as fast as it goes.
#include "runtime/synth/offline.h"

#include <stdlib.h>

#include "runtime/synth/engine.h"

#define PATIENCE 2      // seconds that it stays behind, for notes that are nudged early
#define TAIL_FADE 2     // seconds
#define TAIL_FLOOR 2e-5 // under what 16 bits can hold

typedef struct {
  output base;
  engine *engine;
  frame_writer *write;
  void *data;
  int64_t next;    // the frame that the engine gives next; negative while it fills
  int64_t written; // behind `next` by any silence in the tail, which only counts if sound follows
  int64_t end;
} tape;

static void write_up_to(tape *t, const stereo frames[BLOCK], int count) {
  float converted[BLOCK][2] = {{0}};
  while (t->written < t->next) {
    int64_t silent = t->next - t->written < BLOCK ? t->next - t->written : BLOCK;
    t->write(t->data, *converted, (size_t)silent);
    t->written += silent;
  }
  for (int i = 0; i < count; i++)
    converted[i][0] = (float)frames[i][0], converted[i][1] = (float)frames[i][1];
  t->write(t->data, *converted, (size_t)count);
  t->written += count;
}

static double engine_time(const tape *t) { return (double)(t->next + ENGINE_LAG) / RENDER_RATE; }

static void run_block(tape *t, bool is_ending) {
  stereo frames[BLOCK];
  engine_run(t->engine, engine_time(t), frames);
  int count = BLOCK;
  if (is_ending) {
    double left = TAIL_SECONDS - (double)(t->next - t->end) / RENDER_RATE;
    if (left < TAIL_FADE)
      apply_ramp(frames, BLOCK, left / TAIL_FADE, (left - (double)BLOCK / RENDER_RATE) / TAIL_FADE);
    while (count > 0 && t->next + count > t->end &&
           greater(fabs(frames[count - 1][0]), fabs(frames[count - 1][1])) < TAIL_FLOOR)
      count--;
  }
  if (t->next >= 0 && count > 0)
    write_up_to(t, frames, count);
  t->next += BLOCK;
}

static void tape_send(output *self, const message *m) {
  tape *t = (tape *)self;
  // A message that is nudged far ahead must not draw the sound after it.
  double limit = m->time - greater(message_number(m, "nudge", 0), 0);
  while (!engine_has_room(t->engine) && engine_time(t) + (double)BLOCK / RENDER_RATE < limit)
    run_block(t, false);
  engine_send(t->engine, m);
}

static void tape_advance(output *self, double time) {
  tape *t = (tape *)self;
  t->end = llround(time * RENDER_RATE);
  while (engine_time(t) < time - PATIENCE)
    run_block(t, false);
}

static void tape_close(output *self) {
  tape *t = (tape *)self;
  int64_t limit = t->end + (int64_t)TAIL_SECONDS * RENDER_RATE;
  while (t->next < t->end || (!engine_is_idle(t->engine) && t->next + BLOCK <= limit))
    run_block(t, true);
  engine_free(t->engine);
  free(t);
}

output *offline_engine_open(const strings *sample_directories, frame_writer *write, void *data) {
  static const output_type type = {.send = tape_send, .advance = tape_advance, .close = tape_close};
  tape *t = malloc(sizeof *t);
  engine *e = t ? engine_new(sample_directories, RENDER_RATE, false) : NULL;
  if (!e) {
    free(t);
    return NULL;
  }
  *t = (tape){{&type}, e, write, data, .next = -ENGINE_LAG};
  return &t->base;
}
