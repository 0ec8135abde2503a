// The laws of patterns, and each short cut against the plain way, on seeded random graphs.
#include <stdlib.h>

#include "tests/unit/pattern_graphs.h"
#include "tests/unit/unit.h"

enum { TRIALS = 20000, DEPTH = 4 };

typedef struct {
  dice dice;
  int number;
  twins graph;
  span asked;
} trial;

// Mostly near time 0, but also where ticks, and then 64-bit fractions, run out.
static span roll_span(dice *d) {
  rational begin = rational_subtract(roll_fraction(d, 8), rational_whole(2));
  int64_t distance = roll(d, 24);
  if (distance < 3)
    begin = rational_add(begin, rational_whole(INT64_C(1) << (20 + 21 * distance)));
  if (distance == 3)
    begin = rational_add(begin, rational_from_double(1e-20));
  rational lengths[] = {rational_of(1, 32), roll_fraction(d, 1), roll_fraction(d, 3),
                        rational_whole(0)};
  return (span){begin, rational_add(begin, lengths[roll(d, d->is_tame ? 3 : 4)])};
}

static bool next_trial(trial *t) {
  t->dice.seed = (uint64_t)++t->number << 32;
  t->graph = roll_graph(&t->dice, 1 + t->number % DEPTH);
  t->asked = roll_span(&t->dice);
  return t->number <= TRIALS;
}

static query *ask(const pattern *p, span asked, want wanted) {
  query *q = query_new();
  q->keeps_positions = true;
  pattern_ask(p, q, &asked, wanted);
  query_drop_unwanted(q, 0, wanted);
  return q;
}

static int compare_spans(span a, span b) {
  int order = rational_compare(a.begin, b.begin);
  return order ? order : rational_compare(a.end, b.end);
}

static int by_whole_and_value(const void *left, const void *right) {
  const event *a = left, *b = right;
  int order = compare_spans(a->whole, b->whole);
  return order ? order : (int)(a->value.integer - b->value.integer);
}

static bool same_positions(const positions *a, const positions *b) {
  if (!a || !b || a->count != b->count)
    return a == b;
  for (size_t i = 0; i < a->count; i++)
    if (a->items[i]->begin_column != b->items[i]->begin_column)
      return false;
  return true;
}

static bool same_event(const event *a, const event *b) {
  return event_has_whole(a) == event_has_whole(b) &&
         compare_spans(event_whole_or_part(a), event_whole_or_part(b)) == 0 &&
         compare_spans(a->part, b->part) == 0 && value_identical(a->value, b->value) &&
         same_positions(a->positions, b->positions);
}

static void assert_same_events(const trial *t, const query *a, const query *b) {
  if (a->count != b->count)
    fail_msg("trial %d: %zu events against %zu", t->number, a->count, b->count);
  for (size_t i = 0; i < a->count; i++)
    if (!same_event(&a->events[i], &b->events[i]))
      fail_msg("trial %d: event %zu differs", t->number, i);
}

static void assert_plays_as_graph(const trial *t, const pattern *p) {
  assert_same_events(t, ask(p, t->asked, WANT_ALL), ask(t->graph.quick, t->asked, WANT_ALL));
}

static void short_cuts_change_nothing(void **state) {
  (void)state;
  size_t events = 0;
  for (trial t = {0}; next_trial(&t);) {
    assert_plays_as_graph(&t, t.graph.plain);
    events += ask(t.graph.quick, t.asked, WANT_ALL)->count;
  }
  assert_true(events > TRIALS);
}

static void wanting_less_only_filters(void **state) {
  (void)state;
  for (trial t = {0}; next_trial(&t);)
    for (want wanted = WANT_ONSETS; wanted <= WANT_ENDS && !span_is_instant(&t.asked); wanted++)
      assert_same_events(&t, ask(t.graph.quick, t.asked, wanted),
                         ask(hidden(t.graph.plain), t.asked, wanted));
}

static void traits_are_true(void **state) {
  (void)state;
  for (trial t = {0}; next_trial(&t);) {
    const query *q = ask(t.graph.quick, t.asked, WANT_ALL);
    for (size_t i = 0; i < q->count; i++) {
      const event *e = &q->events[i];
      assert_true(event_has_whole(e) || !(t.graph.quick->traits & TRAIT_DISCRETE));
      if (!(t.graph.quick->traits & TRAIT_WITHIN_CYCLE))
        continue;
      assert_int_equal(compare_spans(span_overlap(&e->part, &t.asked), e->part), 0);
      rational line = rational_add(rational_floor(event_whole_or_part(e).begin), rational_whole(1));
      assert_false(event_has_whole(e) && rational_less(line, e->whole.end));
    }
  }
}

