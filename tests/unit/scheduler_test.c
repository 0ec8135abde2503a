// The scheduler on a simulated clock: timing, changes, tempo, stalls and slots that go wrong.
#include <math.h>

#include "platform/clock.h"
#include "runtime/scheduler/remote.h"
#include "runtime/value/heap.h"
#include "tests/unit/simulation.h"
#include "tests/unit/unit.h"

#define assert_near(a, b) assert_true(fabs((a) - (b)) < 1e-6)

static simulation *playing(const char *code, double cps) {
  simulation *sim = simulation_open((sequencer_settings){.cps = cps});
  assert_true(simulation_type(sim, code));
  return sim;
}

// Every beat of `tick` came once, from cycle 0, on the ideal grid, and at least the latency ahead.
static size_t assert_steady(const simulation *sim, double each_cycle, double cps) {
  const note *ticks = NULL;
  size_t count = simulation_notes(sim, "tick", &ticks);
  assert_true(count > 0);
  for (size_t i = 0; i < count; i++) {
    assert_near(ticks[i].cycle, (double)i / each_cycle);
    assert_near(ticks[i].time - ticks[0].time, (double)i / each_cycle / cps);
    assert_true(ticks[i].time - ticks[i].sent_at >= 0.06);
  }
  assert_true(ticks[count - 1].time + 1 / each_cycle / cps > sim->clock);
  return count;
}

static void an_hour_does_not_drift(void **unused) {
  (void)unused;
  simulation *sim = playing("d1 $ s \"tick*7\"", 0.575);
  simulation_play(sim, 3600);
  assert_int_equal(assert_steady(sim, 7, 0.575), 14490);
  for (size_t i = 0; i < sim->count; i++)
    assert_true(sim->notes[i].time - sim->notes[i].sent_at < 0.08);
}

static void a_change_is_heard_as_soon_at_any_tempo(void **unused) {
  (void)unused;
  for (int exponent = -2; exponent <= 1; exponent++) {
    double cps = pow(10, exponent);
    simulation *sim = playing(string_format("d1 $ fast (500 / %g) $ s \"a\"", cps), cps);
    simulation_play(sim, 1.2345);
    double asked_at = sim->clock;
    assert_true(simulation_type(sim, string_format("d1 $ fast (500 / %g) $ s \"b\"", cps)));
    simulation_play(sim, 0.5);
    const note *changed = NULL;
    assert_true(simulation_notes(sim, "b", &changed) > 0);
    assert_in_range(1000 * (changed->time - asked_at), 60, 80);
    for (size_t i = 1; i < sim->count; i++)
      assert_near(sim->notes[i].time - sim->notes[i - 1].time, 0.002);
  }
}

static void changes_of_every_kind_lose_and_double_nothing(void **unused) {
  (void)unused;
  static const char *const changes[] = {
      "d1 $ s \"tick*12\"", "d2 $ s \"x*5\"", "mute 2",
      "unmute 2",           "all (# gain 1)", "all id",
      "once (s \"y*3\")",   "setF \"k\" 0.5", "xfade 2 $ s \"z*9\"",
  };
  simulation *sim = playing(changes[0], 1.7);
  uint64_t seed = 1;
  for (int i = 0; i < 1000; i++) {
    simulation_play(sim, (double)random_between(&seed, 0, 60000) / 1e6);
    assert_true(simulation_type(
        sim, changes[random_between(&seed, 0, sizeof changes / sizeof *changes - 1)]));
    sequencer_set_number(sim->sequencer, "knob", i);
  }
  simulation_play(sim, 0.1);
  assert_steady(sim, 12, 1.7);
  assert_string_equal(sim->log, "");
}

