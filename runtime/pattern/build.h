// Building the patterns of core/, of which mini-notation and the operators are made.
//
// No function here changes its arguments. Arrays are copied, and `data` must be static or on the
// heap. Values that are passed in may be thunks; values that are passed to a callback are forced.
#pragma once

#include "runtime/pattern/pattern.h"
#include "runtime/value/arithmetic.h"

// ---- Leaves (leaf.c) ----

const pattern *pattern_silence(void); // of 1 step
const pattern *pattern_nothing(void); // of 0 steps

// The value once a cycle.
const pattern *pattern_pure(value item);
bool pattern_is_pure(const pattern *p, value *item);

// A mini-notation word, whose events carry its position (which is copied). It is not pure.
const pattern *pattern_atom(value item, const position *where);

// Whether it is one value once a cycle, pure or not.
bool pattern_is_constant(const pattern *p, value *item);

// Whether it is a pure value or a single word, at any speed: `2`, "2", "[2]" or "2/3", but not
// "<2>" or the sum of two patterns. As an argument, a literal is applied when the pattern is built.
bool pattern_is_literal(const pattern *p, value *item);

// A continuous value: one event with no whole, sampled at span_sample_time of what is asked.
typedef value (*signal_function)(const void *data, rational time);
const pattern *pattern_signal(signal_function sample, const void *data);

// ---- Time (time.c) ----

// A rate of 0 gives silence, and a negative rate reverses. Any rate but 0 keeps the step count.
const pattern *pattern_fast(rational rate, const pattern *p);
const pattern *pattern_slow(rational rate, const pattern *p);

// rotL and rotR.
const pattern *pattern_early(rational cycles, const pattern *p);
const pattern *pattern_late(rational cycles, const pattern *p);

// ---- Within each cycle (cycle.c) ----

const pattern *pattern_rev(const pattern *p);
const pattern *pattern_zoom(span window, const pattern *p);

// These two keep the step count.
const pattern *pattern_fast_gap(rational rate, const pattern *p);
const pattern *pattern_compress(span window, const pattern *p);

// splitQueries.
const pattern *pattern_split(const pattern *p);

// ---- One pattern or another (condition.c) ----

// Cuts each query at cycle boundaries. It asks `changed` for the pieces whose starts pass the test,
// and `plain` for the others. It has the step count of `plain`. Set `by_cycle` only if the test
// gives the same result for all times in a cycle.
typedef bool (*time_test)(const void *data, rational time);
const pattern *pattern_when(time_test passes, const void *data, bool by_cycle,
                            const pattern *changed, const pattern *plain);

// `changed` in the cycles whose number modulo `period`, which is not 0, is `offset`.
const pattern *pattern_every(int64_t period, int64_t offset, const pattern *changed,
                             const pattern *plain);

// `late` where the time, modulo `period`, has reached `from`; else `early`.
const pattern *pattern_late_in_period(rational period, rational from, const pattern *late,
                                      const pattern *early);

// ---- Several patterns (sequence.c, layer.c) ----

// timecat: its steps are the total weight, but a single item is returned as it is. Items whose
// weights are not above 0 count in the total, but take no time.
const pattern *pattern_sequence(size_t count, const rational *weights, const pattern *const *items);

const pattern *pattern_cat(size_t count, const pattern *const *items);
const pattern *pattern_repeat_cycles(int64_t times, const pattern *p);
const pattern *pattern_fastcat(size_t count, const pattern *const *items);
const pattern *pattern_stack(size_t count, const pattern *const *items);
const pattern *pattern_overlay(const pattern *first, const pattern *second);

// ---- Euclidean rhythms (euclid.c) ----

// Plays `on` at each pulse and `off` at the other steps. Negative pulses swap the two. Its step
// count is the rhythm's, whatever `on` and `off` have.
const pattern *pattern_euclid(int64_t pulses, int64_t steps, const pattern *on, const pattern *off);

// Mini-notation's `(pulses, steps, rotation)`, given as three patterns of Int. With `opposite`, `p`
// holds Bools, and the steps between pulses play their opposite rather than nothing.
const pattern *pattern_euclid_rotated(const pattern *const numbers[3], bool opposite,
                                      const pattern *p);

// ---- Chance (chance.c) ----
//
// Each reads `rand` at the time of an event or cycle, plus `time_offset`. Different offsets make
// the random choices within one mini-notation string independent.

// Keeps the events whose random number is at least `amount`, or with `inverted` the others.
const pattern *pattern_degrade(double amount, bool inverted, rational time_offset,
                               const pattern *p);

// Plays one of the items in each cycle, with its events cut off at the cycle's ends.
const pattern *pattern_choice(size_t count, const pattern *const *items, rational time_offset);

// ---- Values (map.c). All keep the steps ----

// A pure function whose result is forced. Controls that it makes go in `from`, an arena or NULL for
// the heap; those that it is given may be in the arena. It may run once, when the pattern is built.
typedef value (*map_function)(const void *data, arena *from, value item);
const pattern *pattern_map(map_function change, const void *data, const pattern *p);

