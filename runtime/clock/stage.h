// The stage: everything that is playing. It holds the slots, the shared state and the timeline, and
// runs them either against the clock, on a thread of its own, or offline.
#pragma once

#include <stdint.h>

#include "runtime/clock/output.h"
#include "runtime/pattern/pattern.h"

typedef struct stage stage;

// The grid on which patterns are asked.
enum { SLICES_PER_CYCLE = 32 };

typedef struct {
  bool live;
  double cps, latency; // zero for the defaults
  rational quantize;   // a whole number of cycles or not; must be set, if only to 0
  double cycles;       // live: stop after this many, unless it is 0
  guard_limits limits; // for one slice
  double onset_limit;  // from one slot: a second, live; a cycle, offline
  const double *clock; // for tests: the time is read here, and stage_tick stands in for the thread
} stage_settings;

// Doubles place an event to well within a microsecond up to here.
#define STAGE_LAST_CYCLE 1e9

// After a stall no longer than this many seconds, the music catches up. After a longer one, what
// was missed is left out.
#define STAGE_CATCH_UP 0.25

// Seconds. What is nudged early is sent that much sooner, so every edit waits as long to be heard.
enum { STAGE_MOST_NUDGE = 10 };

// At the fastest tempo, a slice lasts about as long as it takes to ask a busy set of slots for it.
static inline bool stage_allows_cps(double cps) { return cps >= 1e-6 && cps <= 1000; }

// It binds no port, opens nothing and starts no thread until something plays.
stage *stage_new(const stage_settings *settings);

// Stops the clock and closes every output.
void stage_close(stage *s);

bool stage_is_live(const stage *s);

// What one slot may spend on one slice.
guard_limits stage_slice_limits(const stage *s);

// ---- Changes, made by the evaluator thread ----
//
// IO actions run between stage_begin and stage_commit, and act on stage_current. What they do is
// held back, and takes effect at one instant or not at all.

// `owner` is NULL for a statement typed at the prompt. Otherwise it is the symbol of a file that is
// being loaded, and what the actions set replaces all that the file set before.
void stage_begin(stage *s, symbol owner);

// Names the statement whose actions come next. Equal fingerprints mean the same text with the same
// dependencies: on a reload, its one-off actions do not fire again, and its patterns keep their
// state.
void stage_set_origin(stage *s, uint64_t fingerprint, place where);

void stage_commit(stage *s);
void stage_abandon(stage *s);

// The stage of the change under way on this thread; it fails the guard if there is none.
stage *stage_current(void);

// Adds a pattern of any type that belongs to no slot, in place of the last such one.
void stage_set_bare(stage *s, const pattern *bare, place where);

// ---- Offline ----

typedef struct {
  rational from, to, step;
  bool fragments; // also the events without an onset
  bool positions;
  bool rejoins; // the parts that the grid has cut are put together again
} stage_walk_range;

// `slot` is NULL for the bare pattern. The event lasts only for the call.
typedef void stage_visitor(void *data, const char *slot, const event *e);

// Visits the events of the slots and the bare pattern in order, with stateful controls worked out.
// False if a slot failed, which has then been reported.
bool stage_walk(stage *s, const stage_walk_range *range, stage_visitor *visit, void *data);

// Plays the first `cycles` cycles into the outputs on a simulated clock that starts at 0.
bool stage_render(stage *s, rational cycles);

// ---- Outputs, added before anything plays. The stage closes them. ----

// Gets every message that no route takes.
void stage_add_output(stage *s, output *out);

// Gets the messages whose `s` is `sound`, and nobody else does; with NULL, it gets no messages but
// hears of the tempo. One output may have several routes.
void stage_add_route(stage *s, const char *sound, output *out);

// What `--out auto` plays through while SuperDirt does not answer. `open` is called at most once,
// never on the scheduler thread, and returns NULL if there is no device.
void stage_set_standby(stage *s, output *(*open)(void *data), void *data);

// Calls that function, if there is one.
output *stage_open_standby(stage *s);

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
  bool uses_house;     // its events go to the outputs of stage_add_output too
  double dirt_latency; // for SuperDirt among those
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
} wiring;

void wiring_close(const wiring *closed);

// `open` is called on the evaluator's thread when a stream is started, or the default one is first
// played on, before any of its events.
void stage_set_opener(stage *s, void (*open)(void *data, const wiring *started), void *data);

// Called by `enableLink` and `disableLink`.
void stage_set_link_switch(stage *s, void (*turn)(void *data, bool on), void *data);

// ---- Live ----

// Lets the clock run: cycle 0 falls as soon as there is something to play.
void stage_start(stage *s);

// With `settings.cycles`, has cycle 0 fall even if there is nothing to play, so that the end comes.
void stage_count_cycles(stage *s);

// Tells the scheduler that an evaluation begins or ends. While one is piling up data, events are
// sent further ahead, since every collection stops the scheduler for longer than the last.
void stage_brace(stage *s, bool evaluating);

// With `settings.clock`: does what is due, and gives the time to call it again, or infinity.
double stage_tick(stage *s);

// Whether `settings.cycles` have been played. The descriptor becomes readable when they have.
bool stage_is_finished(stage *s);
int stage_finished_descriptor(stage *s);

// These may be called from any thread, known to the collector or not. They do not wait for a query.

tempo stage_tempo(stage *s);

// The latest tempo that has been set, even if it has yet to be heard.
double stage_cps(stage *s);

// That of the stream which `tidal` stands for.
metre stage_metre(stage *s);

// Follows an outside clock. Small corrections lose and double no onset; a cps of 0 holds the
// clock still. Outputs hear of it through set_tempo.
void stage_follow(stage *s, tempo outside);

// Sets a number in the shared state, as `/ctrl` does.
void stage_set_number(stage *s, const char *key, double number);

// Sets any value there, a pattern included. Only for threads that the collector knows.
void stage_set_state(stage *s, const char *key, value item);

// The shared state, and the cycle that is sounding. Likewise.
const controls *stage_state(stage *s);
rational stage_cycle(stage *s);
