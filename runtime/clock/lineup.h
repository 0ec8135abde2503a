// What is set to play: the streams, their slots and the slots' histories. Once a lineup has been
// handed to the stage it never changes, so any thread may read it; an edit is made to a copy.
#pragma once

#include "runtime/clock/stage.h"
#include "runtime/value/table.h"

// One setting of a slot, or one `all`, or one `once`. Only its atomic fields change once it plays.
typedef struct take {
  const pattern *_Atomic plain; // NULL for silence
  const pattern *_Atomic blend; // a transition, which plays instead of it; or NULL
  bool is_overlay; // its blend is laid over the take before it, and is no part of the history
  const function *_Atomic function; // for `all`
  atomic_int *failures;             // among the takes of its change
  place where;
  symbol owner;      // the file that set it, or NULL
  uint64_t identity; // the same on a reload if the statement is unchanged; 0 at the prompt

  bool is_rehearsed;
  bool is_slow;            // to rehearse, so that the scheduler is wary of it from the start
  const controls **sounds; // what the rehearsal heard, one event for each sound
  size_t sound_count;
  double early; // the most by which a negative nudge moved one of its events

  atomic_bool failed;                // it is passed over from then on
  atomic_bool is_settled;            // the cycle count has jumped, so the blend is out of date
  _Atomic(const rational *) trigger; // `_t_pattern`; NULL until it takes effect
  _Atomic float load;
} take;

// Marks it as failed, and lets go of its patterns. False if it had failed before.
bool take_fail(take *t);

// Deep enough for `histpan`, and small enough that an evening's edits hold no memory.
enum { HISTORY_DEPTH = 16 };

typedef struct {
  size_t count;
  take *takes[HISTORY_DEPTH]; // newest first
} history;

typedef struct {
  bool on;
  symbol owner;
} flag;

typedef struct {
  int stream;
  symbol name;
  const history *history; // never empty
  flag muted, solo;
  // While a file loads:
  const history *before; // what was playing, which is what the file's statements follow on from
  bool is_stale;         // the file used to set it, and has not yet done so again
} slot;

typedef struct {
  const wiring *wiring;
  take *all, *former_all; // either may be NULL
  double nudge;
  symbol nudge_owner;
  table index; // from a slot's name to its position plus one; only while editing
} stream;

typedef struct {
  slot *slots; // by stream and then by name, once finished
  size_t slot_count;
  stream *streams; // the first is the default one
  size_t stream_count;
  int chosen; // the stream that `tidal` stands for
  take *bare;
} lineup;

enum { EVERY_STREAM = -1 };

typedef enum {
  EDIT_SET,     // a take for a slot
  EDIT_SILENCE, // this and the flags are for one slot, or with no name for all
  EDIT_MUTE,
  EDIT_UNMUTE,
  EDIT_SOLO,
  EDIT_UNSOLO,
  EDIT_FORGET, // what was played before
  EDIT_ALL,
  EDIT_NUDGE,
  EDIT_WIRE, // new targets for a stream, which may be one past the last
  EDIT_CHOOSE,
  EDIT_BARE,
  EDIT_RELEASE, // a file begins to load
  EDIT_SWEEP,   // it has loaded
} edit_kind;

typedef struct {
  edit_kind kind;
  int stream;
  symbol name, owner;
  take *take;
  double nudge;
  const wiring *wiring;
} edit;

lineup *lineup_new(const wiring *first);
lineup *lineup_copy(const lineup *original);
void lineup_edit(lineup *draft, const edit *change);

// While playing, no more slots than this may sound, and as many `once`s. Every edit copies them
// all.
enum { SLOT_LIMIT = 1000 };

// Puts the slots in order; no edit may follow.
void lineup_finish(lineup *draft);

// A slot of a draft, or NULL.
slot *lineup_find(const lineup *draft, int stream_number, symbol name);

// The history that a new take would be put on.
static inline const history *slot_past(const slot *s) { return s->before ? s->before : s->history; }

static inline const pattern *take_pattern(const take *t) {
  return t->blend && !(t->is_settled && t->plain) ? t->blend : t->plain;
}

// The shared state as a take sees it, with its trigger time.
const controls *take_state(const take *t, arena *from, const controls *shared);

// The newest take that has not failed, or NULL if that is silence.
take *history_playing(const history *past);

// The `all` in force, or NULL.
take *stream_all(const stream *of);

size_t lineup_count_playing(const lineup *in);
bool lineup_has_solo(const lineup *in, int stream_number);

static inline bool slot_is_audible(const slot *s, bool has_solo) {
  return has_solo ? s->solo.on : !s->muted.on;
}