// fmap, with a function of the language.
const pattern *pattern_fmap(value change, const pattern *p);

// Each value as a set of one control.
const pattern *pattern_control(symbol key, const pattern *values);

// Keeps the events that pass. The test may also change the event's value, but not its times.
typedef bool (*event_test)(const void *data, query *q, event *e);
const pattern *pattern_filter(event_test passes, const void *data, const pattern *p);

// The same, for a test whose result does not depend on the part of an event that has a whole.
const pattern *pattern_filter_wholes(event_test passes, const void *data, const pattern *p);

// deltaContext: adds to the columns and lines of all positions.
const pattern *pattern_shift_positions(int columns, int lines, const pattern *p);

// ---- Words that hold several controls, as "bd:3" does (fields.c) ----

typedef struct {
  symbol key;
  value_kind kind; // KIND_TEXT, KIND_DOUBLE or KIND_INT
} word_field;

// Reads one field of such a word as a value; false if it is not of that kind.
bool word_field_read(value_kind kind, const char *bytes, size_t length, value *out);

// Turns each word into controls, one for each field that can be read.
const pattern *pattern_fields(word_field first, word_field second, const pattern *words);

// `s`.
const pattern *pattern_sound(const pattern *words);

// ---- Two patterns' values (combine.c, settings.c) ----

// Where the wholes come from.
typedef enum {
  STRUCTURE_BOTH,        // <*>   |+|
  STRUCTURE_LEFT,        // <*    |+
  STRUCTURE_RIGHT,       // *>    +|
  STRUCTURE_SQUEEZE,     // <<*   ||+
  STRUCTURE_SQUEEZE_OUT, //       +||
  STRUCTURE_RESET,       //       !+
  STRUCTURE_RESTART,     //       !!+
} structure;

// As a map_function, of two values.
typedef value (*combine_function)(const void *data, arena *from, value left, value right);
const pattern *pattern_combine(structure how, combine_function combine, const void *data,
                               const pattern *left, const pattern *right);

// The left's values are functions of the language.
const pattern *pattern_apply(structure how, const pattern *functions, const pattern *arguments);

// Whether each value is known to be a set of one control.
bool pattern_is_one_control(const pattern *p);

// `#` is STRUCTURE_LEFT with OPERATION_RIGHT.
const pattern *pattern_operate(structure how, operation which, const pattern *left,
                               const pattern *right);

// ---- Patterns of patterns (join.c, argument.c, steps.c) ----

typedef enum {
  JOIN_BOTH,    // unwrap, >>=
  JOIN_INNER,   // innerJoin
  JOIN_OUTER,   // outerJoin
  JOIN_SQUEEZE, // squeezeJoin
  JOIN_RESET,   // trigJoin
  JOIN_RESTART, // trigZeroJoin
} join_kind;

// All but the last two have the outer pattern's steps.
const pattern *pattern_join(join_kind how, const pattern *outer);

// Builds a pattern from each value of `outer`, and joins them. The patterns for recent values are
// cached, so `build` must be pure. It gets one value for each outer pattern, and may keep them.
typedef const pattern *(*build_function)(const void *data, const value *items);
const pattern *pattern_bind(join_kind how, const pattern *outer, build_function build,
                            const void *data);

// Like pattern_bind with JOIN_BOTH, but `build` gets the start and end of the whole, and then the
// value. Signals are left out. With `within_cycle`, the times count from the start of their cycle;
// they then repeat, so the cached patterns can be used again.
const pattern *pattern_bind_wholes(bool within_cycle, const pattern *outer, build_function build,
                                   const void *data);

// Combines from 2 to MAX_ARGUMENTS patterns. Each value of the result is an opaque pointer to an
// array with one value from each, which is valid until the query is reset.
enum { MAX_ARGUMENTS = 4 };
const pattern *pattern_zip(structure how, size_t count, const pattern *const *items);

// Patterned arguments, at most MAX_ARGUMENTS: combined, then joined with JOIN_INNER. If all are
// literals, this is just what `build` gives.
const pattern *pattern_with_arguments(structure how, size_t count, const pattern *const *arguments,
                                      build_function build, const void *data);

// stepJoin: each cycle is a sequence of the inner patterns, weighted by their steps.
const pattern *pattern_step_join(const pattern *outer);

// ---- The same events for less work (share.c, cycle_cache.c) ----

// The same pattern, for use by several parents: it computes each answer only once in a question.
const pattern *pattern_share(const pattern *p);

// The same pattern, for a parent that must ask it for all events in each slice. If it is steady, it
// computes each cycle only once.
const pattern *pattern_cache_cycles(const pattern *p);

// ---- Controllers (state.c) ----

// Reads a control from the query's state, or plays `absent` if it is not there. `convert` changes a
// Value to the type that is needed, or returns false to drop it; NULL accepts any value.
typedef bool (*convert_function)(const void *data, value *item);
const pattern *pattern_state(symbol key, convert_function convert, const void *data,
                             const pattern *absent);