// Cuts the events down to a span.
static query *cut_to(query *q, span inner) {
  size_t kept = 0;
  for (size_t i = 0; i < q->count; i++)
    if (span_intersect(&q->events[i].part, &inner, &q->events[i].part))
      q->events[kept++] = q->events[i];
  q->count = kept;
  return q;
}

static void steady_patterns_are(void **state) {
  (void)state;
  size_t steady = 0;
  for (trial t = {0}; next_trial(&t);) {
    if (!t.graph.quick->is_steady || span_is_instant(&t.asked))
      continue;
    span around = {rational_subtract(t.asked.begin, rational_of(roll(&t.dice, 8), 6)),
                   rational_add(t.asked.end, rational_of(roll(&t.dice, 8), 6))};
    query *q = ask(t.graph.quick, t.asked, WANT_ALL);
    assert_same_events(&t, q, cut_to(ask(t.graph.quick, around, WANT_ALL), t.asked));
    for (size_t i = 0; i < q->count; i++)
      assert_true(event_has_whole(&q->events[i]));
    steady++;
  }
  assert_true(steady > TRIALS / 10);
}

// One query goes through a run of slices, as the scheduler's does, and so keeps cycles in hand.
static void slices_in_a_row_play_as_each_alone(void **state) {
  (void)state;
  query *q = query_new();
  q->keeps_positions = true;
  for (trial t = {0}; next_trial(&t);) {
    const pattern *p = pattern_ahead(t.graph.quick);
    rational width = rational_of(1, 4 + roll(&t.dice, 12));
    span slice = {.end = t.asked.begin};
    for (int round = 0; round < 5; round++) {
      want wanted = (want)roll(&t.dice, 3);
      slice = (span){slice.end, rational_add(slice.end, width)};
      query_reset(q);
      pattern_ask(p, q, &slice, wanted);
      query_drop_unwanted(q, 0, wanted);
      assert_same_events(&t, q, ask(hidden(t.graph.plain), slice, wanted));
    }
  }
}

static void reversing_twice_only_cuts_at_cycles(void **state) {
  (void)state;
  for (trial t = {.dice.is_tame = true}; next_trial(&t);)
    assert_same_events(&t, ask(pattern_rev(pattern_rev(t.graph.quick)), t.asked, WANT_ALL),
                       ask(pattern_split(t.graph.quick), t.asked, WANT_ALL));
}

static void slowing_undoes_speeding(void **state) {
  (void)state;
  for (trial t = {0}; next_trial(&t);) {
    rational rate = roll_fraction(&t.dice, 7);
    const pattern *slowed = pattern_slow(rate, t.graph.quick);
    assert_plays_as_graph(&t, pattern_fast(rate, slowed));
    assert_plays_as_graph(&t, pattern_fast(rate, hidden(slowed)));
  }
}

static void sort_events(query *q) {
  if (q->count)
    qsort(q->events, q->count, sizeof(event), by_whole_and_value);
}

static void cutting_a_query_keeps_its_onsets(void **state) {
  (void)state;
  for (trial t = {.dice.is_tame = true}; next_trial(&t);) {
    rational cut = time_move(rational_of(1 + roll(&t.dice, 11), 12),
                             rational_subtract(t.asked.end, t.asked.begin), t.asked.begin);
    query *uncut = ask(t.graph.quick, t.asked, WANT_ONSETS);
    query *pieces = ask(t.graph.quick, (span){t.asked.begin, cut}, WANT_ONSETS);
    pattern_ask(t.graph.quick, pieces, &(span){cut, t.asked.end}, WANT_ONSETS);
    query_drop_unwanted(pieces, 0, WANT_ONSETS);
    sort_events(uncut);
    sort_events(pieces);
    assert_int_equal(uncut->count, pieces->count);
    for (size_t i = 0; i < uncut->count; i++)
      assert_int_equal(by_whole_and_value(&uncut->events[i], &pieces->events[i]), 0);
  }
}

