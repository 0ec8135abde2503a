// What a performer does, on a simulated clock: commands, transitions, state, and saving a file.
#include <math.h>

#include "devices/input/control_port.h"
#include "runtime/scheduler/remote.h"
#include "runtime/value/heap.h"
#include "tests/unit/simulation.h"
#include "tests/unit/unit.h"

// At one cycle a second, and half-way through cycle 0, whose sounds are forgotten.
static simulation *after(bool (*enter)(simulation *, const char *), const char *code) {
  simulation *sim = simulation_open((sequencer_settings){0});
  assert_true(enter(sim, code));
  simulation_play(sim, 0.51);
  simulation_heard(sim);
  return sim;
}

static const char *heard_after(simulation *sim, bool (*enter)(simulation *, const char *),
                               const char *code, double cycles) {
  assert_true(enter(sim, code));
  simulation_play(sim, cycles);
  return simulation_heard(sim);
}

#define assert_typed(code, cycles, sounds)                                                         \
  assert_string_equal(heard_after(sim, simulation_type, code, cycles), sounds)
#define assert_saved(code, cycles, sounds)                                                         \
  assert_string_equal(heard_after(sim, simulation_save, code, cycles), sounds)

static void mutes_and_solos(void **unused) {
  (void)unused;
  simulation *sim = after(simulation_type, "d1 $ s \"a\"\n\nd2 $ s \"b\"\n\np \"x\" $ s \"c\"");
  assert_typed("mute \"1\" >> mute 9 >> list", 1, "b c");
  assert_typed("solo 1 >> solo \"x\" >> list", 1, "a c");
  assert_string_equal(sim->log, "(1) - muted\n2\nx\n1 - solo\n(2)\nx - solo\n");
  assert_typed("unsolo 1 >> d9 (s \"d\")", 1, "c");
  assert_typed("unsoloAll", 1, "b c d");
  assert_typed("hush >> d1 (s \"e\")", 1, "");
  assert_typed("unmuteAll", 1, "e");
  assert_typed("only $ d2 $ s \"f\"", 1, "f");
  assert_typed("_d2 $ s \"f\"", 1, "");
  assert_int_equal(sim->hushes, 2);
}

static void all_works_on_the_whole_stack(void **unused) {
  (void)unused;
  simulation *sim = after(simulation_type, "d1 $ s \"a\"\n\nd2 $ s \"b\"");
  assert_typed("all (overlay (s \"x\"))", 1, "a b x");
  assert_typed("all (# s \"y\") >> once (s \"z\")", 1, "y y y");
  simulation_play(sim, 1);
  assert_string_equal(sim->notes[1].slot, "2");
  assert_typed("all id >> hush", 1, "y y");
}

static void once_plays_one_cycle_from_now(void **unused) {
  (void)unused;
  simulation *sim = after(simulation_type, "d1 $ s \"a\"\n\nsolo 1");
  assert_true(simulation_type(sim, "first $ s \"<x y> z\""));
  simulation_play(sim, 0.1);
  assert_in_range(1000 * (sim->notes[0].time - 1000.51), 60, 80);
  assert_true(sim->notes[0].cycle == 0 && sim->notes[0].orbit == -1 && !sim->notes[0].slot[0]);
  assert_typed("hush", 3, "x z");
  double picked[2][2];
  for (int run = 0; run < 2; run++) {
    sim = simulation_open((sequencer_settings){0});
    assert_true(simulation_type(sim, "replicateM_ 2 $ once $ s \"a\" # n (slow 8193 (run 8193))"));
    simulation_play(sim, 3);
    assert_int_equal(sim->count, 2);
    picked[run][0] = sim->notes[0].n;
    picked[run][1] = sim->notes[1].n;
  }
  assert_memory_equal(picked[0], picked[1], sizeof picked[0]);
  assert_true(picked[0][0] != picked[0][1]);
}

static void the_clock_can_be_read(void **unused) {
  (void)unused;
  simulation *sim = after(simulation_type, "d1 $ s \"a\" # gain (cF 0 \"_cps\")");
  assert_true(simulation_type(sim,
                              "setcps 0.575\n\ngetcps\n\nsetbpm 120\n\ngetbpm :: IO Double\n\n"
                              "fmap (\\now -> round (100 * now)) getnow\n\nsetCycle 7\n\ngetnow"));
  assert_string_equal(sim->log, "23 % 40\n120.0\n43\n7 % 1\n");
  simulation_play(sim, 1);
  assert_true(sim->notes[0].gain == 0.5 && sim->notes[0].cps == 0.5);
}

