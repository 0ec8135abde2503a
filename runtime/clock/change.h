// What the stream commands do to the stage. They are called between stage_begin and stage_commit,
// under the evaluator's guard, and fail it when they are given something that cannot be played.
#pragma once

#include "runtime/clock/lineup.h"

// Stands for the stream that `useStream` chose, or else the default one.
enum { CHOSEN_STREAM = -2 };

// An edit of the stream's flags, `nudgeAll`, `all` or choice; the owner is filled in here.
void change_edit(stage *s, edit made);

void change_set(stage *s, int stream_number, symbol name, const pattern *played);

// `transition` is a function of a time and a list of patterns, newest first. Unless `stays`, the
// pattern is only laid over the slot's own.
void change_transition(stage *s, int stream_number, symbol name, const pattern *played,
                       value transition, bool stays);

void change_all(stage *s, int stream_number, value transformation);

// Plays one cycle of a pattern: its first, or one picked at random.
void change_once(stage *s, int stream_number, const pattern *played, bool at_random);

void change_hush(stage *s, int stream_number);
void change_cps(stage *s, double cps);
void change_cycle(stage *s, rational cycle);
void change_state(stage *s, symbol key, value item);
void change_link(stage *s, bool on);

// The number of the stream that this statement started on the file's last load, if it is unchanged;
// otherwise -1, and the caller opens the targets for change_start_stream, which takes them over.
int change_find_stream(stage *s);
int change_start_stream(stage *s, wiring *made, bool has_sampler);

// These see what the change has done so far.

double change_get_cps(stage *s);
rational change_get_cycle(stage *s);
bool change_get_state(stage *s, symbol key, value *item);
const wiring *change_get_wiring(stage *s, int stream_number);

// A finished copy of the lineup. The stream's number is resolved in place.
const lineup *change_get_lineup(stage *s, int *stream_number);
