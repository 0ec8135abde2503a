// Measures the effects of voices and orbits against SuperDirt's formulas, or tidalc's own designs.
#include "tests/unit/unit.h"

#include <complex.h>

#include "tests/unit/sound_fixture.h"

static double level_at(recording r, double seconds) {
  return at(r, (size_t)llround(seconds * RATE), LEFT) / CENTRED;
}

// The gain of some controls at a frequency, played quietly so that no limiter acts.
static double response(const char *controls, double hertz) {
  recording r =
      render("s tone amp 0.004 speed %f loop %f %s", hertz / 1000, hertz / 1000, controls);
  return strength(r, hertz, 0.5, 0.9) / (CENTRED / 100);
}

// SuperCollider's filters, in the form in which they are usually given.
static double complex formula(char kind, double centre, double rq, double hertz) {
  double w = TAU * centre / RATE, d = tan(w * rq / 2);
  double complex z = cexp(-I * TAU * hertz / RATE);
  if (kind == 'b') {
    double c = 1 / d, a = 1 / (1 + c);
    return a * (1 - z * z) / (1 - 2 * a * c * cos(w) * z - a * (1 - c) * z * z);
  }
  double c = (1 - d) / (1 + d), b = (1 + c) * cos(w), sign = kind == 'l' ? 1 : -1;
  return (1 + c - sign * b) / 4 * (1 + 2 * sign * z + z * z) / (1 - b * z + c * z * z);
}

static void assert_response(const char *controls, double hertz, double complex wanted) {
  assert_near(response(controls, hertz) / cabs(wanted), 1, 0.005);
}

static void filters_have_their_responses(void **unused) {
  (void)unused;
  for (int f = 250; f <= 8000; f *= 2) {
    assert_response("cutoff 1000", f, formula('l', 1000, 1, f));
    assert_response("cutoff -2000 resonance 0.4", f, formula('l', 2000, pow(0.001, 0.4), f));
    assert_response("hcutoff 1000 hresonance 0.2", f, formula('h', 1000, pow(0.001, 0.2), f));
    assert_response("bandf 1000", f, formula('b', 1000, 1, f));
    assert_response("bandf 500 bandq 8", f, 8 * formula('b', 500, 0.125, f));
    assert_response("djf 0.3", f, formula('l', 20 * pow(500, 0.6), 1, f) * formula('h', 20, 1, f));
    assert_response("djf 0.8", f, formula('l', 1e4, 1, f) * formula('h', 20 * pow(500, 0.6), 1, f));
    assert_response("cutoff 99999", f, 1);
  }
}

static void vowels_have_their_formants(void **unused) {
  (void)unused;
  static const double a[][3] = {
      {660, 0, 80}, {1120, -6, 90}, {2750, -23, 120}, {3000, -24, 130}, {3350, -38, 140}};
  for (int i = 0; i < 5; i++) {
    double complex sum = 0;
    for (int j = 0; j < 5; j++)
      sum += 50 * pow(10, a[j][1] / 20) * formula('b', a[j][0], 10 / a[j][2], a[i][0]);
    assert_response("vowel a", a[i][0], (cos(M_PI / 8) + sum * sin(M_PI / 8)) / 4);
  }
  assert_true(response("vowel i", 270) > 8 * response("vowel a", 270));
  assert_response("vowel x", 660, 1);
}

static void distortions_follow_their_laws(void **unused) {
  (void)unused;
  assert_near(at(render("s ramp pan 0 shape 0.5"), RATE / 4, LEFT), 0.4 * 0.5, 1e-6);
  recording r = render("s ramp pan 0 crush 3");
  assert_near(at(r, RATE * 0.37, LEFT), 0.4 * 0.25, 1e-6);
  assert_near(at(r, RATE * 0.38, LEFT), 0.4 * 0.5, 1e-6);
  r = render("s ramp coarse 100");
  assert_near(at(r, 1100, LEFT), CENTRED * 1001 / RATE, 1e-7);
  assert_near(at(r, 1101, LEFT), CENTRED * 1101 / RATE, 1e-7);
  r = render("s tone speed 0.1 squiz 2");
  assert_near(peak(r, 0.1002, 0.105), CENTRED, 1e-3);
  assert_near(peak(r, 0.1052, 0.11), 0, 1e-9);
  assert_near(level_at(r, 0.10375), -1, 0.01);
}

