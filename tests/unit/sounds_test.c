// The built-in sounds, and finding and loading samples.
#include "tests/unit/unit.h"

#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "platform/clock.h"
#include "runtime/base/log.h"
#include "runtime/synth/builtin.h"
#include "runtime/synth/sounds.h"
#include "tests/unit/sound_fixture.h"

static char said[4096];

static void listen(void *unused, log_channel channel, const char *text, size_t length) {
  (void)unused, (void)channel;
  snprintf(said + strlen(said), sizeof said - strlen(said), "%.*s", (int)length, text);
}

static void check_sound(const char *name, const char *control, int number) {
  recording r = render("s %s %s %d", name, control, number);
  double seconds = (double)r.count / RATE, highest = peak(r, 0, seconds), offset = 0;
  for (size_t i = 0; i < r.count; i++)
    offset += at(r, i, LEFT) / (double)r.count;
  // Each is heard at once, starts and ends without a step, and leaves room for the others.
  if (!(highest > 0.06 && highest < 0.33) || fabs(offset) > 0.002 || onset(r) > 1 ||
      fabs(at(r, 0, LEFT)) > 0.03 || peak(r, seconds - 0.0005, seconds) > 0.005)
    fail_msg("%s %s %d: peak %g, offset %g, onset %zu, first %g, last %g", name, control, number,
             highest, offset, onset(r), at(r, 0, LEFT), peak(r, seconds - 0.0005, seconds));
}

static void every_built_in_sound_is_clean(void **unused) {
  (void)unused;
  const kit_sound *kits[] = {drum_sounds, pitched_sounds};
  for (int kit = 0; kit < 2; kit++)
    for (const kit_sound *each = kits[kit]; each->name; each++)
      for (size_t n = 0; n < each->variations; n++)
        check_sound(each->name, "n", (int)n);
  for (const instrument *each = plain_instruments; each->name; each++)
    for (int i = 0; i < 6; i++) {
      check_sound(each->name, "note", 12 * (i - 2));
      check_sound(each->name, "voice", i);
    }
}

static void aliases_and_variations(void **unused) {
  (void)unused;
  double plain = loudness(render("s bd"), 0, 0.3);
  assert_near(loudness(render("s kick"), 0, 0.3), plain, 0);
  assert_near(loudness(render("s bd n 8"), 0, 0.3), plain, 0);
  assert_true(fabs(loudness(render("s bd n 1"), 0, 0.3) - plain) > 0.005);
  assert_near(ending(render("s breaks125")), 4 * 60.0 / 125 * RATE, 0.001 * RATE);
}

static void pitched_sounds_are_in_tune(void **unused) {
  (void)unused;
  static const char *const at_a440[] = {
      "arpy n 5",         "pluck note 9",     "marimba n 5",   "bell note -3", "bass note 33",
      "superpiano n 9",   "supersaw n 9",     "superfm n 9",   "superpwm n 9", "supersquare n 9",
      "superhammond n 9", "supervibe note 9", "super808 n 6.9"};
  for (size_t i = 0; i < sizeof at_a440 / sizeof *at_a440; i++) {
    recording r = render("s %s", at_a440[i]);
    double to = lesser((double)r.count / RATE, 0.3), in_tune = strength(r, 440, 0.03, to);
    if (in_tune < 0.005 || in_tune < 2 * strength(r, 428, 0.03, to) ||
        in_tune < 2 * strength(r, 452, 0.03, to))
      fail_msg("%s is out of tune", at_a440[i]);
  }
}

// A harmonic above half the rate would come back at the rate less its frequency.
static void high_notes_do_not_alias(void **unused) {
  (void)unused;
  static const char *const names[] = {"sawtooth", "square", "triangle", "superfm", "arpy"};
  const double hertz = 3517;
  for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
    recording r = render("s %s freq %f", names[i], hertz);
    double fundamental = strength(r, hertz, 0.004, 0.04);
    for (int harmonic = 8; harmonic <= 13; harmonic++) {
      double alias = strength(r, RATE - harmonic * hertz, 0.004, 0.04);
      if (!(alias < fundamental / 1000))
        fail_msg("%s: harmonic %d comes back at %g", names[i], harmonic, alias / fundamental);
    }
  }
}

static void wav_and_aiff_come_first_in_byte_order(void **unused) {
  (void)unused;
  static const char *const names[] = {"mixed/10.WAV", "mixed/2.aiff", "mixed/0.flac",
                                      "mixed/a.ogg"};
  for (int i = 0; i < 4; i++)
    fixture_add_sample(names[i], RATE, 1 + i % 2, 4800 * (i + 1), fixture_tone);
  fixture_add_sample("mixed/.hidden.wav", RATE, 1, 100, fixture_tone);
  fixture_add_sample("mixed/notes.txt", RATE, 1, 100, fixture_tone);
  static const double cases[][2] = {{0, 1}, {1.9, 2}, {2, 3}, {3, 4}, {5, 2}, {-1, 4}, {-0.5, 1}};
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    recording r = render("s mixed n %g", cases[i][0]);
    assert_near(ending(r), 4800 * cases[i][1], 2);
    assert_near(pitch(r, 0.01, 0.09), 1000, 0.5);
  }
}

