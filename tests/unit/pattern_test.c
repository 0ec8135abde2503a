// The laws of patterns, and each fast path against the plain way, on seeded random graphs.
#include <stdlib.h>

#include "runtime/pattern/order.h"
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

static int by_whole_and_value(const void *left, const void *right) {
  const event *a = left, *b = right;
  int order = span_compare(&a->whole, &b->whole);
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
  return event_compare_wholes(a, b) == 0 && span_compare(&a->part, &b->part) == 0 &&
         value_identical(a->value, b->value) && same_positions(a->positions, b->positions);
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
      span inside = span_overlap(&e->part, &t.asked);
      assert_int_equal(span_compare(&inside, &e->part), 0);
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

// One query is used for a series of slices, as the scheduler's is, and so it caches cycles.
static void slices_in_a_row_play_as_each_alone(void **state) {
  (void)state;
  query *q = query_new();
  q->keeps_positions = true;
  for (trial t = {0}; next_trial(&t);) {
    const pattern *p = pattern_cache_cycles(t.graph.quick);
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

int main(void) {
  heap_start();
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(short_cuts_change_nothing),
      cmocka_unit_test(wanting_less_only_filters),
      cmocka_unit_test(traits_are_true),
      cmocka_unit_test(steady_patterns_are),
      cmocka_unit_test(slices_in_a_row_play_as_each_alone),
      cmocka_unit_test(reversing_twice_only_cuts_at_cycles),
      cmocka_unit_test(slowing_undoes_speeding),
      cmocka_unit_test(cutting_a_query_keeps_its_onsets),
      cmocka_unit_test(a_shared_node_plays_as_its_child),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
