// Events as MIDI bytes: every control and command, values out of range, and overlapping notes.
#include "tests/unit/unit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "runtime/base/log.h"
#include "runtime/midi/drums.h"
#include "runtime/midi/keyboard.h"
#include "runtime/midi/translate.h"

typedef struct {
  char text[256];
  double time, end;
} record;

static void write_hex(void *target, const uint8_t *bytes, size_t length) {
  char *text = ((record *)target)->text;
  for (size_t i = 0; i < length; i++)
    sprintf(text + strlen(text), !*text ? "%02x" : i ? " %02x" : ", %02x", bytes[i]);
}

static void record_bytes(void *target, double time, const uint8_t *bytes, size_t length) {
  ((record *)target)->time = time;
  write_hex(target, bytes, length);
}

static void record_note(void *target, double time, midi_note note) {
  ((record *)target)->end = note.end;
  record_bytes(target, time, (uint8_t[]){MIDI_NOTE_ON | note.channel, note.key, note.velocity}, 3);
}

// From controls written as "key value key value", for an event at time 10 that lasts 0.5.
static record translate(const char *controls) {
  char words[128], *rest = NULL;
  snprintf(words, sizeof words, "%s", controls);
  field fields[8];
  message m = {.time = 10, .delta = 0.5, .is_onset = true, .fields = fields};
  for (char *key = strtok_r(words, " ", &rest); key; key = strtok_r(NULL, " ", &rest)) {
    const char *text = strtok_r(NULL, " ", &rest);
    field_kind kind = strcmp(key, "midicmd") == 0 ? FIELD_STRING
                      : strcmp(key, "array") == 0 ? FIELD_BYTES
                                                  : FIELD_FLOAT;
    fields[m.count++] = (field){key, kind, strtod(text, NULL), text, strlen(text)};
  }
  record result = {0};
  midi_translate(&m, (midi_reading){0}, &(midi_sink){record_bytes, record_note, &result});
  return result;
}

static void controls_and_commands_give_their_bytes(void **state) {
  (void)state;
  static const char *const cases[][2] = {
      {"gain 1", ""},
      {"n 0", "90 3c 32"},
      {"n 3 note 7", "90 43 32"},
      {"note 0.5 octave 4 midichan 15.9", "9f 31 32"},
      {"n 0 freq 440", "90 45 32"},
      {"n 0 gain 1.2 velocity 0.1", "90 3c 69"},
      {"n 0 amp 1 gain 0.5 overgain 0.4", "90 3c 53"},
      {"n 0 gain 9", "90 3c 7f"},
      {"n 0 gain 0", ""},
      {"ccn 7", ""},
      {"ccn 7 ccv 64.9 midichan 2", "b2 07 40"},
      {"nrpn 300 val 1000", "b0 63 02, b0 62 2c, b0 06 07, b0 26 68, b0 65 7f, b0 64 7f"},
      {"n 0 miditouch 3 midibend 8192 progNum 5 ccn 1 ccv 2",
       "b0 01 02, c0 05, e0 00 40, d0 03, 90 3c 32"},
      {"n 1 polyTouch 9 midibend 1", "e0 01 00, a0 3d 09"},
      {"n 1 midicmd noteOn", "90 3d 32"},
      {"n 1 midicmd noteOff", "80 3d 32"},
      {"n 1 midicmd polyTouch", "a0 3d 7d"},
      {"n 1 polyTouch 4 midicmd polyTouch", "a0 3d 04"},
      {"n 1 midicmd start", "90 3d 32, fa"},
      {"midicmd control ctlNum 10", "b0 0a 7d"},
      {"midicmd control ctlNum 10 control 3", "b0 0a 03"},
      {"midicmd program", "c0 01"},
      {"midicmd program progNum 8", "c0 08"},
      {"midicmd allNotesOff midichan 1", "b1 7b 00"},
      {"midicmd bend", "e0 7d 00"},
      {"midicmd bend midibend 16383", "e0 7f 7f"},
      {"midicmd touch val 6", "d0 06"},
      {"midicmd midiClock midichan 3", "f8"},
      {"midicmd continue", "fb"},
      {"midicmd stop", "fc"},
      {"midicmd reset", "ff"},
      {"midicmd songPtr songPtr 129", "f2 01 01"},
      {"midicmd sysex array \xf0\x7e\x01\xf7", "f0 7e 01 f7"},
      {"midicmd sysex array \x7e\x01", "f0 7e 01 f7"},
      {"midicmd smpte frames 17 seconds 2 minutes 59 hours 23 frameRate 3",
       "f1 01, f1 11, f1 22, f1 30, f1 4b, f1 53, f1 67, f1 77"},
      // Out of range.
      {"n 68", ""},
      {"n -61", ""},
      {"n nan", ""},
      {"n 0 freq 0", ""},
      {"n 0 midichan 16", ""},
      {"ccn 128 ccv 1", ""},
      {"ccn 1 ccv 128", "b0 01 7f"},
      {"ccn 1 ccv -inf", "b0 01 00"},
      {"midibend 1e30", "e0 7f 7f"},
      {"midicmd control", ""},
      {"midicmd sysex", ""},
      {"midicmd sysex array \xf0\x90\xf7", ""},
      {"midicmd strat n 0", "90 3c 32"},
  };
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    record got = translate(cases[i][0]);
    if (strcmp(got.text, cases[i][1]) != 0)
      fail_msg("%s gave \"%s\", not \"%s\"", cases[i][0], got.text, cases[i][1]);
  }
}