static void a_patterned_tempo_moves_every_slot(void **unused) {
  (void)unused;
  simulation *sim = simulation_open((sequencer_settings){.cycles = 2});
  assert_true(simulation_save(sim, "d1 $ s \"a*3\"\n\nd2 $ s \"hh hh rim*4\" # cps \"1 1 0.25\""));
  simulation_play(sim, 10);
  const note *notes = NULL;
  assert_int_equal(simulation_notes(sim, "a", &notes), 6);
  static const double gaps[] = {1.0 / 3, 1.0 / 3, 4.0 / 3};
  for (size_t i = 0; i < 5; i++) {
    assert_near(notes[i + 1].time - notes[i].time, gaps[i % 3]);
    assert_near(notes[i].delta, gaps[i % 3]);
  }
  assert_int_equal(simulation_notes(sim, "rim", &notes), 8);
  assert_true(sequencer_is_finished(sim->sequencer));
}

static void the_slowest_and_fastest_tempos_lose_nothing(void **unused) {
  (void)unused;
  simulation *sim = playing("d1 $ s \"tick*2\"", 1);
  static const char *const changes[] = {"setcps 0.000001", "setcps 1000", "setcps 0.000001",
                                        "setcps 4"};
  for (size_t i = 0; i < sizeof changes / sizeof *changes; i++) {
    simulation_play(sim, 1);
    assert_true(simulation_type(sim, changes[i]));
  }
  simulation_play(sim, 1);
  assert_in_range(sim->count, 1990, 2030);
  for (size_t i = 0; i < sim->count; i++) {
    assert_near(sim->notes[i].cycle, (double)i / 2);
    assert_true(sim->notes[i].time - sim->notes[i].sent_at >= 0.06);
  }
}

static void bad_tempos_are_refused(void **unused) {
  (void)unused;
  simulation *sim = playing("d1 $ s \"tick*4\"\n\nd2 $ cps \"-1 0 99999\"", 1);
  simulation_play(sim, 1);
  static const char *const bad[] = {"setcps (0/0)",     "setcps (-1)",   "setcps 0",
                                    "setcps 1e9",       "setbpm 0",      "bps (1/0)",
                                    "setCycle (10^30)", "nudgeAll (0/0)"};
  for (size_t i = 0; i < sizeof bad / sizeof *bad; i++)
    assert_false(simulation_type(sim, bad[i]));
  assert_false(remote_set_cps(sim->sequencer, NAN));
  simulation_play(sim, 3);
  assert_steady(sim, 4, 1);
}

static void the_cycle_count_jumps_at_once(void **unused) {
  (void)unused;
  simulation *sim =
      simulation_open((sequencer_settings){.cps = 0.1, .quantize = rational_whole(4)});
  assert_true(simulation_type(sim, "d1 $ s \"<a b c>\""));
  simulation_play(sim, 3);
  assert_true(simulation_type(sim, "setCycle 2"));
  simulation_play(sim, 3);
  assert_true(simulation_type(sim, "resetCycles"));
  simulation_play(sim, 3);
  assert_in_range(1000 * (sim->notes[1].time - 1003), 60, 80);
  assert_near(sim->notes[2].time - sim->notes[1].time, 3);
  assert_string_equal(simulation_heard(sim), "a c a");
  assert_int_equal(sim->jumps, 3);
}

static void nudges_are_in_seconds_and_sent_in_time(void **unused) {
  (void)unused;
  simulation *sim = playing("d1 $ s \"a\"\n\nd2 $ s \"b\" # nudge (-0.2)", 2);
  simulation_play(sim, 0.3);
  assert_true(simulation_type(sim, "nudgeAll 0.1"));
  simulation_play(sim, 0.5);
  assert_int_equal(sim->count, 4);
  assert_near(sim->notes[1].time - sim->notes[0].time, -0.2);
  assert_near(sim->notes[2].time - sim->notes[0].time, 0.6);
  assert_true(sim->notes[1].time - sim->notes[1].sent_at >= 0.06);
}

static void quantized_changes_wait_but_once_and_panic_do_not(void **unused) {
  (void)unused;
  simulation *sim = simulation_open((sequencer_settings){.quantize = rational_whole(2)});
  assert_true(simulation_type(sim, "d1 $ s \"a*2\""));
  simulation_play(sim, 0.3);
  assert_true(simulation_type(sim, "d1 $ s \"b*2\"\n\nd1 $ trigger $ s \"c d\"\n\nonce $ s \"x\""));
  simulation_play(sim, 2.5);
  assert_true(simulation_type(sim, "panic"));
  simulation_play(sim, 4);
  assert_string_equal(simulation_heard(sim), "a x a a a c d superpanic");
}