static void transitions_arrive_when_they_should(void **unused) {
  (void)unused;
  static const struct {
    const char *command, *sounds;
  } cases[] = {
      {"jump 1", "b b b b b"},         {"jumpIn 1 2", "a a b b b"},
      {"jumpIn' 1 1", "a b b b b"},    {"jumpMod 1 3", "a a b b b"},
      {"jumpMod' 1 3 1", "a a a b b"}, {"wait 1 2", "b b b b"},
      {"forId 1 2", "a a b a b a a"},  {"histpan 1 2", "a b a b a b a b a b"},
      {"t1 (_jumpIn 2)", "a a b b b"}, {"waitT 1 _jump 2", "a b b b"},
  };
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    simulation *sim = after(simulation_type, "d1 $ s \"a\"");
    assert_typed(string_format("%s $ s \"b\"", cases[i].command), 5, cases[i].sounds);
  }
  static const char *const gradual[] = {"clutch 1",     "clutchIn 1 3",      "interpolate 1",
                                        "anticipate 1", "interpolateIn 1 2", "anticipateIn 1 2"};
  for (size_t i = 0; i < sizeof gradual / sizeof *gradual; i++) {
    simulation *sim = after(simulation_type, "d1 $ s \"a*8\"");
    assert_non_null(strchr(
        heard_after(sim, simulation_type, string_format("%s $ s \"b\"", gradual[i]), 9), 'b'));
    assert_typed("return ()", 2, "b b");
  }
}

static void a_fade_keeps_its_slot_and_orbit_and_starts_from_the_last_ones_goal(void **unused) {
  (void)unused;
  simulation *sim = after(simulation_type, "d3 $ s \"a\"");
  assert_true(simulation_type(sim, "xfade 3 $ s \"b\""));
  simulation_play(sim, 4);
  const note *rising = NULL;
  assert_int_equal(simulation_notes(sim, "b", &rising), 4);
  for (size_t i = 0; i < 4; i++) {
    assert_true(rising[i].orbit == 2 && strcmp(rising[i].slot, "3") == 0);
    assert_true(fabs(rising[i].gain - sqrt(sin(M_PI / 2 * ((double)i + 0.5) / 4))) < 0.01);
  }
  simulation_heard(sim);
  assert_typed("forId 3 1 (s \"x\") >> xfade 3 (s \"c\")", 1, "b c");
  assert_typed("resetCycles", 1, "c");
}

static void a_triggered_pattern_starts_from_its_first_step(void **unused) {
  (void)unused;
  simulation *sim = after(simulation_type, "d1 $ s \"~\"");
  assert_typed("d1 $ trigger $ s \"a b c d\"", 0.9, "a b c d");
  assert_typed("d1 $ qtrigger $ s \"<a b c>\"", 2, "a b");
}

static void state_is_shared_and_counts_once_for_each_onset(void **unused) {
  (void)unused;
  simulation *sim = simulation_open((sequencer_settings){0});
  assert_true(
      simulation_save(sim, "d1 $ s \"a*2\" # nCount \"k\"\n\nd2 $ s \"~ ~ ~ b\" # nCount \"k\""));
  for (int i = 0; i < 200; i++) {
    sequencer_set_number(sim->sequencer, "knob", i);
    simulation_play(sim, 0.01);
  }
  assert_int_equal(sim->count, 6);
  for (size_t i = 0; i < sim->count; i++)
    assert_true(sim->notes[i].n == (double)i);
  sim = after(simulation_type, "d1 $ s \"~\"");
  assert_typed("d1 $ segment 2 $ s (cS \"a\" \"k\")", 1, "a a");
  assert_typed("setS \"k\" \"b c\"", 1, "b c");
  sequencer_set_number(sim->sequencer, "knob", 0.5);
  assert_true(simulation_type(sim, "getState \"knob\"\n\ngetState \"none\""));
  assert_string_equal(sim->log, "Just 0.5f\nNothing\n");
}

