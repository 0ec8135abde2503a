// Spreading chords out in time. A chord is the events that have the same whole.
//
// `arpWith` arranges each chord with a function of the user's. Most such functions, like `reverse`,
// only reorder a list and never look inside its items, so their result depends only on the number
// of notes. To find that out, the function is first tried on events whose fields fail when they are
// read. If it returns some of those same events, their order is cached and it is not called again.
#include <string.h>

#include "runtime/base/nearest.h"
#include "runtime/pattern/cache.h"
#include "runtime/pattern/node.h"
#include "runtime/pattern/order.h"
#include "runtime/pattern/records.h"
#include "runtime/pattern/transform.h"
#include "runtime/value/buffer.h"

// One pass through a chord.
typedef enum { PASS_UP, PASS_DOWN, PASS_INWARD, PASS_OUTWARD, PASS_PINKY, PASS_THUMB } pass;

typedef struct {
  const char *name;
  pass pass;
  bool returns;     // the pass is then played backwards,
  bool skips_turn;  // without repeating the note that it ended on,
  bool skips_start; // and without the note that it started on
} arpeggio_mode;

static const arpeggio_mode modes[] = {
    {"up", PASS_UP, false, false, false},
    {"down", PASS_DOWN, false, false, false},
    {"updown", PASS_UP, true, true, true},
    {"downup", PASS_DOWN, true, true, true},
    {"up&down", PASS_UP, true, false, false},
    {"down&up", PASS_DOWN, true, false, false},
    {"converge", PASS_INWARD, false, false, false},
    {"diverge", PASS_OUTWARD, false, false, false},
    {"disconverge", PASS_INWARD, true, true, false},
    {"pinkyup", PASS_PINKY, false, false, false},
    {"pinkyupdown", PASS_PINKY, true, true, true},
    {"thumbup", PASS_THUMB, false, false, false},
    {"thumbupdown", PASS_THUMB, true, true, true},
};

const char *arpeggio_mode_name(size_t index) {
  return index < sizeof modes / sizeof modes[0] ? modes[index].name : NULL;
}

static const arpeggio_mode *find_mode(const char *name) {
  nearest search = {.wanted = name};
  for (size_t i = 0; arpeggio_mode_name(i); i++)
    if (strcmp(modes[i].name, name) == 0)
      return &modes[i];
  for (size_t i = 0; arpeggio_mode_name(i); i++)
    nearest_offer(&search, modes[i].name);
  log_warning_once("`arp` has no mode \"%s\", so it goes up%s", name,
                   search.best ? string_format("; did you mean \"%s\"?", search.best) : "");
  return &modes[0];
}

static int64_t note_in_pass(pass which, int64_t step, int64_t notes) {
  switch (which) {
  case PASS_UP:
    break;
  case PASS_DOWN:
    return notes - 1 - step;
  case PASS_INWARD:
    return step % 2 ? notes - 1 - step / 2 : step / 2;
  case PASS_OUTWARD:
    return note_in_pass(PASS_INWARD, notes - 1 - step, notes);
  case PASS_PINKY:
    return step % 2 ? notes - 1 : step / 2;
  case PASS_THUMB:
    return step % 2 ? step / 2 + 1 : 0;
  }
  return step;
}

typedef struct spreader spreader;

struct spreader {
  pattern base;
  // Pushes what becomes of the chord of `notes` events that starts at `first`.
  void (*spread)(const spreader *self, query *q, size_t first, int64_t notes, want wanted);
  const arpeggio_mode *mode;
  rational fraction;
  value arrange;
  result_cache *orders; // of `arrange`: from a number of notes to a note_order, or NULL
  const pattern *child;
};

static void push_note(query *q, size_t index, span whole, want wanted) {
  guard_step();
  event note = q->events[index];
  note.whole = whole;
  if (span_intersect(&whole, &note.part, &note.part) && event_is_wanted(&note, wanted))
    *query_push(q) = note;
}