static void a_quantized_save_sets_its_state_at_the_same_instant(void **unused) {
  (void)unused;
  simulation *sim = simulation_open((sequencer_settings){.quantize = rational_whole(1)});
  assert_true(simulation_save(sim, "setS \"k\" \"a\"\n\nd1 $ segment 4 $ s (cS \"~\" \"k\")"));
  simulation_play(sim, 0.4);
  assert_true(simulation_save(sim, "setS \"k\" \"b\"\n\nd1 $ segment 2 $ s (cS \"~\" \"k\")"));
  assert_true(simulation_type(sim, "setF \"x\" 1\n\nfmap isJust (getState \"x\")"));
  assert_string_equal(sim->log, "True\n");
  simulation_play(sim, 1.4);
  assert_string_equal(simulation_heard(sim), "a a a a b b");
}

static void it_rests_when_nothing_plays(void **unused) {
  (void)unused;
  simulation *sim = playing("setcps 2", 1);
  assert_int_equal(simulation_play(sim, 100), 1);
  assert_true(simulation_type(sim, "d1 $ s \"a\"\n\nd2 $ s \"b\""));
  simulation_play(sim, 1);
  assert_near(sim->notes[0].cycle, 0);
  assert_near(sim->notes[0].cps, 2);
  assert_true(simulation_type(sim, "mute 1\n\nd2 silence"));
  simulation_play(sim, 2);
  assert_int_equal(simulation_play(sim, 1000), 1);
  sim->count = 0;
  assert_true(simulation_type(sim, "unmute 1"));
  simulation_play(sim, 0.5);
  assert_string_equal(simulation_heard(sim), "a");
  assert_string_equal(sim->log, "");
}

static void a_short_stall_loses_nothing_and_a_long_one_sends_no_burst(void **unused) {
  (void)unused;
  simulation *sim = playing("d1 $ s \"a*100\"", 1);
  simulation_play(sim, 1);
  sim->clock += 0.2;
  simulation_play(sim, 1);
  size_t before = sim->count;
  assert_near(sim->notes[before - 1].cycle, (double)(before - 1) / 100);
  sim->clock += 500;
  simulation_play(sim, 1);
  assert_in_range(sim->count - before, 99, 102);
  for (const note *each = sim->notes + before; each < sim->notes + sim->count; each++) {
    assert_true(each->time - each->sent_at >= 0.06);
    assert_near(each->time - sim->notes[0].time, each->cycle);
  }
}

static void an_outside_clock_is_followed(void **unused) {
  (void)unused;
  simulation *sim = playing("d1 $ s \"a*16\"", 1);
  simulation_play(sim, 1);
  uint64_t seed = 2;
  for (int i = 0; i < 200; i++) {
    tempo now = sequencer_tempo(sim->sequencer);
    double error = (double)random_between(&seed, -20, 20) / 1000;
    sequencer_follow(
        sim->sequencer,
        (tempo){sim->clock, now.cycle + (sim->clock - now.time) * now.cps + error, 1 + error});
    simulation_play(sim, 0.03);
  }
  for (size_t i = 0; i < sim->count; i++)
    assert_near(sim->notes[i].cycle, (double)i / 16);
  sim->count = 0;
  sequencer_follow(sim->sequencer, (tempo){sim->clock, 0, 0});
  simulation_play(sim, 5);
  assert_int_equal(sim->count, 0);
  sequencer_follow(sim->sequencer, (tempo){sim->clock + 0.5, 0, 2});
  simulation_play(sim, 0.6);
  assert_near(sim->notes[0].cycle, 0);
  assert_near(sim->notes[0].time, sim->clock - 0.1);
}