static void envelopes_are_straight_lines(void **unused) {
  (void)unused;
  recording r = render("s flat attack 0.1 hold 0.2 release 0.4");
  assert_near(level_at(r, 0.025), 0.25, 1e-6);
  assert_near(level_at(r, 0.29), 1, 1e-6);
  assert_near(level_at(r, 0.6), 0.25, 1e-6);
  assert_near(ending(r), 0.7 * RATE, 1);
  assert_near(level_at(render("s flat release 0.5"), 0.25), 0.5, 1e-6);
  assert_near(level_at(render("s flat attack 0.1"), 0.9), 1, 1e-6);
  assert_near(level_at(render("s flat hold 0.1"), 0.9), 1, 1e-6);
  assert_int_equal(ending(render("s flat release 5")), RATE);
}

static void tremolo_and_phaser_swing(void **unused) {
  (void)unused;
  recording r = render("s flat tremolorate 4 tremolodepth 0.6");
  for (int i = 0; i < 9; i++)
    assert_near(level_at(r, i / 10.0), 0.7 + 0.3 * cos(TAU * 4 * i / 10), 1e-5);
  r = render("s ramp phaserrate 2 phaserdepth 0.5");
  assert_near(level_at(r, 0.5), 0.5 + 0.5 * (0.5 - 0.01), 1e-5);
  assert_near(level_at(r, 0.25), 0.25 + 0.5 * (0.25 - 0.0088), 1e-5);
}

// As a share of the level that `tone` has with no effect.
static double partial(recording r, double hertz) { return strength(r, hertz, 0.3, 0.9) / CENTRED; }

static void effects_do_nothing_at_zero(void **unused) {
  (void)unused;
  recording r = render("s ramp distort 0 krush 0 kcutoff 50 ring 0 octer 0 octersub 0 "
                       "octersubsub 0 waveloss 0 leslie 0 lrate 3");
  assert_near(level_at(r, 0.3), 0.3, 1e-6);
}

static void shift_and_ring_move_partials(void **unused) {
  (void)unused;
  recording r = render("s tone fshift 150");
  assert_near(partial(r, 1150), 1, 0.01);
  assert_near(partial(r, 850) + partial(r, 1000), 0, 0.01);
  assert_near(partial(render("s tone fshift -300"), 700), 1, 0.01);
  assert_near(pitch(render("s sine n 9 fshiftnote 0.5"), 0.3, 0.9), 660, 0.1);
  r = render("s tone ring 0.8 ringf 300");
  assert_near(partial(r, 1000), 1, 0.001);
  assert_near(partial(r, 700), 0.4, 0.001);
  assert_near(partial(r, 1300), 0.4, 0.001);
  assert_near(pitch(render("s flat ring 2 ringf 100 ringdf 300"), 0.45, 0.55), 200, 3);
}

static void the_octaves_are_in_tune(void **unused) {
  (void)unused;
  // A rectified sine has 4/(3 pi) at twice its pitch.
  assert_near(partial(render("s tone speed 0.2 octer 1"), 400), 8 / (3 * M_PI), 0.02);
  assert_true(partial(render("s tone speed 0.2 octersub 1"), 100) > 0.3);
  assert_near(partial(render("s tone speed 0.2 octersub 1"), 50), 0, 0.01);
  assert_true(partial(render("s tone speed 0.2 octersubsub 1"), 50) > 0.1);
}

static void distortions_add_harmonics_and_no_offset(void **unused) {
  (void)unused;
  recording r = render("s tone distort 1");
  assert_true(partial(r, 3000) > 0.1 && partial(r, 2000) < 0.001 && partial(r, 0) < 0.001);
  r = render("s tone triode 4");
  assert_true(partial(r, 2000) > 0.1 && partial(r, 0) < 0.001);
  double open = partial(render("s tone krush 2 kcutoff 10000"), 5000);
  assert_true(open > 0.01 && partial(render("s tone krush 2 kcutoff 1000"), 5000) < open / 20);
}