typedef int64_t note_function(const void *data, int64_t step, int64_t notes);

// Divides the chord's whole into equal steps, and plays the note that `note_at` gives for each.
static inline void spread_steps(query *q, size_t first, int64_t notes, int64_t steps,
                                note_function *note_at, const void *data, want wanted) {
  if (steps < 1 || !event_has_whole(&q->events[first]))
    return;
  rational length = rational_multiply(span_length(&q->events[first].whole), rational_of(1, steps));
  // Only the steps that the notes' parts touch are visited.
  span covered = q->events[first].part;
  for (const event *note = q->events + first + 1; note < q->events + first + notes; note++)
    covered = span_hull(&covered, &note->part);
  rational begin = q->events[first].whole.begin;
  int64_t step = first_piece_touched(begin, length, steps, covered.begin);
  span whole = {.end = time_move(rational_whole(step), length, begin)};
  for (; step < steps && (!rational_less(covered.end, whole.end) || rational_sign(length) < 0);
       step++) {
    whole = (span){whole.end, rational_add(whole.end, length)};
    push_note(q, first + (size_t)note_at(data, step, notes), whole, wanted);
  }
}

static int64_t pass_length(const arpeggio_mode *mode, int64_t notes) {
  return mode->pass >= PASS_PINKY ? 2 * (notes - 1) : notes;
}

static int64_t note_in_mode(const void *data, int64_t step, int64_t notes) {
  const arpeggio_mode *mode = data;
  int64_t out = pass_length(mode, notes);
  return note_in_pass(mode->pass, step < out ? step : 2 * out - 1 - mode->skips_turn - step, notes);
}

static void spread_arpeggio(const spreader *self, query *q, size_t first, int64_t notes,
                            want wanted) {
  const arpeggio_mode *mode = self->mode;
  int64_t out = pass_length(mode, notes);
  int64_t steps = mode->returns ? 2 * out - mode->skips_turn - mode->skips_start : out;
  spread_steps(q, first, notes, steps, note_in_mode, mode, wanted);
}

static void spread_roll(const spreader *self, query *q, size_t first, int64_t notes, want wanted) {
  if (!event_has_whole(&q->events[first])) {
    for (size_t i = first; i < first + (size_t)notes; i++) {
      event signal = q->events[i];
      *query_push(q) = signal;
    }
    return;
  }
  int direction = rational_sign(self->fraction);
  rational delay =
      rational_multiply(rational_multiply(span_length(&q->events[first].whole), self->fraction),
                        rational_of(direction, notes));
  span whole = q->events[first].whole;
  for (int64_t step = 0; step < notes; step++) {
    push_note(q, first + (size_t)(direction > 0 ? step : notes - 1 - step), whole, wanted);
    whole.begin = rational_add(whole.begin, delay);
  }
}

typedef struct {
  value arrange;
  int64_t notes;
  size_t count;
  int64_t *indices; // of the note for each step
} note_order;

static value refuse_to_be_read(const function *self, value *no_arguments) {
  (void)self, (void)no_arguments;
  guard_fail("the function reads the notes");
}

// Fails the guard unless the function only reorders. Each trial event has its index in a hidden
// field, after those that the language sees.
static void try_reordering(void *data) {
  static const function unreadable = {refuse_to_be_read, 0};
  static const constructor trial_event = {"Event", 0, EVENT_FIELD_COUNT};
  note_order *order = data;
  value chord = list_empty(), field = value_suspend(&unreadable);
  for (int64_t i = order->notes; i-- > 0;) {
    datum *note = heap_new(sizeof *note + (EVENT_FIELD_COUNT + 1) * sizeof(value));
    note->constructor = &trial_event;
    for (int k = 0; k < EVENT_FIELD_COUNT; k++)
      note->fields[k] = field;
    note->fields[EVENT_FIELD_COUNT] = from_int(i);
    chord = list_prepend(from_data(note), chord);
  }
  for (value arranged = apply1(order->arrange, chord), note; list_next(&arranged, &note);) {
    if (to_data(note)->constructor != &trial_event)
      guard_fail("the function makes new notes");
    HEAP_PUSH(order->indices, order->count, to_data(note)->fields[EVENT_FIELD_COUNT].integer);
  }
}

