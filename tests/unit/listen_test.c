// The listening engine: accuracy on seeded takes, the distance, and the reader.
#include "tests/unit/unit.h"

#include <stdlib.h>
#include <string.h>

#include "runtime/listen/published.h"
#include "runtime/midi/drums.h"
#include "runtime/midi/file_reader.h"
#include "tests/support/takes.h"

#define USUAL .jitter = 0.01, .drift = 0.04

// The benchmark, on which the method was tuned, uses the seeds from 0.
enum { FIRST_SEED = 1000000 };

static int count_right(listen_method method, take_style style, int takes) {
  int right = 0;
  for (int i = 0; i < takes; i++)
    right += take_play(method, style, FIRST_SEED + i).is_right;
  return right;
}

static void usual_takes_are_right_from_their_first_note(void **state) {
  (void)state;
  int aligned = 0, changes = 0;
  for (int i = 0; i < 200; i++) {
    take_result result = take_play(METHOD_TRACKING, (take_style){USUAL}, FIRST_SEED + i);
    aligned += result.is_aligned;
    changes += result.is_right ? result.changes : 0;
  }
  assert_in_range(aligned, 196, 200);
  assert_int_equal(changes, 0);
}

static void harder_takes_are_right_nine_times_in_ten(void **state) {
  (void)state;
  const take_style styles[] = {
      {.jitter = 0.02, .drift = 0.04},
      {USUAL, .swing = 0.2},
      {USUAL, .dropped = 0.05, .added = 0.05},
      {USUAL, .random_prefix = 20},
      {USUAL, .is_spaced = true},
  };
  for (size_t i = 0; i < sizeof styles / sizeof *styles; i++)
    assert_in_range(count_right(METHOD_TRACKING, styles[i], 60), 54, 60);
}

static void long_figures_are_found(void **state) {
  (void)state;
  assert_int_equal(count_right(METHOD_TRACKING, (take_style){USUAL, .onsets = 256}, 4), 4);
}

static void random_playing_holds_no_figure(void **state) {
  (void)state;
  for (int i = 0; i < 30; i++) {
    take_style style = {.random_notes = 300, .channel = i < 20 ? 0 : MIDI_DRUM_CHANNEL};
    assert_false(take_play(METHOD_TRACKING, style, FIRST_SEED + i).is_found);
  }
}

static void a_groove_does_not_displace_an_exact_figure(void **state) {
  (void)state;
  take_style style = {USUAL, .dropped = 0.05, .added = 0.05, .channel = MIDI_DRUM_CHANNEL};
  assert_in_range(count_right(METHOD_TRACKING, style, 60), 54, 60);
}

static void the_published_method_needs_tight_playing(void **state) {
  (void)state;
  assert_in_range(count_right(METHOD_PUBLISHED, (take_style){.jitter = 0.002}, 60), 54, 60);
  assert_in_range(count_right(METHOD_PUBLISHED, (take_style){.jitter = 0.02}, 60), 0, 20);
}

static void the_published_grid_is_as_described(void **state) {
  (void)state;
  static onsets history = {.threshold = 0.02};
  const double times[] = {0, 0.01, 0.205, 0.445, 0.845, 1.065};
  for (int i = 0; i < 6; i++)
    onsets_add(&history, times[i], 0, i, 100);
  assert_int_equal(history.count, 5);
  assert_float_equal(published_unit(&history, history.count), (0.2 + 0.24 + 0.22) / 3 / 2, 1e-6);
  assert_int_equal(published_units_in(0.169, 0.1), 1);
  assert_int_equal(published_units_in(0.171, 0.1), 2);
}

enum { MAX_ROW_LENGTH = 40 };

static int distance_by_table(const bool *a, const bool *b, int length) {
  int table[MAX_ROW_LENGTH + 1][MAX_ROW_LENGTH + 1] = {0};
  for (int i = 0; i <= length; i++)
    for (int k = 0; k <= length; k++) {
      int least = i && k ? table[i - 1][k - 1] + (a[i - 1] != b[k - 1]) : i + k;
      least = i && table[i - 1][k] < least ? table[i - 1][k] + 1 : least;
      table[i][k] = k && table[i][k - 1] < least ? table[i][k - 1] + 1 : least;
    }
  return table[length][length];
}

static void the_distance_is_levenshteins(void **state) {
  (void)state;
  uint64_t seed = 1;
  for (int round = 0; round < 5000; round++) {
    bool a[MAX_ROW_LENGTH], b[MAX_ROW_LENGTH];
    int length = (int)random_between(&seed, 1, MAX_ROW_LENGTH), odds = 1 + round % 5;
    for (int i = 0; i < length; i++) {
      a[i] = random_between(&seed, 0, odds) == 0;
      b[i] = random_between(&seed, 0, 1 + round % 3) == 0;
    }
    int distance = distance_by_table(a, b, length);
    assert_int_equal(match_distance(a, b, length, length), distance);
    assert_int_equal(match_distance(a, b, length, 3), distance < 3 ? distance : 3);
  }
}

static void any_damage_is_read_or_refused(void **state) {
  (void)state;
  static const char good[] = "MThd\0\0\0\6\0\1\0\2\0\x60"
                             "MTrk\0\0\0\x0b\0\xff\x51\3\7\xa1\x20\0\xff\x2f\0"
                             "MTrk\0\0\0\x14\0\xf0\2\1\xf7\0\x90\x24\x40\x81\0\x24\0\0\xc0\5"
                             "\0\xff\x2f\0";
  midi_file take;
  assert_true(midi_file_read(&take, (const uint8_t *)good, sizeof good - 1));
  assert_int_equal(take.count, 4);
  assert_float_equal(take.seconds, 128.0 / 96 / 2, 1e-6);
  free(take.events);
  uint64_t seed = 2;
  for (int round = 0; round < 50000; round++) {
    size_t length = round % 4 ? sizeof good - 1 : (size_t)random_between(&seed, 1, sizeof good - 2);
    uint8_t *bytes = memcpy(malloc(length), good, length);
    for (int i = 0; i < round % 4; i++)
      bytes[random_bits(&seed) % length] = random_bits(&seed);
    bool is_read = midi_file_read(&take, bytes, length);
    assert_true(is_read == (take.fault[0] == '\0'));
    assert_true(!is_read || round % 4);
    for (size_t i = 0; i < take.count; i++)
      assert_true(take.events[i].time >= (i ? take.events[i - 1].time : 0));
    free(take.events);
    free(bytes);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(usual_takes_are_right_from_their_first_note),
      cmocka_unit_test(harder_takes_are_right_nine_times_in_ten),
      cmocka_unit_test(a_groove_does_not_displace_an_exact_figure),
      cmocka_unit_test(long_figures_are_found),
      cmocka_unit_test(random_playing_holds_no_figure),
      cmocka_unit_test(the_published_method_needs_tight_playing),
      cmocka_unit_test(the_published_grid_is_as_described),
      cmocka_unit_test(the_distance_is_levenshteins),
      cmocka_unit_test(any_damage_is_read_or_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
