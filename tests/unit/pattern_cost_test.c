// What the fast paths of patterns save, and the limits on what a pattern may cost.
#include "platform/thread.h"
#include "runtime/pattern/transform.h"
#include "runtime/value/heap.h"
#include "tests/unit/pattern_tools.h"
#include "tests/unit/unit.h"

// ---- What the fast paths save ----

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
  const pattern *p = pattern_cache_cycles(pattern_combine(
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
  thread_id other;
  assert_true(thread_start_collected(&other, ask_changing_argument, p));
  ask_changing_argument(p);
  thread_join_collected(other);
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
  q->max_events = 1000;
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
      cmocka_unit_test(nested_sharing_asks_once),
      cmocka_unit_test(a_shared_node_follows_the_state),
      cmocka_unit_test(a_held_cycle_is_asked_once_and_follows_the_state),
      cmocka_unit_test(a_mapped_function_sees_each_value_once),
      cmocka_unit_test(an_argument_builds_once_for_each_value),
      cmocka_unit_test(a_fragment_leaves_the_right_side_unasked),
      cmocka_unit_test(two_threads_may_ask_one_argument),
      cmocka_unit_test(huge_patterns_meet_the_guard),
      cmocka_unit_test(a_query_may_limit_its_stack),
      cmocka_unit_test(resetting_drops_an_oversized_stack),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
