// The sequencer holds everything that is playing: the slot table, the shared state, the timeline
// and the outputs. It plays them live, on the scheduler's thread, or offline.
#pragma once

#include <stdint.h>

#include "runtime/pattern/pattern.h"
#include "runtime/slots/osc_target.h"
#include "runtime/slots/routing.h"

typedef struct sequencer sequencer;

// Patterns are queried one slice at a time.
enum { SLICES_PER_CYCLE = 32 };

typedef struct {
  bool live;
  double cps, latency;      // zero for the defaults
  rational quantize;        // a whole number of cycles or not; must be set, if only to 0
  double cycles;            // live: stop after this many, unless it is 0
  guard_limits limits;      // for one slice
  double onset_limit;       // from one slot: a second, live; a cycle, offline
  bool samples_at_midpoint; // signals are sampled in the middle of a slice, not at its start
  bool is_ticked_by_host;   // no thread is started and no pipe made: the host calls sequencer_tick
  // For tests: the time is read here, and the time that work takes is not measured. It implies
  // `is_ticked_by_host`.
  const double *clock;
  // If set, it is given each event that is sent, with the positions of its steps. The message has
  // no fields. It is called by the scheduler, outside any guard.
  void (*observe)(void *data, const message *m, const event *e);
  void *observer_data;
} sequencer_settings;

// Up to this cycle, a double gives an event's time to much better than a microsecond.
#define SEQUENCER_LAST_CYCLE 1e9

// After a stall no longer than this many seconds, the music catches up. After a longer one, what
// was missed is left out.
#define SEQUENCER_CATCH_UP 0.25

// Seconds. Events that are nudged early must be sent earlier, which delays every edit as much.
enum { SEQUENCER_MAX_NUDGE = 10 };

// At the fastest tempo, a slice lasts about as long as it takes to query a busy set of slots for
// it.
static inline bool sequencer_allows_cps(double cps) { return cps >= 1e-6 && cps <= 1000; }

// It binds no port, opens nothing and starts no thread until something plays.
sequencer *sequencer_new(const sequencer_settings *settings);

// Stops the clock and closes every output.
void sequencer_close(sequencer *s);

bool sequencer_is_live(const sequencer *s);

// What one slot may spend on one slice.
guard_limits sequencer_slice_limits(const sequencer *s);

// ---- Changes, made by the evaluator thread ----
//
// IO actions run between sequencer_begin and sequencer_commit, and act on sequencer_current. What
// they do is held back, and takes effect at one instant or not at all.

// `owner` is NULL for a statement typed at the prompt. Otherwise it is the symbol of a file that is
// being loaded, and what the actions set replaces all that the file set before.
void sequencer_begin(sequencer *s, symbol owner);

// Names the statement whose actions come next. Equal fingerprints mean the same text with the same
// dependencies: on a reload, its one-off actions do not fire again, and its patterns keep their
// state.
void sequencer_set_origin(sequencer *s, uint64_t fingerprint, place where);

void sequencer_commit(sequencer *s);
void sequencer_abandon(sequencer *s);

// The sequencer of the change under way on this thread; it fails the guard if there is none.
sequencer *sequencer_current(void);

// Adds a pattern of any type that belongs to no slot, in place of the last such one.
void sequencer_set_bare(sequencer *s, const pattern *bare, place where);

// ---- Offline ----

typedef struct {
  rational from, to, step;
  bool fragments; // also the events without an onset
  bool positions;
  bool rejoins; // the parts that the grid has cut are put together again
} sequencer_walk_range;

// `slot` is NULL for the bare pattern. The event lasts only for the call.
typedef void sequencer_visitor(void *data, const char *slot, const event *e);

// Visits the events of the slots and the bare pattern in order, with stateful controls worked out.
// False if a slot failed, which has then been reported.
bool sequencer_walk(sequencer *s, const sequencer_walk_range *range, sequencer_visitor *visit,
                    void *data);

// Plays the first `cycles` cycles into the outputs on a simulated clock that starts at 0.
bool sequencer_render(sequencer *s, rational cycles);

// ---- Outputs, added before anything plays. The sequencer closes them. ----

// Gets every message that no route takes.
void sequencer_add_output(sequencer *s, output *out);

// Gets the messages whose `s` is `sound`, and nobody else does; with NULL, it gets no messages but
// is told the tempo. One output may have several routes.
void sequencer_add_route(sequencer *s, const char *sound, output *out);

// What `--out auto` plays through while SuperDirt does not answer. `open` is never called on the
// scheduler thread. It returns NULL if there is no device, and is then called again later.
void sequencer_set_fallback(sequencer *s, output *(*open)(void *data), void *data);

// Calls that function, if there is one.
output *sequencer_open_fallback(sequencer *s);

// Lets scripts open OSC targets. A host that does not call this has only its default outputs.
void sequencer_set_osc_opener(sequencer *s, const osc_opener *opener);
const osc_opener *sequencer_osc_opener(const sequencer *s);

// `notify` is called on the evaluator's thread when a stream is started, or the default one is
// first played on, before any of its events.
void sequencer_on_stream_start(sequencer *s, void (*notify)(void *data, const routing *started),
                               void *data);

// Called by `enableLink` and `disableLink`.
void sequencer_set_link_switch(sequencer *s, void (*turn)(void *data, bool on), void *data);

// ---- Live ----

// Lets the clock run: cycle 0 starts as soon as there is something to play.
void sequencer_start(sequencer *s);

// With `settings.cycles`, starts cycle 0 even if there is nothing to play, so that the run ends.
void sequencer_count_cycles(sequencer *s);

// Tells the scheduler that an evaluation begins or ends. While one allocates much memory, events
// are sent further ahead, since every collection stops the scheduler for longer than the last.
void sequencer_set_evaluating(sequencer *s, bool evaluating);

// With `settings.is_ticked_by_host`: does what is due, and gives the time to call it again, or
// infinity.
double sequencer_tick(sequencer *s);

// Whether `settings.cycles` have been played. The descriptor becomes readable when they have.
bool sequencer_is_finished(sequencer *s);
int sequencer_finished_descriptor(sequencer *s);

// These may be called from any thread, known to the collector or not. They do not wait for a query.

tempo sequencer_tempo(sequencer *s);

// The latest tempo that has been set, even if it has not taken effect yet.
double sequencer_cps(sequencer *s);

// That of the stream which `tidal` stands for.
metre sequencer_metre(sequencer *s);

// Follows an outside clock. Small corrections lose and double no onset; a cps of 0 holds the
// clock still. Outputs are told of it through set_tempo.
void sequencer_follow(sequencer *s, tempo outside);

// Sets a number in the shared state, as `/ctrl` does.
void sequencer_set_number(sequencer *s, const char *key, double number);

// Sets any value there, a pattern included. Only for threads that the collector knows.
void sequencer_set_state(sequencer *s, const char *key, value item);

// The shared state, and the cycle that is sounding. Only for those threads, too.
const controls *sequencer_state(sequencer *s);
rational sequencer_cycle(sequencer *s);