static void a_spectral_effect_delays_by_1984_frames(void **unused) {
  (void)unused;
  recording r = render("s ramp lbrick 0");
  for (size_t frame = 3000; frame < RATE - 100; frame += 997)
    assert_near(at(r, frame, LEFT) / CENTRED, (frame - 1984.0) / RATE, HAVE_KISSFFT ? 1e-5 : 0.05);
}

static void waveloss_drops_whole_waves(void **unused) {
  (void)unused;
  recording r = render("s tone waveloss 30");
  int dropped = 0;
  for (int wave = 0; wave < 900; wave++) {
    double top = level_at(r, (wave + 0.25) / 1000);
    assert_near(top, top < 0.5 ? 0 : 1, 1e-4);
    assert_near(level_at(r, (wave + 0.75) / 1000), -top, 1e-4);
    dropped += top < 0.5;
  }
  assert_in_range(dropped, 230, 310);
}

static void the_speaker_turns_on_from_note_to_note(void **unused) {
  (void)unused;
  recording r = render("s flat leslie 1 sustain 0.4; at 0.4 s flat leslie 1");
  for (int tenths = 1; tenths < 14; tenths += 2) {
    double angle = TAU * 0.8 * 6.7 * tenths / 10, distance = 1.3 * 0.3 * (1 + sin(angle)) / 2;
    double pan = M_PI_4 * (1 + 0.2 * cos(angle));
    assert_near(level_at(r, tenths / 10.0), 1.2 * (cos(pan) + sin(pan)) * (1 - distance), 0.001);
  }
}

static void echoes_are_evenly_spaced(void **unused) {
  (void)unused;
  recording r = render("s tick delay 0.5 delaytime 0.25 delayfeedback 0.4");
  assert_near(level_at(r, 0), 1.5, 1e-6);
  for (int i = 0; i < 5; i++) {
    assert_near(level_at(r, 0.25 * (i + 1)), 0.5 * pow(0.4, i), 1e-6);
    assert_near(peak(r, 0.25 * i + 1.0 / RATE, 0.25 * (i + 1)), 0, 0);
  }
  assert_int_equal(ending(render("s tick delay 1 delaytime 0.5 lock 1 cps 0.25")), 2 * RATE + 1);
  assert_int_equal(ending(render("s tick delay 1 delaytime 9")), 4 * RATE + 1);
}

static void each_event_sets_its_orbit(void **unused) {
  (void)unused;
  const char *echoing = "s tick delay 1 delaytime 0.3 delayfeedback 0.9";
  assert_near(peak(render("%s; at 0.5 s tick", echoing), 0.51, 9), 0, 0);
  assert_near(level_at(render("%s; at 0.5 s tick orbit 1", echoing), 0.6), 0.9, 1e-6);
}

// A tone with noise. Noise alone dies away sooner, since the reverb damps high frequencies.
static stereo burst(int frame) {
  uint64_t seed = (uint64_t)frame * (uint64_t)frame * UINT64_C(0x9e3779b97f4a7c15);
  return both(white_noise(&seed) / 2 + 0.4F * (float)sin(TAU * 1000 * frame / RATE));
}

static double energy_of_frame(recording r, size_t frame) {
  return pow(at(r, frame, LEFT), 2) + pow(at(r, frame, RIGHT), 2);
}

// Seconds after which the energy that remains is 40 dB down.
static double decay_time(recording r) {
  double total = 0, remaining = 0;
  for (size_t i = 0; i < r.count; i++)
    total += energy_of_frame(r, i);
  size_t frame = r.count;
  while (frame > 0 && remaining < total * 1e-4)
    remaining += energy_of_frame(r, --frame);
  return (double)frame / RATE;
}

