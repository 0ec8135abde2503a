// Measures how samples and synths are played: time, pitch, level, region, length and cutting.
#include "tests/unit/unit.h"

#include "tests/unit/sound_fixture.h"

// Where in `ramp` the playing has got to.
static double position(recording r, double seconds) {
  return at(r, (size_t)llround(seconds * RATE), LEFT) / CENTRED;
}

static double seconds_of(recording r) { return (double)ending(r) / RATE; }

static void onsets_fall_on_their_frame(void **unused) {
  (void)unused;
  for (int frame = 0; frame < 3 * BLOCK; frame += 7) {
    recording r = render("at %.9f s tick", (frame + 0.3 * (frame % 3 - 1)) / RATE);
    assert_int_equal(onset(r), frame);
    assert_int_equal(ending(r), frame + 1);
  }
  assert_int_equal(onset(render("at 7.25 s bd")), 7.25 * RATE);
  assert_int_equal(onset(render("at 1 s tick; at 0.5 s tick")), RATE / 2);
  assert_int_equal(onset(render("s flat offset 0.125 speed 2")), RATE / 4);
}

static void gain_is_a_fourth_power(void **unused) {
  (void)unused;
  assert_near(at(render("s flat"), 0, LEFT), 0.2828427, 1e-6);
  assert_near(position(render("s flat gain 0.5"), 0.5), 0.0625, 1e-6);
  assert_near(position(render("s flat gain 1 overgain 0.2"), 0.5), pow(1.2, 4), 1e-6);
  assert_near(position(render("s flat gain 3 amp 0.004"), 0.5), 0.16, 1e-6);
}

static stereo lopsided(int frame) { return fixture_flat(frame) * (stereo){1, -0.5}; }

static void pan_keeps_power_and_reflects(void **unused) {
  (void)unused;
  static const double cases[][3] = {{0, 0, 0},       {1, 0, 1},        {0.3, 0, 0.3},
                                    {1.25, 0, 0.75}, {-0.25, 0, 0.25}, {0.25, 1, 0.75}};
  fixture_add_sample("wide/0.wav", RATE, 2, 1000, lopsided);
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    recording r = render("s wide pan %g channel %g", cases[i][0], cases[i][1]);
    assert_near(at(r, 100, LEFT), 0.4 * cos(M_PI_2 * cases[i][2]), 1e-6);
    assert_near(at(r, 100, RIGHT), -0.2 * sin(M_PI_2 * cases[i][2]), 1e-6);
  }
}

static void pitch_follows_the_controls(void **unused) {
  (void)unused;
  static const struct {
    const char *event;
    double hertz;
  } cases[] = {
      {"s tone n 7", 1000},           {"s tone note 7", 1498.307},
      {"s tone octave 4", 500},       {"s tone speed -1.5", 1500},
      {"s tone freq 523.2511", 2000}, {"s halved", 500},
      {"s sine", MIDDLE_C},           {"s sine n 9", 440},
      {"s sine n 3 note 9", 440},     {"s triangle note 9 octave 4", 220},
      {"s square freq 100", 100},     {"s sawtooth note 9.5 speed -2", 905.786},
  };
  fixture_add_sample("halved/0.wav", RATE / 2, 1, RATE, fixture_tone);
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
    assert_near(pitch(render("%s", cases[i].event), 0.05, 0.45), cases[i].hertz, 0.02);
  assert_near(pitch(render("s sine freq 400 accelerate 1"), 0.4, 0.6), 600, 2);
}

static void interpolation_is_clean(void **unused) {
  (void)unused;
  recording r = render("s tone speed 0.37");
  double error = 0;
  for (int i = 100; i < RATE; i++)
    error = greater(error, fabs(at(r, i, LEFT) / CENTRED - sin(TAU * 370 * i / RATE)));
  assert_near(error, 0, 1e-4); // straight lines would give 2e-3
}

