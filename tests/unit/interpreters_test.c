// Two interpreters in one process: each has its own definitions, settings and music.
#include <math.h>

#include "runtime/value/heap.h"
#include "tests/unit/simulation.h"
#include "tests/unit/unit.h"

static void definitions_slots_and_tempo_are_separate(void **state) {
  (void)state;
  simulation *one = simulation_open((sequencer_settings){0}),
             *two = simulation_open((sequencer_settings){0});
  assert_true(simulation_type(one, "let mine = s \"a\"\n\nsetcps 2\n\nd1 mine"));
  assert_false(simulation_type(two, "d1 mine"));
  assert_true(simulation_type(two, "let mine = s \"b\"\n\nd2 mine"));
  simulation_play(one, 0.9);
  simulation_play(two, 0.9);
  assert_string_equal(simulation_heard(one), "a a");
  assert_string_equal(simulation_heard(two), "b");
  assert_true(simulation_type(two, "hush"));
  simulation_play(one, 1);
  assert_string_equal(simulation_heard(one), "a a");
}

static double latest_gain(simulation *sim) {
  simulation_play(sim, 1);
  assert_true(sim->count > 0);
  return sim->notes[sim->count - 1].gain;
}

static void each_samples_signals_in_its_own_way(void **state) {
  (void)state;
  simulation *start = simulation_open((sequencer_settings){0});
  simulation *middle = simulation_open((sequencer_settings){.samples_at_midpoint = true});
  const char *code = "d1 $ s \"~ a\" # gain (segment 2 saw)";
  assert_true(simulation_type(start, code) && simulation_type(middle, code));
  for (int cycle = 0; cycle < 3; cycle++) {
    assert_true(fabs(latest_gain(start) - 0.5) < 1e-9);
    assert_true(fabs(latest_gain(middle) - 0.75) < 1e-9);
  }
}

static bool uses_buses(const simulation *sim) {
  return sequencer_slice_limits(sim->sequencer).interpreter->uses_buses;
}

static void only_the_one_that_uses_buses_pays_for_them(void **state) {
  (void)state;
  simulation *with = simulation_open((sequencer_settings){0}),
             *without = simulation_open((sequencer_settings){0});
  const char *code = "d1 $ s \"a\" # lpfbus 1 (segment 4 saw)";
  assert_true(simulation_type(with, code) &&
              simulation_type(without, "d1 $ s \"a\" # lpf (segment 4 saw)"));
  simulation_play(with, 1);
  simulation_play(without, 1);
  assert_true(uses_buses(with) && with->bus_updates > 0);
  assert_false(uses_buses(without));
  // The library is compiled once for both, and must not remember who was first.
  assert_true(simulation_type(without, code));
  simulation_play(without, 1);
  assert_true(without->bus_updates > 0);
}

static session *with_nesting_limit(int limit) {
  session_settings settings = session_default_settings(false);
  settings.nesting_limit = limit;
  settings.sequencer = sequencer_new(&(sequencer_settings){.quantize = rational_whole(0)});
  return session_new(&settings);
}

static void each_has_its_own_limit_on_nesting(void **state) {
  (void)state;
  const simulation *listener = simulation_open((sequencer_settings){0});
  session *strict = with_nesting_limit(4), *generous = with_nesting_limit(100);
  const char *const codes[] = {"s \"[[[[[[a]]]]]]\"", "s (parseBP_E (\"[[[[[[a\" ++ \"]]]]]]\"))"};
  for (size_t i = 0; i < sizeof codes / sizeof *codes; i++) {
    value result;
    assert_true(session_evaluate(generous, "<input>", codes[i], "ControlPattern", &result));
    assert_false(session_evaluate(strict, "<input>", codes[i], "ControlPattern", &result));
    assert_int_equal(simulation_count_in_log(listener, "--nesting-limit"), i + 1);
  }
}

static void count_steps(void *data, const message *m, const event *e) {
  *(size_t *)data += m->is_onset && e->positions ? e->positions->count : 0;
}

static void an_observer_sees_the_steps_of_its_own_events(void **state) {
  (void)state;
  size_t steps = 0;
  simulation *observed =
      simulation_open((sequencer_settings){.observe = count_steps, .observer_data = &steps});
  simulation *other = simulation_open((sequencer_settings){0});
  assert_true(simulation_type(observed, "d1 $ s \"a\" # n \"1\"") &&
              simulation_type(other, "d1 $ s \"a\""));
  simulation_play(observed, 0.5);
  simulation_play(other, 0.5);
  assert_int_equal(steps, 2);
}

int main(void) {
  heap_start();
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(definitions_slots_and_tempo_are_separate),
      cmocka_unit_test(each_samples_signals_in_its_own_way),
      cmocka_unit_test(only_the_one_that_uses_buses_pays_for_them),
      cmocka_unit_test(each_has_its_own_limit_on_nesting),
      cmocka_unit_test(an_observer_sees_the_steps_of_its_own_events),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