static void a_shared_node_plays_as_its_child(void **state) {
  (void)state;
  query *q = query_new();
  q->keeps_positions = true;
  for (trial t = {0}; next_trial(&t);) {
    const pattern *shared = pattern_share(t.graph.quick);
    for (int round = 0; round < 6; round++) {
      want wanted = (want)roll(&t.dice, 3);
      q->count = 0;
      pattern_ask(shared, q, &t.asked, wanted);
      query_drop_unwanted(q, 0, wanted);
      assert_same_events(&t, q, ask(t.graph.quick, t.asked, wanted));
    }
    query_reset(q);
  }
}

// ---- What the short cuts save ----

static int calls;

static value count_samples(const void *data, rational time) {
  calls++;
  return sample_sixteenths(data, time);
}

static const pattern *count_builds(const void *data, const value *items) {
  calls++;
  return vary(data, items);
}

static const span one_cycle = {{.numerator = 0, .denominator = 1},
                               {.numerator = 1, .denominator = 1}};

static void nested_sharing_asks_once(void **state) {
  (void)state;
  const pattern *p = pattern_signal(count_samples, NULL);
  for (int level = 0; level < 12; level++) {
    p = pattern_share(p);
    p = pattern_overlay(p, p);
  }
  calls = 0;
  assert_int_equal(ask(p, one_cycle, WANT_ALL)->count, 1 << 12);
  assert_int_equal(calls, 1);
}

static void a_shared_node_follows_the_state(void **state) {
  (void)state;
  symbol key = symbol_of("x");
  const pattern *p = pattern_share(pattern_state(key, NULL, NULL, pattern_pure(from_int(1))));
  query *q = ask(p, one_cycle, WANT_ALL);
  q->state = controls_with(NULL, controls_empty(), key, from_int(2));
  pattern_ask(p, q, &one_cycle, WANT_ALL);
  assert_int_equal(q->events[0].value.integer, 1);
  assert_int_equal(q->events[1].value.integer, 2);
}

static void a_held_cycle_is_asked_once_and_follows_the_state(void **state) {
  (void)state;
  symbol key = symbol_of("x");
  const pattern *counted = pattern_segment(rational_whole(1), pattern_signal(count_samples, NULL));
  const pattern *p = pattern_ahead(pattern_combine(
      STRUCTURE_LEFT, mix, NULL, counted, pattern_state(key, NULL, NULL, pattern_silence())));
  query *q = query_new();
  calls = 0;
  for (int64_t slice = 0; slice < 32; slice++) {
    query_reset(q);
    if (slice % 16 == 0)
      q->state = controls_with(NULL, controls_empty(), key, from_int(slice));
    pattern_ask(p, q, &(span){rational_of(slice, 32), rational_of(slice + 1, 32)}, WANT_ALL);
    assert_int_equal(q->count, 1);
    assert_int_equal(q->events[0].value.integer, slice / 16 * 16);
  }
  assert_int_equal(calls, 4); // for each state, its first slice and then the cycle
}

static value count_doublings(const function *self, value *arguments) {
  (void)self;
  calls++;
  return from_int(2 * arguments[0].integer);
}

static void a_mapped_function_sees_each_value_once(void **state) {
  (void)state;
  static const function doubling = {count_doublings, 1};
  const int64_t counts[] = {5, 1000}; // the second is more than it keeps
  for (size_t i = 0; i < 2; i++) {
    calls = 0;
    const query *q = ask(pattern_fmap(from_function(&doubling), pattern_count_cycles(counts[i])),
                         span_scale(&one_cycle, rational_whole(2000)), WANT_ALL);
    assert_int_equal(q->count, 2000);
    for (int64_t cycle = 0; cycle < 2000; cycle++)
      assert_int_equal(q->events[cycle].value.integer, 2 * (cycle % counts[i]));
    assert_true(i > 0 || calls == 5);
  }
}

static void an_argument_builds_once_for_each_value(void **state) {
  (void)state;
  const pattern *values[] = {pattern_pure(from_int(1)), pattern_pure(from_int(2))};
  const pattern *argument = pattern_cat(2, values);
  calls = 0;
  ask(pattern_with_arguments(STRUCTURE_BOTH, 1, &argument, count_builds, values[0]),
      span_scale(&one_cycle, rational_whole(100)), WANT_ALL);
  assert_int_equal(calls, 2);
}

static void a_fragment_leaves_the_right_side_unasked(void **state) {
  (void)state;
  const pattern *p = pattern_combine(STRUCTURE_LEFT, mix, NULL, hidden(pattern_pure(from_int(1))),
                                     pattern_signal(count_samples, NULL));
  calls = 0;
  ask(p, (span){rational_of(1, 2), rational_whole(1)}, WANT_ONSETS);
  assert_int_equal(calls, 0);
}

