// From mini-notation's tree to a pattern: settles which step each operator applies to.
//
// In Tidal's dialect, a step may be followed by `?`, then `*` or `/`, then Euclidean brackets, then
// `?` again: each at most once, in that order, and with no spaces. In a pattern of numbers, a plain
// step (see `item.plain`) may have this series twice, with a chord between. A modifier that no step
// takes applies to the sequence that it ends, or is an error.
#include "lang/notation/operators.h"
#include "runtime/pattern/build.h"
#include "runtime/pattern/chord.h"
#include "runtime/pattern/step_limit.h"
#include "runtime/value/heap.h"

typedef struct {
  const notation_string *string;
  bool chained;
  int64_t random_count; // how many `?` and `|` have ended so far
} binder;

// A place in a layer's items.
typedef struct {
  binder *binder;
  const item *at;
  word_kind words;
  bool once;     // inside a plain group, where a step has only one series of modifiers
  bool counting; // among a polymeter's counts, which end at a rest
} cursor;

// A pattern, and the total weight of its steps.
typedef struct {
  const pattern *pattern;
  rational size;
} sequence;

// A step, or with no pattern the end of a foot.
typedef struct {
  const pattern *pattern;
  rational weight, times;
} run;

static sequence read_sequence(cursor *c);
static const pattern *read_step(cursor *c);

static const item *take(cursor *c, item_kind kind) {
  const item *next = c->at;
  if (!next || next->kind != kind)
    return NULL;
  c->at = next->next;
  return next;
}

static bool touches(const cursor *c) { return c->at && !c->at->spaced; }

static _Noreturn void fail_at(const cursor *c, const item *at, const char *problem,
                              const char *hint) {
  notation_fail(c->binder->string, at, "", problem, hint);
}

static void expect_end(const cursor *c) {
  if (c->at && c->at->kind == ITEM_COUNTS)
    fail_at(
        c, c->at, " goes straight after a `}`, or inside a fraction",
        "\"{bd sn cp}%4\" plays 4 steps a cycle, and \"bd*3%2\" is one and a half times as fast");
  if (c->at)
    fail_at(c, c->at, " needs a step before it",
            c->at->kind == ITEM_EUCLID ? "\"bd(3,8)\" plays 3 beats in 8 steps"
                                       : "it changes the step that it follows, as in \"bd*2 sn!\"");
}

// Runs `read` on the items ahead as words of another type.
static const pattern *read_as(cursor *c, word_kind words, const pattern *(*read)(cursor *)) {
  cursor operand = {.binder = c->binder, .at = c->at, .words = words};
  const pattern *p = read(&operand);
  c->at = operand.at;
  return p;
}

static sequence read_whole_layer(cursor c, const item *layer) {
  c.at = layer->first;
  sequence read = read_sequence(&c);
  expect_end(&c);
  return read;
}

// ---- Modifiers. Each leaves the pattern as it is, unless its operator is next ----

// Each random choice in a string samples `rand` at its own time offset, so that they differ.
static rational next_random_offset(cursor *c) {
  return rational_of(c->binder->random_count++, 10000);
}

static const pattern *modify_chance(cursor *c, const pattern *p) {
  const item *mark = take(c, ITEM_DEGRADE);
  if (!mark)
    return p;
  return pattern_degrade(rational_to_double(to_rational(mark->value)), false, next_random_offset(c),
                         p);
}

static const pattern *read_rate(cursor *c);

static const pattern *modify_speed(cursor *c, const pattern *p) {
  bool slower = take(c, ITEM_SLOW) != NULL;
  if (!slower && !take(c, ITEM_FAST))
    return p;
  return notation_speed(read_as(c, WORDS_RATIONAL, read_rate), rational_whole(1), slower, p);
}

static const pattern *modify_rhythm(cursor *c, const pattern *p) {
  const item *brackets = take(c, ITEM_EUCLID);
  if (!brackets)
    return p;
  const pattern *numbers[3] = {NULL, NULL, pattern_pure(from_int(0))}, **next = numbers;
  for (const item *layer = brackets->first; layer; layer = layer->next)
    *next++ = notation_argument(
        read_whole_layer((cursor){.binder = c->binder, .words = WORDS_INT}, layer).pattern);
  return pattern_euclid_rotated(numbers, c->words == WORDS_BOOL, p);
}

// One series of modifiers. A group cannot have the first, nor a control the first two.
static const pattern *modify_in_order(cursor *c, item_kind step, const pattern *p) {
  if (step <= ITEM_REST && touches(c))
    p = modify_chance(c, p);
  if (step != ITEM_CONTROL && touches(c))
    p = modify_speed(c, p);
  if (touches(c))
    p = modify_rhythm(c, p);
  return touches(c) ? modify_chance(c, p) : p;
}