static void a_new_tempo_does_not_start_a_clock_that_is_held(void **unused) {
  (void)unused;
  simulation *sim = simulation_open((sequencer_settings){0});
  sequencer_follow(sim->sequencer, (tempo){sim->clock, 0, 0});
  assert_true(simulation_type(sim, "d1 $ s \"a\""));
  simulation_play(sim, 1);
  assert_true(simulation_type(sim, "setcps 2"));
  simulation_play(sim, 1);
  assert_int_equal(sim->count, 0);
  sequencer_follow(sim->sequencer, (tempo){sim->clock + 0.1, 0, 1});
  simulation_play(sim, 0.5);
  assert_string_equal(simulation_heard(sim), "a");
}

static void superdirts_latency_moves_no_other_output(void **unused) {
  (void)unused;
  simulation *sim = playing("out <- startTidal superdirtTarget defaultConfig\n\nd1 $ s \"a\"", 1);
  simulation_play(sim, 0.5);
  assert_int_equal(sim->count, 1);
  assert_near(sim->notes[0].time, sequencer_tempo(sim->sequencer).time);
}

static const char *const runaways[] = {
    "(const undefined)",
    "(fast 1e9)",
    "(chop 100000000)",
    "(fast 300000)",
    "(# n (fromIntegral . length . repeat <$> run 1))",
    "(# n (let f x = 1 + f (x + 1) in f <$> \"1\"))",
};

// The wrong cycle is the third, so that it is the scheduler that meets it.
static void play_runaways(const char *all, const char *runaway, int slots) {
  simulation *sim = playing(string_format("d1 $ s \"tick*8\"\n\nall %s", all), 1);
  for (int i = 2; i < 2 + slots; i++)
    assert_true(simulation_type(
        sim,
        string_format("p %d $ s \"old\"\n\n"
                      "p %d $ innerJoin $ (\\f -> f (s \"new\")) <$> cat (map pure [id, id, %s])",
                      i, i, runaway)));
  simulation_play(sim, 3.7);
  assert_steady(sim, 8, 1);
  const note *notes = NULL;
  assert_int_equal(simulation_notes(sim, "new", &notes), 2 * slots);
  assert_int_equal(simulation_notes(sim, "old", &notes), 2 * slots);
  assert_int_equal(simulation_count_in_log(sim, "error:"), slots);
  assert_int_equal(simulation_count_in_log(sim, "<input>:3:"), slots);
}

static void a_slot_that_goes_wrong_falls_back_alone(void **unused) {
  (void)unused;
  for (size_t i = 0; i < sizeof runaways / sizeof *runaways; i++) {
    play_runaways("id", runaways[i], 3);
    play_runaways("(# pan 0)", runaways[i], 1);
  }
}

static void huge_fractions_are_worked_on_after_the_others_have_been_sent(void **unused) {
  (void)unused;
  simulation *sim = playing("d1 $ s \"tick*32\"\n\nlet (a, b) = (1 % 3 ^ 70000, 1 % 5 ^ 50000)", 1);
  for (int i = 2; i <= 16; i++)
    assert_true(
        simulation_type(sim, string_format("p %d $ innerJoin $ (\\k -> if k > 0 then rotL a $ "
                                           "rotR b $ s \"x\" else silence) <$> cF 0 \"cue\"",
                                           i)));
  simulation_play(sim, 0.5);
  assert_true(simulation_type(sim, "setF \"cue\" 1"));
  sim->count = 0;
  heap_collect();
  double began = clock_thread_time();
  simulation_play(sim, 0.1);
  assert_string_equal(sim->notes[0].sound, "tick");
  assert_true(sim->notes[0].worked - began < (clock_thread_time() - began) / 20);
}

static void a_pattern_that_fails_at_once_is_never_played(void **unused) {
  (void)unused;
  simulation *sim = playing("d1 $ s \"tick*8\"\n\nd2 $ s \"old\"", 1);
  simulation_play(sim, 0.5);
  simulation_type(sim, "d2 $ fast 300000 $ s \"x\"\n\nd3 $ fast 300000 $ s \"x\"");
  assert_int_equal(simulation_count_in_log(sim, "error:"), 2);
  simulation_type(sim, "all (fast 1e9)");
  assert_int_equal(simulation_count_in_log(sim, "error:"), 3);
  simulation_play(sim, 1);
  assert_int_equal(assert_steady(sim, 8, 1) + 2, sim->count);
  size_t count = 0;
  const slot_status *channels = remote_slots(sim->sequencer, &count);
  assert_int_equal(count, 3);
  assert_true(!channels[0].failure && channels[1].failure);
  assert_true(channels[1].played && !channels[2].played);
}