static atomic_bool saw_wrong_value;

// More values than an argument keeps, so that each thread replaces what the other is reading.
static void *ask_changing_argument(void *p) {
  query *q = query_new();
  for (int64_t cycle = 0; cycle < 20000; cycle++) {
    span asked = span_shift(&one_cycle, rational_whole(cycle));
    pattern_ask(p, q, &asked, WANT_ONSETS);
    if (q->count != 1 || q->events[0].value.integer != cycle % 100)
      atomic_store(&saw_wrong_value, true);
    query_reset(q);
  }
  return NULL;
}

static value sample_cycle(const void *data, rational time) {
  (void)data;
  return from_int(rational_to_int(time) % 100);
}

static const pattern *build_pure(const void *data, const value *items) {
  (void)data;
  return pattern_pure(items[0]);
}

static void two_threads_may_ask_one_argument(void **state) {
  (void)state;
  void *p = (void *)pattern_bind(JOIN_INNER, pattern_signal(sample_cycle, NULL), build_pure, NULL);
  pthread_t other;
  assert_true(heap_start_thread(&other, ask_changing_argument, p));
  ask_changing_argument(p);
  heap_join_thread(other);
  assert_false(saw_wrong_value);
}

// ---- Limits ----

static void ask_one_cycle(void *p) { ask(p, one_cycle, WANT_ALL); }

static void huge_patterns_meet_the_guard(void **state) {
  (void)state;
  const pattern *one = pattern_pure(from_int(1)), *none = pattern_silence();
  const pattern *rests = pattern_sequence(2, (rational[]){one_cycle.end, one_cycle.end},
                                          (const pattern *[]){none, none});
  const pattern *dense[] = {one, rests, pattern_rev(none), pattern_repeat_cycles(2, none)};
  const guard_limits limits = {.seconds = 0.05, .memory = 16 << 20};
  for (size_t i = 0; i < sizeof dense / sizeof(const pattern *); i++) {
    for (double rate = 1e9; rate < 1e40; rate *= 1e21) { // NOLINT: two exact rounds
      failure failed;
      const pattern *p = pattern_fast(rational_from_double(rate), dense[i]);
      assert_false(guard_run(&limits, ask_one_cycle, (void *)p, &failed));
      assert_int_equal(failed.kind, FAILURE_LIMIT);
    }
  }
}

static void flood(void *q) {
  pattern_ask(pattern_fast(rational_whole(1000000), pattern_pure(from_int(1))), q, &one_cycle,
              WANT_ALL);
}

static void a_query_may_limit_its_stack(void **state) {
  (void)state;
  query *q = query_new();
  q->most_events = 1000;
  q->too_many = "too many";
  failure failed;
  assert_false(guard_run(NULL, flood, q, &failed));
  assert_string_equal(failed.message, "too many");
  assert_in_range(q->count, 1000, 2000);
}

static void resetting_drops_an_oversized_stack(void **state) {
  (void)state;
  query *q =
      ask(pattern_fast(rational_whole(50000), pattern_pure(from_int(1))), one_cycle, WANT_ALL);
  query_reset(q);
  assert_true(q->capacity < 50000);
}

int main(void) {
  heap_start();
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(short_cuts_change_nothing),
      cmocka_unit_test(wanting_less_only_filters),
      cmocka_unit_test(traits_are_true),
      cmocka_unit_test(steady_patterns_are),
      cmocka_unit_test(slices_in_a_row_play_as_each_alone),
      cmocka_unit_test(a_held_cycle_is_asked_once_and_follows_the_state),
      cmocka_unit_test(a_mapped_function_sees_each_value_once),
      cmocka_unit_test(reversing_twice_only_cuts_at_cycles),
      cmocka_unit_test(slowing_undoes_speeding),
      cmocka_unit_test(cutting_a_query_keeps_its_onsets),
      cmocka_unit_test(a_shared_node_plays_as_its_child),
      cmocka_unit_test(nested_sharing_asks_once),
      cmocka_unit_test(a_shared_node_follows_the_state),
      cmocka_unit_test(an_argument_builds_once_for_each_value),
      cmocka_unit_test(a_fragment_leaves_the_right_side_unasked),
      cmocka_unit_test(two_threads_may_ask_one_argument),
      cmocka_unit_test(huge_patterns_meet_the_guard),
      cmocka_unit_test(a_query_may_limit_its_stack),
      cmocka_unit_test(resetting_drops_an_oversized_stack),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
