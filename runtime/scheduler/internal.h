// The inside of the stage, shared by the files of this folder.
#pragma once

#include "platform/thread.h"
#include "runtime/scheduler/router.h"
#include "runtime/scheduler/timeline.h"
#include "runtime/scheduler/track.h"

// Events go out this much earlier than `--latency` asks, to allow for a collection or a late
// wake-up; and those due a little later go with them, so that dense music is sent in batches.
#define SEND_MARGIN 0.010
#define SEND_BATCH 0.003

#define GRID_STEP (1.0 / SLICES_PER_CYCLE)

// A negative nudge is allowed for up to what Tidal allows.
#define MAX_EARLY 0.3

#define SEQUENCER_TOO_SLOW "this takes too long to work out to be played in time (--latency)"

#define SEQUENCER_TOO_MANY_ONCES "no more than %d `once`s can play at once"

typedef struct single {
  struct single *next;
  slot_version *slot_version;
  int stream;
  int64_t cycle; // which cycle of the pattern is played
} single;

typedef struct retired {
  struct retired *next;
  const routing *routing;
} retired;

// What a change asks of the scheduler besides a new lineup. The lists are in order.
typedef struct {
  double cps; // or 0
  bool jumps;
  rational cycle;
  bool hushes;
  bool is_urgent;           // it does not wait for `--quantize`
  const controls *settings; // for the state, while they wait for `--quantize`; or NULL
  single *singles;
  retired *retired;
} cues;

typedef struct {
  symbol key;
  double number;
} posted_number;

// Room for every controller on every MIDI channel.
enum { MAX_POSTED_NUMBERS = 2048 };

struct sequencer {
  sequencer_settings settings;
  router router;
  struct {
    output *(*open)(void *data);
    void *data;
  } standby;
  struct {
    void (*turn)(void *data, bool on);
    void *data;
  } link;
  struct {
    void (*open)(void *data, const routing *started);
    void *data;
  } opener;
  int finished[2]; // a pipe
  atomic_bool is_finished, has_failed;
  atomic_size_t calm_bytes;     // taken from the heap before the evaluation that is under way; or 0
  const pattern *_Atomic onces; // see remote_onces
  const char *too_many;

  // The evaluator's.
  struct change *change;
  table files; // what each file's last load did
  uint64_t once_seed;
  bool is_default_open;

  // The scheduler's, but for making it.
  struct scheduler *scheduler;
  thread_id thread;

  // Guards what follows. It is only ever held to copy a few words.
  mutex lock;
  condition_variable wake;
  const slot_table *slot_table;
  const controls *state;
  cues cues;
  bool has_change, has_new_state, has_outside; // news for the scheduler
  bool is_woken;
  tempo outside;
  posted_number *posted; // from threads that cannot allocate
  size_t posted_count;
  bool is_started, has_music, has_thread, is_running, is_closing;
  timeline timeline; // a copy of the scheduler's
  double lead;       // how far ahead of the sound the scheduler is
};

double sequencer_now(const sequencer *s);
const slot_table *sequencer_slot_table(sequencer *s);

// Call with the lock held.
void sequencer_wake(sequencer *s);

// Hands over a lineup made from `base`, if that is still the latest, and the cues with it.
// `settings` is laid over the state when the lineup takes effect, unless it is NULL.
bool sequencer_publish(sequencer *s, const slot_table *base, const slot_table *made,
                       const controls *settings, const cues *asked);

// ---- tempo.c ----

// Where a change made now would take effect.
rational sequencer_next_instant(sequencer *s);

// A position as a time with a small denominator, no earlier; or the next multiple of `quantum`.
rational instant_at(double cycle, rational quantum);

// Why sequencer_allows_cps refuses a tempo.
const char *sequencer_tempo_fault(double cps);

// ---- allowance.c ----

// What a slice is asked at a tempo, but for its span. `step` is its length in cycles.
question sequencer_question(const sequencer *s, const controls *state, double cps, double step);

// ---- state.c ----

// Every lookup walks the state and every change copies it, so it may not grow without end.
enum { MAX_STATE_KEYS = 4096 };

// The state as it will be once the changes that have been handed over have taken effect.
const controls *sequencer_coming_state(sequencer *s);

void sequencer_lay_over_state(sequencer *s, const controls *settings);

// Works out an onset's stateful controls, which changes the state, or takes them off a fragment.
bool sequencer_settle(sequencer *s, track *v, event *e, const guard_limits *limits,
                      failure *failed);

// ---- rehearsal.c ----

// Tries the takes that are new in a lineup, so that the scheduler never meets one that fails at
// once, and notes their sounds.
void sequencer_preflight(sequencer *s, const slot_table *made, const controls *settings,
                         const cues *asked);

// ---- scheduler.c ----

struct scheduler *scheduler_new(sequencer *s);

// Does what is due, and gives the time at which there will be more to do, or infinity.
double scheduler_tick(struct scheduler *c, double now);

// Sends the rest of every `once` without waiting, so that one typed just before the end is heard.
void scheduler_finish(struct scheduler *c);