static void lengths_and_offsets(void **state) {
  (void)state;
  assert_true(translate("n 0").end == 10.5);
  assert_true(translate("n 0 loop -3").end == 11.5);
  assert_true(translate("n 0 loop 3 legato 0.5").end == 10.25);
  assert_true(translate("n 0 legato 0.5 sustain 2").end == 12);
  assert_true(translate("n 0 offset 0.25 speed -2").time == 10.5);
  assert_true(translate("n 0 sustain -1").end > 10);
  assert_true(isfinite(translate("n 0 sustain inf").end));
}

static void check_bytes(void *target, double time, const uint8_t *bytes, size_t length) {
  ++*(int *)target;
  int kind = bytes[0] < MIDI_SYSEX ? bytes[0] & 0xF0 : bytes[0];
  bool is_short = kind == MIDI_PROGRAM || kind == MIDI_PRESSURE || kind == MIDI_TIME_CODE;
  assert_true(isfinite(time) && kind >= MIDI_NOTE_OFF);
  assert_int_equal(length, is_short ? 2 : 3);
  for (size_t i = 1; i < length; i++)
    assert_in_range(bytes[i], 0, MIDI_MAX_VALUE);
}

static void check_note(void *target, double time, midi_note note) {
  assert_true(isfinite(note.end) && note.end >= time && note.channel < 16 && note.velocity > 0);
  check_bytes(target, time, (uint8_t[]){MIDI_NOTE_ON, note.key, note.velocity}, 3);
}

static void no_values_make_a_malformed_message(void **state) {
  (void)state;
  static const char *const keys[] = {"n",         "freq",    "gain",      "amp",     "midichan",
                                     "ccn",       "ccv",     "nrpn",      "val",     "progNum",
                                     "midibend",  "sustain", "miditouch", "offset",  "hours",
                                     "polyTouch", "ctlNum",  "frameRate", "songPtr", "frames"};
  static const char *const commands[] = {"noteOff", "control", "smpte", "songPtr", "touch"};
  const double numbers[] = {0, 1, 15, -0.5, -1, 127.9, 128, 16384, 1e300, INFINITY, -INFINITY, NAN};
  uint64_t seed = 1;
  int count = 0;
  for (int round = 0; round < 20000; round++) {
    field fields[7] = {{"midicmd", FIELD_STRING, .bytes = commands[random_between(&seed, 0, 4)]}};
    for (int i = 1; i < 7; i++)
      fields[i] = (field){keys[random_between(&seed, 0, 19)], FIELD_FLOAT,
                          numbers[random_between(&seed, 0, 11)]};
    midi_translate(&(message){.delta = 1, .count = 7, .fields = fields}, (midi_reading){0},
                   &(midi_sink){check_bytes, check_note, &count});
  }
  assert_true(count > 20000);
}

static void overlapping_notes_last_until_the_later_end(void **state) {
  (void)state;
  record played = {0};
  midi_keyboard keyboard = {.write = write_hex, .target = &played};
  midi_note longer = {4, 0, 60, 1}, shorter = {2, 0, 60, 2};
  midi_keyboard_strike(&keyboard, longer);
  midi_keyboard_strike(&keyboard, shorter);
  midi_keyboard_lift(&keyboard, shorter);
  assert_string_equal(played.text, "90 3c 01, 80 3c 01, 90 3c 02");
  midi_keyboard_lift(&keyboard, longer);
  assert_string_equal(played.text, "90 3c 01, 80 3c 01, 90 3c 02, 80 3c 02");
}

static void a_note_that_was_cut_short_does_not_end_the_next(void **state) {
  (void)state;
  record played = {0};
  midi_keyboard keyboard = {.write = write_hex, .target = &played};
  midi_note cut = {4, 1, 60, 1}, next = {5, 1, 60, 2};
  midi_keyboard_strike(&keyboard, cut);
  midi_keyboard_pass(&keyboard, (uint8_t[]){0xB1, 64, 127}, 3);
  midi_keyboard_release_all(&keyboard);
  midi_keyboard_strike(&keyboard, next);
  midi_keyboard_lift(&keyboard, cut);
  assert_string_equal(played.text, "91 3c 01, b1 40 7f, 81 3c 01, b1 40 00, 91 3c 02");
}

static void drums_are_known_by_name(void **state) {
  (void)state;
  assert_int_equal(midi_drum_key("bd"), 36);
  assert_int_equal(midi_drum_key("808sd"), 38);
  assert_int_equal(midi_drum_key("superclap"), 39);
  assert_int_equal(midi_drum_key("drum_cymbal_closed"), 42);
  assert_int_equal(midi_drum_key("bass"), 0);
  assert_int_equal(midi_drum_key(""), 0);
}

static void discard(void *data, log_channel channel, const char *text, size_t length) {
  (void)data, (void)channel, (void)text, (void)length;
}

int main(void) {
  log_divert(discard, NULL);
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(controls_and_commands_give_their_bytes),
      cmocka_unit_test(lengths_and_offsets),
      cmocka_unit_test(no_values_make_a_malformed_message),
      cmocka_unit_test(overlapping_notes_last_until_the_later_end),
      cmocka_unit_test(a_note_that_was_cut_short_does_not_end_the_next),
      cmocka_unit_test(drums_are_known_by_name),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
