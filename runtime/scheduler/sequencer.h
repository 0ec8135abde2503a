// The stage: everything that is playing. It holds the slots, the shared state and the timeline, and
// runs them either against the clock, on a thread of its own, or offline.
#pragma once

#include <stdint.h>

#include "runtime/pattern/pattern.h"
#include "runtime/slots/output.h"

typedef struct sequencer sequencer;

// The grid on which patterns are asked.
enum { SLICES_PER_CYCLE = 32 };

typedef struct {
  bool live;
  double cps, latency; // zero for the defaults
  rational quantize;   // a whole number of cycles or not; must be set, if only to 0
  double cycles;       // live: stop after this many, unless it is 0
  guard_limits limits; // for one slice
  double onset_limit;  // from one slot: a second, live; a cycle, offline
  const double
      *clock; // for tests: the time is read here, and sequencer_tick stands in for the thread
} sequencer_settings;

// Doubles place an event to well within a microsecond up to here.
#define SEQUENCER_LAST_CYCLE 1e9

// After a stall no longer than this many seconds, the music catches up. After a longer one, what
// was missed is left out.
#define SEQUENCER_CATCH_UP 0.25

// Seconds. What is nudged early is sent that much sooner, so every edit waits as long to be heard.
enum { SEQUENCER_MAX_NUDGE = 10 };

// At the fastest tempo, a slice lasts about as long as it takes to ask a busy set of slots for it.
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

// The stage of the change under way on this thread; it fails the guard if there is none.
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

// ---- Outputs, added before anything plays. The stage closes them. ----

// Gets every message that no route takes.
void sequencer_add_output(sequencer *s, output *out);

// Gets the messages whose `s` is `sound`, and nobody else does; with NULL, it gets no messages but
// hears of the tempo. One output may have several routes.
void sequencer_add_route(sequencer *s, const char *sound, output *out);

// What `--out auto` plays through while SuperDirt does not answer. `open` is called at most once,
// never on the scheduler thread, and returns NULL if there is no device.
void sequencer_set_fallback(sequencer *s, output *(*open)(void *data), void *data);

// Calls that function, if there is one.
output *sequencer_open_fallback(sequencer *s);

// How cycles are counted where a tempo is in beats: by `setbpm`, MIDI clock and Link.
typedef struct {
  double beats_per_cycle;
  double beats_per_bar; // Link's quantum
} metre;

enum { USUAL_BUS_PORT = 57110 }; // SuperCollider's server

// Where a stream's events go, and what else its settings ask for.
typedef struct {
  output **targets; // its own, which the stage closes
  size_t target_count;
  bool uses_default_outputs; // its events go to the outputs of sequencer_add_output too
  double dirt_latency;       // for SuperDirt among those
  int bus_port;
  double early;            // the greatest `oLatency`
  double highlight_period; // 0 if no target takes highlights
  metre metre;
  const char *control_host; // NULL for no control port
  int control_port;
  bool is_verbose;
  // Which statement started it. The ordinal counts a file's streams from 1; the default has 0.
  symbol owner;
  int ordinal;
  uint64_t identity;
} routing;

void routing_close(const routing *closed);

// `open` is called on the evaluator's thread when a stream is started, or the default one is first
// played on, before any of its events.
void sequencer_set_opener(sequencer *s, void (*open)(void *data, const routing *started),
                          void *data);

// Called by `enableLink` and `disableLink`.
void sequencer_set_link_switch(sequencer *s, void (*turn)(void *data, bool on), void *data);

// ---- Live ----

// Lets the clock run: cycle 0 falls as soon as there is something to play.
void sequencer_start(sequencer *s);

// With `settings.cycles`, has cycle 0 fall even if there is nothing to play, so that the end comes.
void sequencer_count_cycles(sequencer *s);

// Tells the scheduler that an evaluation begins or ends. While one is piling up data, events are
// sent further ahead, since every collection stops the scheduler for longer than the last.
void sequencer_set_evaluating(sequencer *s, bool evaluating);

// With `settings.clock`: does what is due, and gives the time to call it again, or infinity.
double sequencer_tick(sequencer *s);

// Whether `settings.cycles` have been played. The descriptor becomes readable when they have.
bool sequencer_is_finished(sequencer *s);
int sequencer_finished_descriptor(sequencer *s);

// These may be called from any thread, known to the collector or not. They do not wait for a query.

tempo sequencer_tempo(sequencer *s);

// The latest tempo that has been set, even if it has yet to be heard.
double sequencer_cps(sequencer *s);

// That of the stream which `tidal` stands for.
metre sequencer_metre(sequencer *s);

// Follows an outside clock. Small corrections lose and double no onset; a cps of 0 holds the
// clock still. Outputs hear of it through set_tempo.
void sequencer_follow(sequencer *s, tempo outside);

// Sets a number in the shared state, as `/ctrl` does.
void sequencer_set_number(sequencer *s, const char *key, double number);

// Sets any value there, a pattern included. Only for threads that the collector knows.
void sequencer_set_state(sequencer *s, const char *key, value item);

// The shared state, and the cycle that is sounding. Likewise.
const controls *sequencer_state(sequencer *s);
rational sequencer_cycle(sequencer *s);