static void a_file_replaces_only_what_it_set(void **unused) {
  (void)unused;
  simulation *sim =
      after(simulation_save, "d1 $ s \"a\"\n\nd2 $ s \"b\"\n\nmute 1\n\nall (fast 2)");
  assert_typed("d3 $ s \"c\"", 1, "b c b c");
  assert_saved("hush\n\nd1 $ s \"a\"", 1, "a c");
  assert_saved("d1 $ s \"a\"\n\nsolo 1", 1, "a");
  assert_false(simulation_save(sim, "d1 $ s \"x\"\n\nsetcps (-1)"));
  assert_typed("return ()", 1, "a");
  assert_saved("d4 $ s \"d\"", 1, "c d");
  assert_typed("hush", 1, "");
  assert_saved("d4 $ s \"d\"", 1, "d");
  const char *laid_over = "forId 4 1 $ s \"e\"\n\nforId 4 1 $ s \"f\"";
  assert_saved(laid_over, 3, "f");
  assert_saved(laid_over, 3, "");
}

static void saving_fires_nothing_again(void **unused) {
  (void)unused;
  const char *song =
      "once $ s \"x\"\n\nresetCycles\n\nsetcps 1\n\nd1 $ trigger $ s \"<a b c>\"\n\n";
  simulation *sim = after(simulation_save, song);
  assert_saved(song, 1, "b");
  assert_saved(string_format("%sonce $ s \"x\"", song), 1, "x c");
  assert_true(simulation_type(sim, "setcps 2"));
  assert_saved(song, 1, "a b");
  const char *moved = "d1 $ s \"a\"\n\njumpIn 1 2 $ s \"b\"";
  sim = after(simulation_save, "d1 $ s \"a\"");
  assert_saved(moved, 1, "a");
  assert_saved(moved, 2, "a b");
  assert_saved(moved, 1, "b");
  assert_saved("d1 $ s \"a\"\n\njumpIn 1 1 $ s \"c\"", 2, "b c");
}

static void a_files_tempo_comes_back_when_its_cps_control_is_removed(void **unused) {
  (void)unused;
  const char *const starts[] = {"setcps 1\n\n", ""};
  const char *const mistakes[] = {"d1 $ s \"a*4\" # cps 120", "d1 $ s \"a*4\" # cps 0.0001",
                                  "d1 $ s \"a*4\"\n\nall (# cps 0.0001)"};
  for (int i = 0; i < 12; i++) {
    simulation *sim = simulation_open((sequencer_settings){.quantize = rational_whole(i / 6)});
    const char *start = starts[i % 2];
    assert_true(simulation_save(sim, string_format("%s%s", start, mistakes[i / 2 % 3])));
    simulation_play(sim, 0.5);
    assert_true(sequencer_cps(sim->sequencer) != 1);
    assert_true(simulation_save(sim, string_format("%sd1 $ s \"b*4\"", start)));
    simulation_play(sim, 0.5);
    assert_true(sequencer_tempo(sim->sequencer).cps == 1);
    assert_non_null(strchr(simulation_heard(sim), 'b'));
  }
}

static void a_save_leaves_the_tempo_to_a_pattern_that_still_sets_it(void **unused) {
  (void)unused;
  simulation *sim = after(simulation_save, "setcps 1\n\nd1 $ s \"a\" # cps 0.5");
  assert_saved("setcps 1\n\nd1 $ s \"b\" # cps 0.5", 0.5, "");
  assert_true(sequencer_tempo(sim->sequencer).cps == 0.5);
}

static void a_tempo_that_is_far_too_slow_is_corrected_at_once(void **unused) {
  (void)unused;
  const char *const pairs[][2] = {{"d1 $ s \"a\"\n\nsetcps 0.0001", "setcps 1"},
                                  {"d1 $ s \"a\" # cps 0.0001", "d1 $ s \"a\" # cps 1"}};
  for (size_t i = 0; i < 2; i++) {
    simulation *sim = simulation_open((sequencer_settings){.quantize = rational_whole(1)});
    heard_after(sim, simulation_type, pairs[i][0], 0.5);
    assert_typed(pairs[i][1], 1.5, "a");
  }
}

static void a_failed_slot_keeps_the_reason(void **unused) {
  (void)unused;
  simulation *sim =
      after(simulation_type, "d1 $ s \"a\"\n\nd1 $ s \"b\" # n (fmap (+ error \"why\") saw)");
  size_t count = 0;
  const failure *reason = remote_slots(sim->sequencer, &count)[0].failure;
  assert_true(reason && strstr(reason->message, "why") && reason->place.source);
}

