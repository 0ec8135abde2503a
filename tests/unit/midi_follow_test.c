// Following a MIDI clock, against simulated ones that jitter, stall, change tempo and stop.
#include "tests/unit/unit.h"

#include <math.h>

#include "devices/input/midi_clock.h"
#include "runtime/midi/protocol.h"

typedef struct {
  clock_follower follower;
  double time, cycle; // of the next pulse, as it is meant
  double jitter;      // the most by which a pulse is late
  double period;      // pulses arrive only on multiples of this, as through JACK
  double stall_end;   // and none before this
  uint64_t seed;
  double worst_seconds, worst_tempo; // in the latest run
} simulation;

static bool tell(simulation *s, uint8_t status) {
  return clock_follower_hear(&s->follower, (midi_arrival){s->time, 0, &status, 1});
}

static void run(simulation *s, double cps, int pulses) {
  s->worst_seconds = s->worst_tempo = 0;
  for (int i = 0; i < pulses; i++) {
    double arrival = s->time + s->jitter * (double)random_between(&s->seed, 0, 1000) / 1000;
    arrival = fmax(s->period ? ceil(arrival / s->period) * s->period : arrival, s->stall_end);
    tempo before = s->follower.timeline;
    bool was_running = s->follower.transport == CLOCK_RUNNING;
    clock_follower_hear(&s->follower,
                        (midi_arrival){arrival, s->period, (uint8_t[]){MIDI_PULSE}, 1});
    tempo after = s->follower.timeline;
    if (was_running)
      assert_true(fabs(tempo_cycle_at(before, arrival) - tempo_cycle_at(after, arrival)) < 1e-9);
    double usual_arrival = s->time + (s->jitter + s->period) / 2;
    s->worst_seconds =
        fmax(s->worst_seconds, fabs(tempo_cycle_at(after, usual_arrival) - s->cycle) / cps);
    s->worst_tempo = fmax(s->worst_tempo, fabs(after.cps / cps - 1));
    s->time += 1 / (cps * MIDI_PULSES_PER_CYCLE);
    s->cycle += 1.0 / MIDI_PULSES_PER_CYCLE;
  }
}

static simulation settled(double cps, double jitter, double period) {
  simulation s = {.follower.cps = 0.575, .time = 1000, .jitter = jitter, .period = period};
  tell(&s, MIDI_START);
  run(&s, cps, 3 * MIDI_PULSES_PER_CYCLE);
  return s;
}

static void assert_within(const simulation *s, double seconds, double share_of_tempo) {
  if (s->worst_seconds > seconds || s->worst_tempo > share_of_tempo)
    fail_msg("out by %g s, and by %g of the tempo", s->worst_seconds, s->worst_tempo);
}

static void a_steady_clock_is_matched(void **state) {
  (void)state;
  for (int bpm = 40; bpm <= 300; bpm += 20) {
    simulation s = settled(bpm / 240.0, 0, 0);
    run(&s, bpm / 240.0, 1000);
    assert_within(&s, 1e-5, 1e-4);
  }
}

static void jitter_is_smoothed(void **state) {
  (void)state;
  simulation s = settled(0.5, 0.008, 0);
  run(&s, 0.5, 5000);
  assert_within(&s, 0.0015, 0.005);
}

static void pulses_snapped_to_a_long_period_are_smoothed(void **state) {
  (void)state;
  for (int bpm = 90; bpm <= 180; bpm += 15) {
    simulation s = settled(bpm / 240.0, 0, 1024.0 / 48000);
    run(&s, bpm / 240.0, 2000);
    assert_within(&s, 0.005, 0.01);
  }
}

static void a_stall_is_not_taken_for_a_change(void **state) {
  (void)state;
  for (int phase = 0; phase < MIDI_PULSES_PER_POSITION; phase++) {
    simulation s = settled(0.5, 0.002, 0);
    run(&s, 0.5, phase);
    s.stall_end = s.time + 0.08;
    run(&s, 0.5, 500);
    assert_within(&s, 0.001, 0.005);
  }
}

static void a_new_tempo_is_caught_within_two_cycles(void **state) {
  (void)state;
  const double tempos[] = {0.25, 0.49, 0.55, 0.75, 1};
  for (size_t i = 0; i < sizeof tempos / sizeof *tempos; i++) {
    simulation s = settled(0.5, 0.002, 0);
    run(&s, tempos[i], 2 * MIDI_PULSES_PER_CYCLE);
    run(&s, tempos[i], 500);
    assert_within(&s, 0.002, 0.005);
  }
}

static void transport_holds_places_and_restarts_the_line(void **state) {
  (void)state;
  simulation s = settled(0.5, 0, 0);
  assert_true(tell(&s, MIDI_STOP));
  run(&s, 0.5, 100);
  assert_true(s.follower.timeline.cycle == 3 && s.follower.timeline.cps == 0);

  assert_false(tell(&s, MIDI_CONTINUE));
  run(&s, 0.5, 1);
  assert_true(s.follower.timeline.cycle == 3 && fabs(s.follower.timeline.cps - 0.5) < 1e-6);

  tell(&s, MIDI_STOP);
  clock_follower_hear(&s.follower,
                      (midi_arrival){s.time, 0, (uint8_t[]){MIDI_SONG_POSITION, 8, 1}, 3});
  tell(&s, MIDI_CONTINUE);
  run(&s, 0.5, 1);
  assert_true(s.follower.timeline.cycle == 8.5);

  tell(&s, MIDI_START);
  run(&s, 0.5, 1);
  assert_true(s.follower.timeline.cycle == 0);
}

static void a_clock_with_no_start_is_followed(void **state) {
  (void)state;
  simulation s = {.follower.cps = 0.575, .time = 1000};
  run(&s, 0.7, 100);
  assert_true(fabs(s.follower.timeline.cps - 0.7) < 1e-6);
}

static void the_line_runs_on_while_the_cable_is_out(void **state) {
  (void)state;
  simulation s = settled(0.5, 0, 0);
  s.time += 10, s.cycle += 5;
  run(&s, 0.5, 200);
  assert_within(&s, 1e-4, 1e-3);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_steady_clock_is_matched),
      cmocka_unit_test(jitter_is_smoothed),
      cmocka_unit_test(pulses_snapped_to_a_long_period_are_smoothed),
      cmocka_unit_test(a_stall_is_not_taken_for_a_change),
      cmocka_unit_test(a_new_tempo_is_caught_within_two_cycles),
      cmocka_unit_test(transport_holds_places_and_restarts_the_line),
      cmocka_unit_test(a_clock_with_no_start_is_followed),
      cmocka_unit_test(the_line_runs_on_while_the_cable_is_out),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
