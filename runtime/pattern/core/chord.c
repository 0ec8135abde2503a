// The node that plays chords. Its inputs are patterns of roots, of chord names and of modifiers.
// Each input is asked over the events of those before it, and each combination that overlaps in
// time gives one chord.
#include "runtime/pattern/chord.h"

#include <string.h>

#include "runtime/music/tables.h"
#include "runtime/pattern/build.h"
#include "runtime/pattern/node.h"
#include "runtime/pattern/step_limit.h"

enum { OCTAVE = 12 };

// Semitones above the root.
typedef struct {
  size_t count;
  const double *notes;
} intervals;

static double *notes_new(query *q, size_t count) {
  return arena_new(&q->arena, count * sizeof(double));
}

// `count` notes of the chord repeated in higher and higher octaves, after skipping some.
static intervals repeat_in_octaves(query *q, intervals old, size_t skipped, size_t count) {
  double *notes = notes_new(q, count);
  for (size_t i = 0; i < count; i++) {
    size_t octaves = (skipped + i) / old.count;
    notes[i] = old.notes[(skipped + i) % old.count] + OCTAVE * (double)octaves;
  }
  return (intervals){count, notes};
}

// Moves a note to the front, an octave down.
static void drop(double *notes, size_t index) {
  double dropped = notes[index] - OCTAVE;
  memmove(notes + 1, notes, index * sizeof *notes);
  notes[0] = dropped;
}

static intervals revoice(query *q, intervals old, const voicing *how) {
  size_t number = step_count((double)how->number);
  if (old.count == 0)
    return old;
  if (how->kind == VOICING_NOTES)
    return repeat_in_octaves(q, old, 0, number);
  if (how->kind == VOICING_INVERT)
    return repeat_in_octaves(q, old, number, old.count);
  double *notes = memcpy(notes_new(q, old.count), old.notes, old.count * sizeof *notes);
  if (how->kind == VOICING_DROP && number >= 1 && number <= old.count)
    drop(notes, old.count - number);
  for (size_t i = 0; how->kind == VOICING_OPEN && old.count > 2 && i < number; i++) {
    notes[0] -= OCTAVE;
    drop(notes + 1, 1);
  }
  return (intervals){old.count, notes};
}

// As in Tidal, note i gets position i of the list of the inputs' positions.
static void push_notes(query *q, const event *root, intervals chord) {
  value_kind kind = kind_of(root->value);
  double lowest = number_to_double(root->value);
  for (size_t i = 0; i < chord.count; i++) {
    event note = {root->whole, root->part, number_from_double(kind, lowest + chord.notes[i]),
                  positions_at(q, root->positions, i)};
    *query_push(q) = note;
  }
}

typedef struct {
  pattern base;
  size_t count;
  const pattern *const *inputs;
} chord_node;

// Pushes a chord for each combination of `so_far` with events of the inputs from `index` on.
static void ask_inputs(const chord_node *node, size_t index, query *q, const event *so_far,
                       intervals chord, want wanted) {
  if (index == node->count) {
    if (event_is_wanted(so_far, wanted))
      push_notes(q, so_far, chord);
    return;
  }
  size_t first = q->count;
  pattern_ask(node->inputs[index], q, &so_far->part, WANT_ALL);
  size_t last = q->count;
  for (size_t i = first; i < last; i++) {
    event input = q->events[i], combined = *so_far;
    if (!span_intersect(&combined.part, &input.part, &combined.part) ||
        !overlap_wholes(&combined, &input))
      continue;
    combined.positions = positions_join(q, input.positions, combined.positions);
    intervals next = chord;
    if (index == 0) {
      combined.value = input.value;
    } else if (index == 1) {
      const music_entry *named = input.value.opaque;
      next = (intervals){named->count, named->numbers};
    } else {
      next = revoice(q, chord, input.value.opaque);
    }
    ask_inputs(node, index + 1, q, &combined, next, wanted);
  }
  query_remove(q, first, last);
}

static void ask_chord(const pattern *self, query *q, const span *asked, want wanted) {
  for (cycle_walk walk = cycle_walk_over(asked); cycle_walk_next(&walk);) {
    event cycle = {.whole = span_of_cycle(walk.cycle), .part = walk.piece};
    ask_inputs((const chord_node *)self, 0, q, &cycle, (intervals){0}, wanted);
  }
}

const pattern *pattern_chord(size_t count, const pattern *const *inputs) {
  chord_node *node = node_new(sizeof *node, ask_chord);
  node_set_steps(&node->base, pattern_steps(inputs[0]));
  node->base.traits = TRAITS_ALL;
  node->base.is_steady = true;
  for (size_t i = 0; i < count; i++) {
    node->base.traits &= inputs[i]->traits | TRAIT_WITHIN_CYCLE;
    node->base.is_steady &= inputs[i]->is_steady;
  }
  node->count = count;
  node->inputs = inputs;
  return &node->base;
}