static void reverb_lasts_as_long_as_superdirts(void **unused) {
  (void)unused;
  fixture_add_sample("burst/0.wav", RATE, 1, RATE / 20, burst);
  // The size, and the shortest and longest of four starts of SuperDirt.
  static const double times[][3] = {
      {0.1, 0.63, 0.75}, {0.5, 0.76, 0.9}, {0.8, 2, 2.3}, {0.9, 4.1, 4.7}};
  for (size_t i = 0; i < sizeof times / sizeof *times; i++)
    assert_near(decay_time(render("s burst room 0.5 size %g", times[i][0])),
                (times[i][1] + times[i][2]) / 2, times[i][2] - times[i][1]);
  recording r = render("s tick room 0.5 size 0.8");
  double half = loudness(r, 0.1, 0.5);
  assert_true(at(r, RATE / 4, LEFT) != at(r, RATE / 4, RIGHT));
  assert_near(loudness(render("s tick room 1 size 0.8"), 0.1, 0.5) / half, 2, 1e-3);
  assert_near(loudness(render("s tick room 1 size 0.8 dry 0.75"), 0.1, 0.5) / half, 0.5, 1e-3);
}

static void buses_move_sounding_notes(void **unused) {
  (void)unused;
  recording r = render("s tone ^cutoff 3 cutoff 200; part 0.5 ^cutoff 131 cutoff 8000;"
                       "part 0.6 ^cutoff 4 cutoff 20");
  assert_near(strength(r, 1000, 0.1, 0.5) / CENTRED, cabs(formula('l', 200, 1, 1000)), 1e-3);
  assert_near(strength(r, 1000, 0.6, 0.9) / CENTRED, cabs(formula('l', 8000, 1, 1000)), 1e-3);
  r = render("part 0 ^pan 1 pan 0; at 0.1 s flat ^pan 1; part 0.5 ^pan 1 pan 1");
  assert_near(at(r, RATE / 10, LEFT), 0.4, 1e-6);
  assert_near(at(r, RATE * 0.7, LEFT), 0, 1e-6);
  r = render("s flat ^delay 0 delay 0 delaytime 2; part 0.5 ^delay 0 delay 1");
  assert_near(level_at(r, 0.4), 1, 1e-6);
  assert_near(level_at(r, 0.6), 2, 1e-6);
}

static void the_limiter_keeps_the_shape(void **unused) {
  (void)unused;
  recording r = render("s tone speed 0.05 sustain 1 gain 2; s tone gain 2 orbit 1 sustain 0.1;"
                       "at 2 s flat");
  assert_near(peak(r, 0, 1), 0.995, 0.005);
  assert_near(strength(r, 50, 0.7, 0.9), 1, 0.01);
  assert_near(strength(r, 150, 0.7, 0.9), 0, 0.002);
  assert_near(level_at(r, 2.5), 1, 1e-6);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(filters_have_their_responses),
      cmocka_unit_test(vowels_have_their_formants),
      cmocka_unit_test(distortions_follow_their_laws),
      cmocka_unit_test(envelopes_are_straight_lines),
      cmocka_unit_test(tremolo_and_phaser_swing),
      cmocka_unit_test(effects_do_nothing_at_zero),
      cmocka_unit_test(shift_and_ring_move_partials),
      cmocka_unit_test(the_octaves_are_in_tune),
      cmocka_unit_test(distortions_add_harmonics_and_no_offset),
      cmocka_unit_test(a_spectral_effect_delays_by_1984_frames),
      cmocka_unit_test(waveloss_drops_whole_waves),
      cmocka_unit_test(the_speaker_turns_on_from_note_to_note),
      cmocka_unit_test(echoes_are_evenly_spaced),
      cmocka_unit_test(each_event_sets_its_orbit),
      cmocka_unit_test(reverb_lasts_as_long_as_superdirts),
      cmocka_unit_test(buses_move_sounding_notes),
      cmocka_unit_test(the_limiter_keeps_the_shape),
  };
  return cmocka_run_group_tests(tests, fixture_open, fixture_close);
}