static const pattern *modify_chord(cursor *c, const pattern *root) {
  const pattern **pieces = NULL;
  size_t count = 0;
  HEAP_PUSH(pieces, count, root);
  do {
    const item *quote = take(c, ITEM_CHORD);
    word_kind words = count == 1 ? WORDS_CHORD : WORDS_VOICING;
    if (c->at->words != words)
      fail_at(c, quote, " cannot follow the modifiers before it",
              "write the whole chord first: \"c'maj'i*2\"");
    const pattern *piece = read_as(c, words, read_step);
    HEAP_PUSH(pieces, count, piece);
  } while (touches(c) && c->at->kind == ITEM_CHORD);
  return pattern_chord(count, pieces);
}

// ---- Groups ----

static const pattern *read_single(cursor *c);

static const pattern *read_counts(cursor *c) {
  c->counting = !c->binder->chained;
  return c->binder->chained ? read_single(c) : read_sequence(c).pattern;
}

static size_t count_layers(const item *group) {
  size_t count = 0;
  for (const item *layer = group->first; layer; layer = layer->next)
    count++;
  return count;
}

// `c` is just past the group, where a polymeter's counts stand.
static const pattern *read_meter(cursor *c, const item *group) {
  size_t count = count_layers(group), i = 0;
  sequence *layers = heap_new_array(count, sizeof *layers);
  for (const item *layer = group->first; layer; layer = layer->next)
    layers[i++] = read_whole_layer(*c, layer);
  bool is_polymeter = group->kind == ITEM_POLYMETER;
  const item *percent = is_polymeter ? take(c, ITEM_COUNTS) : NULL;
  if (percent && c->binder->chained && !item_is_step(c->at))
    fail_at(c, percent, " needs a number after it", "\"{bd sn cp}%4\" plays 4 steps a cycle");
  const pattern *rates =
      percent ? read_as(c, WORDS_RATIONAL, read_counts)
              : pattern_pure(from_rational(is_polymeter ? layers[0].size : rational_whole(1)));
  const pattern **played = heap_new_array(count, sizeof(const pattern *));
  for (i = 0; i < count; i++)
    played[i] = notation_speed(rates, layers[i].size, false, layers[i].pattern);
  return pattern_stack(count, played);
}

static const pattern *read_brackets(cursor inside, const item *group) {
  size_t count = count_layers(group), i = 0;
  const pattern **layers = heap_new_array(count, sizeof(const pattern *));
  for (const item *layer = group->first; layer->next; layer = layer->next)
    layers[i++] = read_whole_layer(inside, layer).pattern;
  inside.at = group->last->first;
  layers[i] = read_sequence(&inside).pattern;
  const pattern *p = group->kind == ITEM_CHOICE
                         ? pattern_choice(count, layers, next_random_offset(&inside))
                     : count > 1 ? pattern_stack(count, layers)
                                 : layers[0];
  if (!inside.binder->chained)
    p = modify_speed(&inside, p);
  expect_end(&inside);
  return p;
}

// ---- Steps ----

// A word or a group, without its modifiers.
static const pattern *read_single(cursor *c) {
  guard_descend();
  const item *step = c->at;
  c->at = step->next;
  switch (step->kind) {
  case ITEM_WORD:
    return pattern_atom(step->value, step->position);
  case ITEM_REST:
    return pattern_silence();
  case ITEM_CONTROL:
    return notation_control(step->value.text, c->words);
  case ITEM_STACK:
  case ITEM_CHOICE:
    return read_brackets(*c, step);
  default:
    return read_meter(c, step);
  }
}

// A group that gives rates takes the next `*` or `/` for itself.
static const pattern *read_rate(cursor *c) {
  bool is_group = c->at->kind >= ITEM_STACK;
  const pattern *rates = read_single(c);
  return is_group && touches(c) ? modify_speed(c, rates) : rates;
}

static const pattern *read_with_modifiers(cursor *c) {
  item_kind kind = c->at->kind;
  return modify_in_order(c, kind, read_single(c));
}

typedef struct {
  cursor cursor;
  const pattern *read;
} attempt;

static void attempt_plain(void *data) {
  attempt *trial = data;
  trial->read = read_with_modifiers(&trial->cursor);
}

// A step with its first series of modifiers; NULL if it is not a plain step.
static const pattern *read_plain(cursor *c) {
  if (c->binder->chained || c->at->kind == ITEM_WORD)
    return read_with_modifiers(c);
  attempt trial = {*c, NULL};
  trial.cursor.once = true;
  int64_t random_count = c->binder->random_count;
  failure ignored;
  if (guard_run(NULL, attempt_plain, &trial, &ignored))
    c->at = trial.cursor.at;
  else
    c->binder->random_count = random_count;
  return trial.read;
}

static bool starts_step(const cursor *c) {
  if (!c->at || c->at->words != c->words || (c->counting && c->at->kind == ITEM_REST))
    return false;
  return item_is_step(c->at) || c->at->kind == ITEM_CHORD;
}

