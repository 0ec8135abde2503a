// What the stream commands do to the sequencer. They are called between sequencer_begin and
// sequencer_commit, under the evaluator's guard, and fail it when they are given something that
// cannot be played.
#pragma once

#include "runtime/scheduler/sequencer.h"
#include "runtime/slots/slot_table.h"

// The evaluator's state in a new sequencer.
struct editor *editor_new(void);

// Stands for the stream that `useStream` chose, or else the default one.
enum { CHOSEN_STREAM = -2 };

// An edit of the stream's flags, `nudgeAll`, `all` or choice; the owner is filled in here.
void change_edit(sequencer *s, edit made);

void change_set(sequencer *s, int stream_number, symbol name, const pattern *played);

// `transition` is a function of a time and a list of patterns, newest first. Unless `stays`, the
// pattern is played on top of the slot's own pattern, which stays.
void change_transition(sequencer *s, int stream_number, symbol name, const pattern *played,
                       value transition, bool stays);

void change_all(sequencer *s, int stream_number, value transformation);

// Plays one cycle of a pattern: its first, or one picked at random.
void change_once(sequencer *s, int stream_number, const pattern *played, bool at_random);

void change_hush(sequencer *s, int stream_number);
void change_cps(sequencer *s, double cps);
void change_cycle(sequencer *s, rational cycle);
void change_state(sequencer *s, symbol key, value item);
void change_link(sequencer *s, bool on);

// The number of the stream that this statement started on the file's last load, if it is unchanged;
// otherwise -1, and the caller opens the targets for change_start_stream, which takes them over.
int change_find_stream(sequencer *s);
int change_start_stream(sequencer *s, routing *made, bool has_sampler);

// These see what the change has done so far.

double change_get_cps(sequencer *s);
rational change_get_cycle(sequencer *s);
bool change_get_state(sequencer *s, symbol key, value *item);
const routing *change_get_routing(sequencer *s, int stream_number);

// A finished copy of the slot table. The stream's number is resolved in place.
const slot_table *change_get_slot_table(sequencer *s, int *stream_number);
