// Remote control: how the control port and the live view change the sequencer, and read from it.
// Any thread that the collector knows may call these. They neither wait for the scheduler or the
// evaluator, nor delay them.
#pragma once

#include "runtime/scheduler/sequencer.h"
#include "runtime/slots/slot_table.h"

// EDIT_SILENCE, EDIT_MUTE, EDIT_UNMUTE, EDIT_SOLO or EDIT_UNSOLO, for the slots of that name in any
// stream, or with NULL for every slot.
void remote_switch(sequencer *s, edit_kind kind, const char *name);

// Does what `hush` or `panic` does.
void remote_hush(sequencer *s, bool panics);

// These give false, and do nothing, for a number that is out of range.
bool remote_set_cps(sequencer *s, double cps);
bool remote_set_bpm(sequencer *s, double bpm);
bool remote_set_cycle(sequencer *s, double cycle);
bool remote_nudge(sequencer *s, double seconds);

typedef struct {
  symbol name;
  int stream;
  bool is_muted, is_solo;
  bool is_audible;        // given the mutes and solos of all slots
  const failure *failure; // why its latest version failed, so that an earlier one plays; or NULL
  double load;            // its share of one processor
  const pattern *played;  // NULL for silence. Ask it under a guard, with a query of your own,
  const controls *state;  // and with this state.
  // The `all` in force on its stream, or NULL: a function from patterns to patterns, to be applied
  // under a guard. It is applied to the stack of the stream's audible slots.
  const function *all;
  place where;
  symbol owner; // the file that set it, or NULL
} slot_status;

// The slots, in order, as an array on the heap.
slot_status *remote_slots(sequencer *s, size_t *count);

// The `once`s that are playing, as one pattern on the sequencer's count of cycles; `played` is NULL
// if there are none. They have had `all` applied.
slot_status remote_onces(sequencer *s);

// The pattern of sequencer_set_bare, whose values may be of any type; `played` is NULL if there is
// none. It has no name.
slot_status remote_bare(sequencer *s);