static const pattern *read_step(cursor *c) {
  if (!words_take_chords(c->words) || c->once)
    return read_with_modifiers(c);
  const pattern *p = NULL;
  if (c->at->kind == ITEM_CHORD) {
    value zero = number_from_rational(words_number_kind(c->words), rational_whole(0));
    return modify_in_order(c, ITEM_WORD, modify_chord(c, pattern_pure(zero)));
  }
  if (c->at->plain || c->binder->chained)
    p = read_plain(c);
  if (!p)
    return read_with_modifiers(c);
  if (touches(c) && c->at->kind == ITEM_CHORD)
    p = modify_chord(c, p);
  return modify_in_order(c, ITEM_WORD, p);
}

// ---- Sequences ----

// Each `!n` or `@n` in a row adds n - 1.
static rational add_marks(cursor *c, item_kind kind, rational total) {
  for (const item *mark; (mark = take(c, kind));)
    total = rational_add(total, rational_subtract(to_rational(mark->value), rational_whole(1)));
  return total;
}

// A range, weights or repeats: Tidal takes one of the three.
static void extend_run(cursor *c, run *step) {
  const item *dots = take(c, ITEM_RANGE);
  if (dots && !starts_step(c))
    fail_at(c, dots, " needs the end of the range after it", "\"0 .. 3\" is \"0 1 2 3\"");
  if (dots)
    step->pattern = notation_range(step->pattern, read_step(c));
  else if (c->at && c->at->kind == ITEM_WEIGHT)
    step->weight = add_marks(c, ITEM_WEIGHT, step->weight);
  else
    step->times = add_marks(c, ITEM_REPEAT, step->times);
}

static run read_run(cursor *c) {
  run step = {read_step(c), rational_whole(1), rational_whole(1)};
  extend_run(c, &step);
  for (const item *before = NULL; c->binder->chained && c->at != before;) {
    before = c->at;
    step.pattern = modify_rhythm(c, modify_speed(c, modify_chance(c, step.pattern)));
    extend_run(c, &step);
  }
  return step;
}

static size_t times_of(const run *step) { return step_count(rational_to_double(step->times)); }

static sequence join_runs(size_t run_count, const run *runs) {
  size_t count = 0;
  for (size_t i = 0; i < run_count; i++)
    count = step_count((double)(count + times_of(&runs[i])));
  if (run_count == 1 && count == 1)
    return (sequence){runs[0].pattern, runs[0].weight};
  rational *weights = heap_new_array(count, sizeof *weights), size = rational_whole(0);
  const pattern **steps = heap_new_array(count, sizeof(const pattern *));
  for (size_t i = 0, filled = 0; i < run_count; i++)
    for (size_t end = filled + times_of(&runs[i]); filled < end; filled++) {
      guard_step();
      weights[filled] = runs[i].weight;
      steps[filled] = runs[i].pattern;
      size = rational_add(size, runs[i].weight);
    }
  return (sequence){pattern_sequence(count, weights, steps), size};
}

static sequence join_feet(const cursor *c, const item *dot, size_t count, const run *runs) {
  run *feet = NULL;
  size_t foot_count = 0;
  for (size_t begin = 0, end = 0; begin < count; begin = ++end) {
    while (end < count && runs[end].pattern)
      end++;
    run foot = {join_runs(end - begin, runs + begin).pattern, rational_whole(1), rational_whole(1)};
    HEAP_PUSH(feet, foot_count, foot);
  }
  if (foot_count == 1)
    fail_at(c, dot, " needs steps after it",
            "a dot stands between groups: \"bd sn . hh hh hh\" is \"[bd sn] [hh hh hh]\"");
  return join_runs(foot_count, feet);
}

static sequence read_sequence(cursor *c) {
  run *runs = NULL;
  size_t count = 0;
  const item *dot = NULL;
  while (c->at) {
    if (starts_step(c)) {
      run step = read_run(c);
      HEAP_PUSH(runs, count, step);
    } else if (c->at->kind == ITEM_FOOT || c->at->kind == ITEM_RANGE) {
      dot = take(c, c->at->kind);
      for (uint32_t i = dot->begin; i < dot->end; i++)
        HEAP_PUSH(runs, count, (run){0});
    } else {
      break;
    }
  }
  sequence read = dot ? join_feet(c, dot, count, runs) : join_runs(count, runs);
  if (c->at && c->at->kind == ITEM_DEGRADE && !c->binder->chained)
    read = (sequence){modify_chance(c, read.pattern), rational_whole(1)};
  return read;
}

const pattern *notation_bind(const notation_string *string, const item *tree, dialect rules) {
  binder state = {.string = string, .chained = rules == DIALECT_CHAINED};
  return read_brackets((cursor){.binder = &state, .words = tree->words}, tree);
}
