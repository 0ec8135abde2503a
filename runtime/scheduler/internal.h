// The sequencer's functions for the other files of this folder: the evaluator publishes changes
// through them, and the scheduler collects those.
#pragma once

#include "runtime/scheduler/sequencer.h"
#include "runtime/scheduler/timeline.h"
#include "runtime/scheduler/track.h"
#include "runtime/slots/router.h"

// Seconds. Events are sent SEND_MARGIN earlier than `--latency` asks, to allow for a collection or
// a late wake-up. Those due up to SEND_BATCH later go with them, so dense music is sent in batches.
#define SEND_MARGIN 0.010
#define SEND_BATCH 0.003

#define SLICE_LENGTH (1.0 / SLICES_PER_CYCLE)

// The largest negative nudge, in seconds, that still sounds on time. It is the same as Tidal's.
#define MAX_EARLY 0.3

// A tempo that is more than this many times the current one is taken to correct a mistake. It does
// not wait for `--quantize` or for the next onset, which may be hours away.
enum { CORRECTION_RATIO = 4 };

#define TOO_SLOW_MESSAGE "this takes too long to work out to be played in time (--latency)"
#define TOO_MANY_ONCES_FORMAT "no more than %d `once`s can play at once"

// Every lookup searches the whole state and every change copies it, so its size is limited.
enum { MAX_STATE_KEYS = 4096 };

typedef struct once_request {
  struct once_request *next;
  slot_version *version;
  int stream;
  int64_t cycle; // which cycle of the pattern is played
} once_request;

typedef struct routing_list {
  struct routing_list *next;
  const routing *routing;
} routing_list;

// What a change asks of the scheduler, besides a new slot table.
typedef struct {
  double cps; // or 0
  bool jumps; // to `cycle`
  rational cycle;
  bool hushes;
  bool is_urgent;           // it does not wait for `--quantize`
  const controls *settings; // values for the shared state that wait for `--quantize`; or NULL
  once_request *onces;      // in order
  routing_list *replaced;   // to be closed
} pending_change;

const sequencer_settings *sequencer_get_settings(const sequencer *s);

// The latest table that has been published.
const slot_table *sequencer_slot_table(sequencer *s);

// How a slice of `step` cycles is queried at a tempo. The caller fills in the span.
slice_request sequencer_slice_request(const sequencer *s, const controls *state, double cps,
                                      double step);

// Notes that a slot has failed, which an offline run reports in its result.
void sequencer_note_failure(sequencer *s);
bool sequencer_has_failed(const sequencer *s);

// The first multiple of `quantum` at or after a cycle. With a quantum of 0, a time close to the
// cycle that has a small denominator.
rational instant_at(double cycle, rational quantum);

// Why sequencer_allows_cps refuses a tempo.
const char *sequencer_tempo_fault(double cps);

// ---- For the threads that make changes ----

// The evaluator's own state (change.c).
struct editor *sequencer_editor(const sequencer *s);

// Publishes a table that was made from `base`. False, and nothing changes, if `base` is no longer
// the latest. `settings`, unless it is NULL, is added to the shared state when the table takes
// effect.
bool sequencer_publish(sequencer *s, const slot_table *base, const slot_table *made,
                       const controls *settings, const pending_change *requested);

// The cycle at which a change that is made now would take effect.
rational sequencer_next_instant(sequencer *s);

// The shared state as it will be when all published changes have taken effect.
const controls *sequencer_coming_state(sequencer *s);

// Who set the tempo last.
typedef struct {
  const slot_version *version; // the slot version whose `cps` control did; NULL if a command did
  double commanded;            // the tempo that the last command set
} tempo_source;

tempo_source sequencer_tempo_source(sequencer *s);

// These call the host's functions, if it has set them.
void sequencer_notify_stream_start(sequencer *s, const routing *started);
void sequencer_switch_link(sequencer *s, bool on);

// The `once`s that are playing, as one pattern; or NULL.
const pattern *sequencer_onces(const sequencer *s);

// ---- For the scheduler ----

router *sequencer_router(sequencer *s);

// Whether cycle 0 may start. If so, it gives the first tempo, and whether an outside clock sets it.
bool sequencer_may_begin(sequencer *s, double *cps, bool *follows);

// What other threads have published since the scheduler last looked.
typedef struct {
  bool has_change, is_urgent, has_new_state;
} sequencer_updates;

// `lookahead` is passed on to the other threads.
sequencer_updates sequencer_poll(sequencer *s, double lookahead);

// Gives the pending change, and the table that goes with it. Its `once`s are always removed from
// the sequencer; the rest only if `is_due`. `current` is the tempo at the frontier.
pending_change sequencer_collect_change(sequencer *s, bool is_due, tempo current,
                                        const slot_table **made);

// False if no outside clock has given a new tempo.
bool sequencer_collect_outside_tempo(sequencer *s, tempo *outside);

void sequencer_publish_timeline(sequencer *s, const timeline *line);
void sequencer_publish_tempo_source(sequencer *s, const slot_version *version);
void sequencer_publish_onces(sequencer *s, const pattern *onces);
void sequencer_add_to_state(sequencer *s, const controls *settings);

// Computes the stateful controls of an onset, which changes the shared state. From an event with no
// onset they are removed.
bool sequencer_resolve_stateful(sequencer *s, track *t, event *e, const guard_limits *limits,
                                failure *failed);

// heap_allocated_bytes at the start of the evaluation that is running; 0 if none is.
size_t sequencer_evaluation_start(const sequencer *s);

// Says that `settings.cycles` have been played.
void sequencer_set_finished(sequencer *s);
