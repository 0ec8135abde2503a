// The node that plays chords.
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
} shape;

static double *notes_new(query *q, size_t count) {
  return arena_new(&q->arena, count * sizeof(double));
}

// `count` notes of the shape repeated in ever higher octaves, after skipping some.
static shape climb(query *q, shape old, size_t skipped, size_t count) {
  double *notes = notes_new(q, count);
  for (size_t i = 0; i < count; i++) {
    size_t octaves = (skipped + i) / old.count;
    notes[i] = old.notes[(skipped + i) % old.count] + OCTAVE * (double)octaves;
  }
  return (shape){count, notes};
}

// Moves a note to the front, an octave down.
static void drop(double *notes, size_t index) {
  double dropped = notes[index] - OCTAVE;
  memmove(notes + 1, notes, index * sizeof *notes);
  notes[0] = dropped;
}

static shape revoice(query *q, shape old, const voicing *how) {
  size_t number = step_count((double)how->number);
  if (old.count == 0)
    return old;
  if (how->kind == VOICING_NOTES)
    return climb(q, old, 0, number);
  if (how->kind == VOICING_INVERT)
    return climb(q, old, number, old.count);
  double *notes = memcpy(notes_new(q, old.count), old.notes, old.count * sizeof *notes);
  if (how->kind == VOICING_DROP && number >= 1 && number <= old.count)
    drop(notes, old.count - number);
  for (size_t i = 0; how->kind == VOICING_OPEN && old.count > 2 && i < number; i++) {
    notes[0] -= OCTAVE;
    drop(notes + 1, 1);
  }
  return (shape){old.count, notes};
}

// As in Tidal, the positions of the chord's pieces are dealt out to its notes, one each.
static void push_notes(query *q, const event *root, shape chord) {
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
  const pattern *const *pieces;
} chord_node;

// Pushes the notes of each way in which the pieces from `index` on meet what has been found so far.
static void ask_pieces(const chord_node *node, size_t index, query *q, const event *so_far,
                       shape chord, want wanted) {
  if (index == node->count) {
    if (event_is_wanted(so_far, wanted))
      push_notes(q, so_far, chord);
    return;
  }
  size_t first = q->count;
  pattern_ask(node->pieces[index], q, &so_far->part, WANT_ALL);
  size_t last = q->count;
  for (size_t i = first; i < last; i++) {
    event piece = q->events[i], met = *so_far;
    if (!span_intersect(&met.part, &piece.part, &met.part) || !overlap_wholes(&met, &piece))
      continue;
    met.positions = positions_join(q, piece.positions, met.positions);
    shape next = chord;
    if (index == 0) {
      met.value = piece.value;
    } else if (index == 1) {
      const music_entry *named = piece.value.opaque;
      next = (shape){named->count, named->numbers};
    } else {
      next = revoice(q, chord, piece.value.opaque);
    }
    ask_pieces(node, index + 1, q, &met, next, wanted);
  }
  query_remove(q, first, last);
}

static void ask_chord(const pattern *self, query *q, const span *asked, want wanted) {
  for (cycle_walk walk = cycle_walk_over(asked); cycle_walk_next(&walk);) {
    event cycle = {.whole = span_of_cycle(walk.cycle), .part = walk.piece};
    ask_pieces((const chord_node *)self, 0, q, &cycle, (shape){0}, wanted);
  }
}

const pattern *pattern_chord(size_t count, const pattern *const *pieces) {
  chord_node *node = node_new(sizeof *node, ask_chord);
  node_set_steps(&node->base, pattern_steps(pieces[0]));
  node->base.traits = TRAITS_ALL;
  node->base.is_steady = true;
  for (size_t i = 0; i < count; i++) {
    node->base.traits &= pieces[i]->traits | TRAIT_WITHIN_CYCLE;
    node->base.is_steady &= pieces[i]->is_steady;
  }
  node->count = count;
  node->pieces = pieces;
  return &node->base;
}
