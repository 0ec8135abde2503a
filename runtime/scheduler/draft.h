// The change that is under way on the evaluator's thread, as the actions of change.c see it.
#pragma once

#include "runtime/scheduler/internal.h"

// What a load of a file did, so that the next load does not do it again.
typedef struct {
  table actions;  // the identities of all its actions
  table settings; // for the tempo and each key of the state, the identity of the last to set it
} record;

typedef struct change {
  symbol owner;
  const record *earlier;
  record record;
  uint64_t identity; // of the latest action
  place where;
  int streams_started;

  const slot_table *base;
  slot_table *draft;
  edit *edits; // kept, to be made again if another thread gets in first
  size_t edit_count;
  cues cues;
  single **last_single;
  size_t single_count, new_keys;
  atomic_int *failures;
  table state; // the values that it sets
  bool turns_link, link_on;
  const routing **opened;
  size_t opened_count;
} change;

// The lineup that is being edited. It is copied from the stage's when it is first needed.
slot_table *draft_of(sequencer *s);

// The stream that a number, or CHOSEN_STREAM, stands for. It fails the guard if there is none.
int draft_stream(sequencer *s, int stream_number);

// Gives the next action an identity, which tells it from its like in the same file. False if the
// file's last load had the very same action.
bool draft_next_action(change *c);

// In a file the last setting of a key wins, and is made only if it is not the one that won before.
// False if the latest action is that one.
bool draft_note_setting(change *c, symbol key);