static value find_order(const void *arrange, const value *notes) {
  note_order order = {*(const value *)arrange, notes->integer};
  bool only_reorders = guard_run(NULL, try_reordering, &order, &(failure){0});
  return from_opaque(only_reorders ? heap_copy(&order, sizeof order) : NULL);
}

static int64_t note_in_order(const void *order, int64_t step, int64_t notes) {
  (void)notes;
  return ((const note_order *)order)->indices[step];
}

static void spread_arranged(const spreader *self, query *q, size_t first, int64_t notes,
                            want wanted) {
  const note_order *order = result_cache_get_one(self->orders, NULL, from_int(notes)).opaque;
  if (order) {
    spread_steps(q, first, notes, (int64_t)order->count, note_in_order, order, wanted);
    return;
  }
  value chord = from_events(q->events + first, (size_t)notes);
  size_t arranged = q->count;
  push_events(q, apply1(self->arrange, chord));
  size_t end = q->count;
  for (size_t i = arranged; i < end; i++) {
    const event *note = &q->events[i];
    if (!event_has_whole(note))
      continue;
    rational length =
        rational_multiply(span_length(&note->whole), rational_of(1, (int64_t)(end - arranged)));
    rational begin = time_move(rational_whole((int64_t)(i - arranged)), length, note->whole.begin);
    push_note(q, i, (span){begin, rational_add(begin, length)}, wanted);
  }
  query_remove(q, arranged, end);
}

static void spread_chords(const spreader *node, query *q, const span *asked, want wanted) {
  size_t first = q->count;
  if (node->spread == spread_arranged) // its function may look at them
    pattern_ask_with_positions(node->child, q, asked);
  else
    pattern_ask(node->child, q, asked, WANT_ALL);
  query_sort(q, first, event_compare_wholes);
  size_t end = q->count;
  for (size_t chord = first, next = first; chord < end; chord = next) {
    do
      next++;
    while (next < end && event_compare_wholes(&q->events[chord], &q->events[next]) == 0);
    node->spread(node, q, chord, (int64_t)(next - chord), wanted);
  }
  query_remove(q, first, end);
}

// It asks for one cycle at a time. Otherwise a long note, which arrives cut at a cycle boundary,
// would count as two notes.
static void ask_chords(const pattern *self, query *q, const span *asked, want wanted) {
  for (cycle_walk walk = cycle_walk_over(asked); cycle_walk_next(&walk);)
    spread_chords((const spreader *)self, q, &walk.piece, wanted);
}

static spreader *spreader_new(const pattern *p) {
  spreader *node = node_like(p, sizeof *node, ask_chords);
  node->child = pattern_cache_cycles(p);
  return node;
}

const pattern *pattern_arpeggio(const char *mode, const pattern *p) {
  spreader *node = spreader_new(p);
  node->spread = spread_arpeggio;
  node->mode = find_mode(mode);
  return &node->base;
}

const pattern *pattern_arpeggio_with(value arrange, const pattern *p) {
  spreader *node = spreader_new(p);
  node->base.traits = TRAIT_DISCRETE; // the function may move events anywhere
  node->spread = spread_arranged;
  node->arrange = arrange;
  node->orders = result_cache_new(find_order, heap_copy(&arrange, sizeof arrange), 1, true);
  return &node->base;
}

const pattern *pattern_roll(rational fraction, const pattern *p) {
  if (rational_sign(fraction) == 0)
    return p;
  spreader *node = spreader_new(p);
  node->spread = spread_roll;
  node->fraction = fraction;
  return &node->base;
}