static void outputs_hear_of_sounds_before_they_are_due(void **unused) {
  (void)unused;
  simulation *sim = after(simulation_type, "d1 $ s \"a <b c> a a:1\"");
  assert_int_equal(sim->prepared, 4);
}

static void remote_control_shows_all_and_once(void **unused) {
  (void)unused;
  simulation *sim = after(simulation_type, "d1 $ s \"a\"");
  assert_null(remote_slots(sim->sequencer, &(size_t){0})->all);
  assert_null(remote_onces(sim->sequencer).played);
  assert_typed("all (fast 2) >> first (s \"x\")", 0.1, "a x");
  assert_non_null(remote_slots(sim->sequencer, &(size_t){0})->all);
  slot_status onces = remote_onces(sim->sequencer);
  query *q = query_new();
  q->state = onces.state;
  pattern_ask(onces.played, q, &(span){rational_whole(0), rational_whole(4)}, WANT_ONSETS);
  assert_int_equal(q->count, 2);
  assert_typed("hush", 1.5, "x");
  assert_float_equal(rational_to_double(q->events[1].whole.begin),
                     sim->notes[0].time - sequencer_tempo(sim->sequencer).time, 0.001);
  assert_null(remote_onces(sim->sequencer).played);
}

static void remote_control_shows_and_switches_slots(void **unused) {
  (void)unused;
  simulation *sim = after(simulation_type, "d1 $ s \"a\"\n\nd2 $ s \"b\"");
  remote_switch(sim->sequencer, EDIT_SOLO, "2");
  remote_switch(sim->sequencer, EDIT_MUTE, NULL);
  size_t count = 0;
  const slot_status *channels = remote_slots(sim->sequencer, &count);
  assert_int_equal(count, 2);
  assert_true(channels[0].is_muted && !channels[0].is_audible && channels[0].played);
  assert_true(channels[1].is_solo && channels[1].is_audible);
  assert_string_equal(place_text(channels[1].where), "d2 $ s \"b\"");
  assert_typed("return ()", 1, "b");
}

static void damaged_packets_change_nothing_but_controls(void **unused) {
  (void)unused;
  static const char whole[] = "#bundle\0\0\0\0\0\0\0\0\1\0\0\0\24/ctrl\0\0\0,sf\0k\0\0\0\77\0\0\0";
  simulation *sim = after(simulation_type, "d1 $ s \"a\"");
  uint64_t seed = 3;
  for (int i = 0; i < 20000; i++) {
    char *packet = heap_copy(whole, sizeof whole);
    for (int64_t k = random_between(&seed, 0, 3); k > 0; k--)
      packet[random_between(&seed, 0, sizeof whole - 1)] = (char)random_bits(&seed);
    control_port_obey(sim->sequencer, packet,
                      i % 2 ? sizeof whole - 1 : (size_t)random_between(&seed, 0, sizeof whole));
  }
  assert_non_null(controls_find(sequencer_state(sim->sequencer), symbol_of("k")));
  assert_in_range(simulation_count_in_log(sim, "\n"), 1, 100);
  assert_typed("return ()", 1, "a");
}

int main(void) {
  heap_start();
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(mutes_and_solos),
      cmocka_unit_test(all_works_on_the_whole_stack),
      cmocka_unit_test(once_plays_one_cycle_from_now),
      cmocka_unit_test(the_clock_can_be_read),
      cmocka_unit_test(transitions_arrive_when_they_should),
      cmocka_unit_test(a_fade_keeps_its_slot_and_orbit_and_starts_from_the_last_ones_goal),
      cmocka_unit_test(a_triggered_pattern_starts_from_its_first_step),
      cmocka_unit_test(state_is_shared_and_counts_once_for_each_onset),
      cmocka_unit_test(a_file_replaces_only_what_it_set),
      cmocka_unit_test(saving_fires_nothing_again),
      cmocka_unit_test(a_files_tempo_comes_back_when_its_cps_control_is_removed),
      cmocka_unit_test(a_save_leaves_the_tempo_to_a_pattern_that_still_sets_it),
      cmocka_unit_test(a_tempo_that_is_far_too_slow_is_corrected_at_once),
      cmocka_unit_test(a_failed_slot_keeps_the_reason),
      cmocka_unit_test(outputs_hear_of_sounds_before_they_are_due),
      cmocka_unit_test(remote_control_shows_all_and_once),
      cmocka_unit_test(remote_control_shows_and_switches_slots),
      cmocka_unit_test(damaged_packets_change_nothing_but_controls),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