static void folders_hide_built_in_sounds(void **unused) {
  (void)unused;
  fixture_add_sample("superzow/0.wav", RATE, 6, 500, fixture_flat);
  fixture_add_sample("kit_bd/0.wav", RATE, 1, 700, fixture_flat);
  assert_int_equal(ending(render("s superzow")), 500);
  assert_int_equal(ending(render("s bd bank kit")), 700);
  assert_int_equal(ending(render("s flat/../flat; s .")), 0);
}

static void an_unknown_sound_warns_once(void **unused) {
  (void)unused;
  *said = '\0';
  assert_int_equal(ending(render("s rammp; at 1 s rammp; s suprsaw")), 0);
  assert_string_equal(
      said, "tidalc: warning: there is no sound called \"rammp\"; did you mean \"ramp\"?\n"
            "tidalc: warning: there is no sound called \"suprsaw\"; did you mean \"supersaw\"?\n");
}

static stereo not_numbers(int frame) { return both(frame % 2 ? NAN : frame % 4 ? 1e30 : INFINITY); }

static void damaged_files_are_skipped(void **unused) {
  (void)unused;
  FILE *junk = fopen(fixture_path("damaged/0.wav"), "w");
  fputs("RIFF and nothing more", junk);
  fclose(junk);
  fixture_add_sample("damaged/1.wav", RATE, 1, 0, fixture_flat);
  fixture_add_sample("damaged/2.wav", RATE, 1, 300, fixture_flat);
  fixture_add_sample("damaged/3.flac", RATE, 1, RATE, fixture_tone);
  assert_int_equal(truncate(fixture_path("damaged/3.flac"), 20000), 0);
  fixture_add_sample("damaged/4.wav", RATE, 1, 300, not_numbers);
  *said = '\0';
  assert_int_equal(ending(render("s damaged")), 300);
  assert_near(peak(render("s damaged n 1; s damaged n 2"), 0, 9), 0.5, 0.5);
  assert_non_null(strstr(said, "damaged/0.wav: "));
  assert_non_null(strstr(said, "damaged/1.wav: it is empty"));
  assert_non_null(strstr(said, "damaged/3.flac"));
}

static void await_frames(sounds *all, const char *name, size_t frames) {
  for (double limit = clock_now() + 30; clock_now() < limit;
       clock_sleep_until(clock_now() + 0.01)) {
    sound_reference c = sounds_request(all, name, 0);
    bool has_them = sound_is_ready(&c) && (c.recording ? c.recording->frames : 0) == frames;
    sound_release(&c);
    if (has_them)
      return;
  }
  fail_msg("%s never came to have %zu frames", name, frames);
}

static void the_loader_sees_changes(void **unused) {
  (void)unused;
  sounds *all = sounds_new(fixture_settings().samples, RATE, true);
  await_frames(all, "later", 0);
  fixture_add_sample("later/b.wav", RATE, 1, 100, fixture_flat);
  await_frames(all, "later", 100);
  fixture_add_sample("later/b.wav", RATE, 1, 200, fixture_flat);
  await_frames(all, "later", 200);
  fixture_add_sample("later/a.wav", RATE, 1, 300, fixture_flat);
  await_frames(all, "later", 300);
  sounds_free(all);
}

// Whether a sample is still in memory, as shown by its playing with its file out of the way.
static bool is_loaded(sounds *all, int n) {
  char folder[PATH_MAX];
  snprintf(folder, sizeof folder, "%s", fixture_path("many"));
  assert_int_equal(rename(folder, fixture_path("away")), 0);
  sound_reference c = sounds_request(all, "many", n);
  bool plays = c.recording != NULL;
  sound_release(&c);
  assert_int_equal(rename(fixture_path("away"), folder), 0);
  return plays;
}

static void the_samples_requested_longest_ago_make_room(void **unused) {
  (void)unused;
  enum { FRAMES = 1000 };
  for (char name[] = "many/0.wav"; name[5] < '6'; name[5]++)
    fixture_add_sample(name, RATE, 1, FRAMES, fixture_flat);
  folder_source samples;
  folder_source_open(&samples, fixture_directories());
  samples.base.max_bytes = 3 * sizeof(float[FRAMES]);
  sounds *all = sounds_new(&samples.base, RATE, false);
  sound_reference held = sounds_request(all, "many", 0);
  static const int order[] = {1, 2, 3, 4, 1, 4, 5};
  for (size_t i = 0; i < sizeof order / sizeof *order; i++) {
    sound_reference c = sounds_request(all, "many", order[i]);
    assert_non_null(c.recording);
    sound_release(&c);
  }
  assert_near(held.recording->storage[FRAMES / 2], 1, 0);
  assert_true(is_loaded(all, 0) && is_loaded(all, 4) && is_loaded(all, 5));
  assert_false(is_loaded(all, 1) || is_loaded(all, 2) || is_loaded(all, 3));
  sounds_free(all);
  folder_source_close(&samples);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_built_in_sound_is_clean),
      cmocka_unit_test(aliases_and_variations),
      cmocka_unit_test(pitched_sounds_are_in_tune),
      cmocka_unit_test(high_notes_do_not_alias),
      cmocka_unit_test(wav_and_aiff_come_first_in_byte_order),
      cmocka_unit_test(folders_hide_built_in_sounds),
      cmocka_unit_test(an_unknown_sound_warns_once),
      cmocka_unit_test(damaged_files_are_skipped),
      cmocka_unit_test(the_loader_sees_changes),
      cmocka_unit_test(the_samples_requested_longest_ago_make_room),
  };
  log_divert(listen, NULL);
  return cmocka_run_group_tests(tests, fixture_open, fixture_close);
}
