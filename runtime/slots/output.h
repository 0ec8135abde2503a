// What the scheduler sends, and the table of functions that every output provides.
// Nothing here is on the collected heap.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

typedef enum { FIELD_FLOAT, FIELD_INTEGER, FIELD_STRING, FIELD_BYTES } field_kind;

typedef struct {
  const char *key; // a symbol, so it lasts for ever
  field_kind kind;
  double number;     // a float or an integer
  const char *bytes; // a string, with a NUL after it, or bytes
  size_t length;
} field;

// One event. It and all that it points to last only for the call that it is passed to.
typedef struct {
  double time; // when its whole starts, nudge included: on clock_now's scale, or from 0 offline
  double part_time; // likewise for its part, which is when a control bus takes its value
  double cycle, delta, cps;
  double dirt_latency; // the stream's `oLatency` for SuperDirt, which no other output shares
  bool is_onset;       // else it is sent only for the sake of its buses ("^key" fields)
  const char *slot;    // NULL for `once`
  size_t count;
  const field *fields; // in byte order of their keys
} message;

static inline void message_move(message *m, double seconds) {
  m->time += seconds;
  m->part_time += seconds;
}

static inline const field *message_find(const message *m, const char *key) {
  for (size_t i = 0; i < m->count; i++)
    if (strcmp(m->fields[i].key, key) == 0)
      return &m->fields[i];
  return NULL;
}

static inline double message_number(const message *m, const char *key, double otherwise) {
  const field *found = message_find(m, key);
  return found && found->kind <= FIELD_INTEGER ? found->number : otherwise;
}

static inline const char *message_string(const message *m, const char *key) {
  const field *found = message_find(m, key);
  return found && found->kind == FIELD_STRING ? found->bytes : NULL;
}

// A period of constant tempo: `cycle` falls at `time`, and it goes on at `cps`.
typedef struct {
  double time, cycle, cps;
} tempo;

static inline double tempo_cycle_at(tempo steady, double time) {
  return steady.cycle + (time - steady.time) * steady.cps;
}

// `cps` must not be 0.
static inline double tempo_time_of(tempo steady, double cycle) {
  return steady.time + (cycle - steady.cycle) / steady.cps;
}

// The same tempo, counted in cycles of `new_beats` in place of `old_beats`.
static inline tempo tempo_recount(tempo steady, double old_beats, double new_beats) {
  return (tempo){steady.time, steady.cycle * old_beats / new_beats,
                 steady.cps * old_beats / new_beats};
}

typedef struct output output;

// Called by the scheduler alone, ahead of time, and must never wait. Any but `close` may be NULL.
typedef struct {
  void (*send)(output *self, const message *m); // in order of time within a slice
  // At the start and on every change; `jumped` if the cycle count is not continuous.
  void (*set_tempo)(output *self, tempo now, bool jumped);
  // Everything due before `time` has been sent. Called for every slice while the clock runs.
  void (*advance)(output *self, double time);
  // A sound that a new pattern is going to play, so that it can be loaded before it is needed.
  void (*prepare)(output *self, const message *m);
  void (*hush)(output *self, double time); // end held notes; tails may ring. For `panic`, a message
                                           // with the sound "superpanic" follows.
  void (*close)(output *self);             // finish what is due, end all notes, and free it
  // A step of mini-notation behind an event: its first column and line, then its last. The message
  // has no fields, and its `part_time` moves on with each repeat.
  void (*highlight)(output *self, const message *m, const int corners[4]);
  // Seconds by which a message must be sent before its time, if `--latency` may not be enough.
  double (*needed_lookahead)(output *self);
} output_type;

// Every output starts with this.
struct output {
  const output_type *type;
};
