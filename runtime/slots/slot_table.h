// The slot table: the streams, their slots, and the earlier versions of each slot. A table that has
// been published to the sequencer never changes, so any thread may read it. Edits are made to a
// copy, which is called a draft.
#pragma once

#include "runtime/pattern/pattern.h"
#include "runtime/slots/routing.h"
#include "runtime/value/table.h"

// One version of a slot: the pattern that one statement gave it. An `all` and a `once` are versions
// too. After it has been published, only its atomic fields change.
typedef struct slot_version {
  const pattern *_Atomic plain;      // the pattern without its transition; NULL for silence
  const pattern *_Atomic transition; // plays instead of `plain`; or NULL
  bool is_overlay; // the transition plays over the previous version, and stays out of the history
  const function *_Atomic function; // for `all`
  atomic_int *failures;             // counts the failures among the versions of one change
  place where;
  symbol owner;      // the file that set it, or NULL
  uint64_t identity; // the same after a reload if the statement is unchanged; 0 at the prompt

  // The results of the preflight (runtime/scheduler/preflight.c).
  bool has_preflight;
  bool is_slow;            // the scheduler then treats it as heavy from the start
  const controls **sounds; // one event for each sound that it will play
  size_t sound_count;
  double early;       // the largest negative nudge among its events, in seconds
  _Atomic double cps; // a tempo that its events set, or 0; the scheduler updates it

  atomic_bool failed;                // it is skipped from then on
  _Atomic(const failure *) failure;  // why; set just after `failed`
  atomic_bool transition_is_over;    // the cycle count has jumped, which ends the transition
  _Atomic(const rational *) trigger; // `_t_pattern`; NULL until it takes effect
  _Atomic float load;                // its share of one processor
} slot_version;

// Marks it as failed, and releases its patterns. False if it had failed before.
bool slot_version_fail(slot_version *t);

// Enough for `histpan`, and few enough that old edits do not use much memory.
enum { HISTORY_DEPTH = 16 };

typedef struct {
  size_t count;
  slot_version *versions[HISTORY_DEPTH]; // newest first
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
  const history *before; // what was playing when the load began
  bool is_stale;         // the file used to set it, and has not yet done so again
} slot;

typedef struct {
  const routing *routing;
  slot_version *all, *former_all; // either may be NULL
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
  slot_version *bare;
} slot_table;

enum { EVERY_STREAM = -1 };

typedef enum {
  EDIT_SET,     // a new version for a slot
  EDIT_SILENCE, // this and the flags are for one slot, or with no name for all
  EDIT_MUTE,
  EDIT_UNMUTE,
  EDIT_SOLO,
  EDIT_UNSOLO,
  EDIT_FORGET, // drops the slot's history
  EDIT_ALL,
  EDIT_NUDGE,
  EDIT_ROUTE, // gives new targets for a stream, which may be one past the last
  EDIT_CHOOSE,
  EDIT_BARE,
  EDIT_RELEASE, // a file begins to load
  EDIT_SWEEP,   // it has loaded
} edit_kind;

typedef struct {
  edit_kind kind;
  int stream;
  symbol name, owner;
  slot_version *slot_version;
  double nudge;
  const routing *routing;
} edit;

slot_table *slot_table_new(const routing *first);
slot_table *slot_table_copy(const slot_table *original);
void slot_table_edit(slot_table *draft, const edit *change);

// While playing, no more slots than this may sound, and as many `once`s. Every edit copies them
// all.
enum { MAX_SLOTS = 1000 };

// Puts the slots in order; no edit may follow.
void slot_table_finish(slot_table *draft);

// A slot of a draft, or NULL.
slot *slot_table_find(const slot_table *draft, int stream_number, symbol name);

// The history that a new version would be added to.
static inline const history *slot_past(const slot *s) { return s->before ? s->before : s->history; }

static inline const pattern *slot_version_pattern(const slot_version *t) {
  return t->transition && !(t->transition_is_over && t->plain) ? t->transition : t->plain;
}

// The shared state as a version sees it, with its trigger time.
const controls *slot_version_state(const slot_version *t, arena *from, const controls *shared);

// The newest version that has not failed, or NULL if that is silence.
slot_version *history_playing(const history *past);

// The `all` in force, or NULL.
slot_version *stream_all(const stream *of);

size_t slot_table_count_playing(const slot_table *in);
bool slot_table_has_solo(const slot_table *in, int stream_number);

static inline bool slot_is_audible(const slot *s, bool has_solo) {
  return has_solo ? s->solo.on : !s->muted.on;
}