static void slices_and_reverses(void **unused) {
  (void)unused;
  recording r = render("s ramp begin 0.25 end 0.5");
  assert_int_equal(ending(r), RATE / 4);
  assert_near(position(r, 0.1), 0.35, 1e-6);
  r = render("s ramp begin 0.25 end 0.5 speed -1");
  assert_int_equal(ending(r), RATE / 4);
  assert_near(position(r, 0.1), 0.4 - 1.0 / RATE, 1e-6);
  r = render("s ramp begin 0.5 end 0.75 loop 2.5");
  assert_near(seconds_of(r), 0.625, 0);
  assert_near(position(r, 0.55), 0.55, 1e-6);
  r = render("s ramp accelerate 2");
  // As in SuperDirt, the speed changes once in a block of 64 frames.
  assert_near(seconds_of(r), 0.5, 64.0 / RATE);
  assert_near(position(r, 0.25), 0.375, 64.0 / RATE);
}

static void lengths_follow_the_controls(void **unused) {
  (void)unused;
  static const struct {
    const char *event;
    double seconds;
  } cases[] = {
      {"s flat delta 0.1", 1},
      {"s flat speed 4", 0.25},
      {"s flat note -12", 2},
      {"s flat sustain 0.25 legato 0.5 loop 3", 0.25},
      {"s flat sustain 5", 1},
      {"s flat delta 0.25 legato 2", 0.5},
      {"s flat unit c speed 4 cps 0.5 note 5", 0.5},
      {"s flat unit s end 0.5 speed 3", 0.5},
      {"s flat speed 0", 0},
      {"s flat sustain 0.0001", 0},
  };
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
    assert_near(seconds_of(render("%s", cases[i].event)), cases[i].seconds, 2.0 / RATE);
  // The last frames of a synth's release are too faint to be kept.
  assert_near(seconds_of(render("s square delta 0.25")), 0.25, 0.0005);
  assert_near(seconds_of(render("s square delta 0.25 legato 2")), 0.5, 0.0005);
  assert_near(seconds_of(render("s square sustain 1.5")), 1.5, 0.0005);
}

static void fades_are_half_cosines(void **unused) {
  (void)unused;
  recording r = render("s flat fadeTime 0.1");
  assert_near(position(r, 0), 1, 1e-6);
  assert_near(position(r, 0.925), 0.5 + 0.5 * M_SQRT1_2, 1e-4);
  r = render("s flat begin 0.5 fadeTime 9");
  assert_near(position(r, 0.19098 / 4), 0.5, 1e-3);
  assert_near(position(r, 0.5 - 0.19098 / 4), 0.5, 1e-3);
}

static void cut_ends_its_group_in_its_orbit(void **unused) {
  (void)unused;
  recording r = render("s flat cut 1 fadeTime 0.01; at 0.5 s tick cut 1 gain 0");
  assert_near(position(r, 0.5), 1, 1e-6);
  assert_near(position(r, 0.505), 0.5, 1e-3);
  assert_near(seconds_of(r), 0.51, 1e-4);
  assert_near(seconds_of(render("s flat cut 1; at 0.5 s tick cut 2")), 1, 0);
  assert_near(seconds_of(render("s flat cut 1; at 0.5 s tick cut 1 orbit 1")), 1, 0);
  assert_near(seconds_of(render("s flat cut 1; at 0.5 s tick cut 1 orbit 12")), 0.51, 0.01);
  assert_near(seconds_of(render("s flat cut -1; at 0.5 s tick cut -1")), 1, 0);
  assert_near(position(render("s flat cut 1; at 0.5 s flat cut -1"), 0.6), 1, 1e-6);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(onsets_fall_on_their_frame),
      cmocka_unit_test(gain_is_a_fourth_power),
      cmocka_unit_test(pan_keeps_power_and_reflects),
      cmocka_unit_test(pitch_follows_the_controls),
      cmocka_unit_test(interpolation_is_clean),
      cmocka_unit_test(slices_and_reverses),
      cmocka_unit_test(lengths_follow_the_controls),
      cmocka_unit_test(fades_are_half_cosines),
      cmocka_unit_test(cut_ends_its_group_in_its_orbit),
  };
  return cmocka_run_group_tests(tests, fixture_open, fixture_close);
}
