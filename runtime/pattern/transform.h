// Building the patterns of transform/: the library's functions that touch events, or that would
// otherwise call the interpreter for each one.
//
// The conventions of build.h hold. A count below 1 gives silence unless more is said.
#pragma once

#include "runtime/pattern/build.h"

// ---- Cycles in rotation (turns.c) ----

// Like `cat` of `count` patterns, without building them: `ask` answers for the pattern with the
// index `turn`. The result has the traits of `like`, and is steady if that is.
typedef void turn_function(const void *data, query *q, int64_t turn, const span *asked,
                           want wanted);
const pattern *pattern_turns(int64_t count, const pattern *like, turn_function *ask,
                             const void *data);

// One event a cycle: the cycle's number, modulo `count`.
const pattern *pattern_count_cycles(int64_t count);

// Each turn starts 1/count of a cycle further on, or further back.
const pattern *pattern_iter(int64_t count, bool backwards, const pattern *p);

const pattern *pattern_loop_first(const pattern *p);

// ---- Windows of time (window.c) ----

// The events of `inside` that start in this part of any cycle, and those of `outside` that do not.
const pattern *pattern_within(span window, const pattern *inside, const pattern *outside);

// The same, with a window that is one of `count` parts and moves on at each turn.
const pattern *pattern_chunk(int64_t count, const pattern *inside, const pattern *outside);

// The events that start at or after `from` and before `until`; NULL sets no bound.
const pattern *pattern_starting(const rational *from, const rational *until, const pattern *p);

// playFor: only what lies inside a span of time.
const pattern *pattern_during(span window, const pattern *p);

// ---- Rhythm (rhythm.c) ----

// The values of `p` in the wholes of the true steps; and the parts of `p` that those steps cover.
const pattern *pattern_struct(const pattern *switches, const pattern *p);
const pattern *pattern_mask(const pattern *switches, const pattern *p);

const pattern *pattern_sew(const pattern *switches, const pattern *on, const pattern *off);
const pattern *pattern_segment(rational rate, const pattern *p);

// A cycle of `rhythm` fitted into each event, whose value it takes.
const pattern *pattern_fill(const pattern *rhythm, const pattern *p);

// Cuts each event into `count` equal ones. `change`, unless NULL, gives each piece its value.
typedef value (*piece_function)(arena *from, value item, int64_t piece, int64_t count);
const pattern *pattern_subdivide(int64_t count, piece_function change, const pattern *p);

// ---- Parts of samples and of cycles (slices.c) ----

const pattern *pattern_chop(int64_t count, const pattern *p);

// striateBy, or striate if `length` is NULL.
const pattern *pattern_striate(int64_t count, const double *length, const pattern *p);

const pattern *pattern_slice(const pattern *counts, const pattern *indices, const pattern *p);

// Multiplies each event's speed by `cycles` over the event's length.
const pattern *pattern_fit_speed(double cycles, const pattern *p);

const pattern *pattern_bite(int64_t count, const pattern *indices, const pattern *p);

// ---- Echoes (echoes.c) ----

// The pattern, and copies up to `count` in all, whose gain falls evenly towards `level`.
const pattern *pattern_stut(int64_t count, double level, rational delay, const pattern *p);

// ---- Chords (arpeggio.c) ----

// An unknown mode is warned of, and goes up.
const pattern *pattern_arpeggio(const char *mode, const pattern *p);

// The modes' names, from index 0; NULL after the last.
const char *arpeggio_mode_name(size_t index);

// Spreads the starts of a chord's notes over this fraction of its length. A negative fraction
// starts from the last note.
const pattern *pattern_roll(rational fraction, const pattern *p);

// Plays in turn the events that `arrange`, a function of the language, makes of each chord's.
const pattern *pattern_arpeggio_with(value arrange, const pattern *p);

// ---- Events that sound together (collect.c) ----

// Events with the same whole and part become one with a list of their values; and the other way.
const pattern *pattern_collect(const pattern *p);
const pattern *pattern_uncollect(const pattern *p);

// An event that starts while an earlier one sounds is shortened, to start when that one ends.
const pattern *pattern_mono(const pattern *p);

// ---- Looking at a whole cycle (rotate.c, per_cycle.c) ----

// Moves each cycle's values along its events.
const pattern *pattern_rotate(int64_t places, const pattern *p);

// Zooms in on the part of each cycle that its events cover.
const pattern *pattern_stretch(const pattern *p);

// In each cycle, plays what `build`, a function of the language, makes of the list of that cycle's
// events in `p`, each as (start, stop, value).
const pattern *pattern_per_cycle(value build, const pattern *p);

// ---- Choosing by value (match.c) ----

// Keeps the events that have all the controls of some event that `references` has at their start.
// If `matching` is false, it keeps the other events.
const pattern *pattern_matching(bool matching, const pattern *references, const pattern *p);

// Pairs each value with whether it matches any value that `references` has at the event's start.
typedef bool (*value_test)(const void *data, value item, value reference);
const pattern *pattern_mark_matches(value_test matches, const void *data, const pattern *references,
                                    const pattern *p);

// ---- Values (curve.c) ----

// From 0..1 to low..high, evenly or by equal ratios. The latter takes a Double or a Note.
const pattern *pattern_range(const pattern *low, const pattern *high, const pattern *p);
const pattern *pattern_range_exponential(value low, value high, const pattern *p);

// Slides from each value to the next.
const pattern *pattern_smooth(const pattern *p);

// The events of `new`. Each number that `old` also has is blended: a fraction of 0 gives the old
// number, and 1 the new one.
const pattern *pattern_interpolate(const pattern *old, const pattern *new,
                                   const pattern *fractions);

// ---- Picking from a list (pick.c) ----

// Plays the item that each value from 0 to 1 picks. Unless `evenly`, only 1 picks the last.
const pattern *pattern_select(bool evenly, const pattern *places, size_t count,
                              const pattern *const *items);

// Looks indices up among the items, starting `stride` items further on in each cycle.
const pattern *pattern_fit(int64_t stride, size_t count, const value *items,
                           const pattern *indices);