static void a_heavy_slot_that_is_in_time_plays_whole(void **unused) {
  (void)unused;
  simulation *sim =
      simulation_open((sequencer_settings){.cps = 0.1, .cycles = 0.125, .latency = 0.5});
  assert_true(simulation_type(sim, "d1 (s \"tick*32\") >> d2 (fast 64000 $ s \"a\")"));
  for (int i = 0; i < 10; i++) {
    simulation_play(sim, 0.2);
    assert_true(simulation_type(sim, "d2 (fast 64000 $ s \"a\")"));
  }
  const note *notes = NULL;
  assert_int_equal(simulation_notes(sim, "a", &notes), 8000);
  assert_int_equal(simulation_notes(sim, "tick", &notes), 4);
  assert_string_equal(sim->log, "");
}

static void the_onset_limit_is_named(void **unused) {
  (void)unused;
  simulation *sim = simulation_open((sequencer_settings){.onset_limit = 2000, .cps = 0.01});
  simulation_type(sim, "d1 $ fast 150000 $ s \"a\"");
  assert_string_equal(sim->log, "");
  simulation_type(sim, "d1 $ fast 250000 $ s \"b\"");
  assert_int_equal(simulation_count_in_log(sim, "2000 onsets a second (--onset-limit)"), 1);
}

static void edits_leave_the_heap_as_it_was(void **unused) {
  (void)unused;
  simulation *sim = playing("d1 $ s \"a\"", 1);
  size_t sizes[2];
  for (int round = 0; round < 2; round++) {
    for (int i = 0; i < 1000; i++) {
      assert_true(simulation_type(
          sim, string_format("xfade %d $ n (run %d) # s \"a\"", 1 + i % 4, i % 50)));
      simulation_play(sim, 0.05);
      sim->count = 0;
    }
    heap_collect();
    sizes[round] = heap_live_bytes();
  }
  assert_true(sizes[1] < sizes[0] + (1 << 20));
}

int main(void) {
  heap_start();
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(an_hour_does_not_drift),
      cmocka_unit_test(a_change_is_heard_as_soon_at_any_tempo),
      cmocka_unit_test(changes_of_every_kind_lose_and_double_nothing),
      cmocka_unit_test(a_patterned_tempo_moves_every_slot),
      cmocka_unit_test(the_slowest_and_fastest_tempos_lose_nothing),
      cmocka_unit_test(bad_tempos_are_refused),
      cmocka_unit_test(the_cycle_count_jumps_at_once),
      cmocka_unit_test(nudges_are_in_seconds_and_sent_in_time),
      cmocka_unit_test(quantized_changes_wait_but_once_and_panic_do_not),
      cmocka_unit_test(a_quantized_save_sets_its_state_at_the_same_instant),
      cmocka_unit_test(it_rests_when_nothing_plays),
      cmocka_unit_test(a_short_stall_loses_nothing_and_a_long_one_sends_no_burst),
      cmocka_unit_test(an_outside_clock_is_followed),
      cmocka_unit_test(a_new_tempo_does_not_start_a_clock_that_is_held),
      cmocka_unit_test(superdirts_latency_moves_no_other_output),
      cmocka_unit_test(edits_leave_the_heap_as_it_was),
      cmocka_unit_test(a_slot_that_goes_wrong_falls_back_alone),
      cmocka_unit_test(huge_fractions_are_worked_on_after_the_others_have_been_sent),
      cmocka_unit_test(a_pattern_that_fails_at_once_is_never_played),
      cmocka_unit_test(a_heavy_slot_that_is_in_time_plays_whole),
      cmocka_unit_test(the_onset_limit_is_named),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
