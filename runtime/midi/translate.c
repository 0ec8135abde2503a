// Turning an event's controls into MIDI messages.
#include "runtime/midi/translate.h"

#include <math.h>

#include "runtime/base/log.h"
#include "runtime/base/nearest.h"

enum { ABSENT = -1, COMMAND_VALUE = 125 };

// A note must be long enough for its end to come after its start, and must end at some time.
static const double min_note_seconds = 0.002, max_note_seconds = 24 * 3600;

typedef struct {
  const message *m;
  midi_reading reading;
  const midi_sink *sink;
  double time;
  int channel;
} translation;

static bool has(const translation *t, const char *key) { return message_find(t->m, key) != NULL; }

// ---- Reading numbers. Warnings leave the value out, so that a sweep is reported only once. ----

// For a number that identifies something, such as a key. Out of range it is dropped and not
// clamped, since the nearest valid number would identify something else.
static int checked(double number, const char *what, int most) {
  if (number > -1 && number < most + 1)
    return (int)number;
  log_warning_once("MIDI: %s must be from 0 to %d; others are not sent", what, most);
  return ABSENT;
}

static int amount(const translation *t, const char *key, double otherwise, int most) {
  double number = trunc(message_number(t->m, key, otherwise));
  if (isnan(number))
    return checked(number, key, most);
  if (number < 0 || number > most)
    log_warning_once("MIDI: %s must be from 0 to %d; the nearest is sent instead", key, most);
  return (int)fmax(0, fmin(number, most));
}

static int key_of(const translation *t) {
  if (t->reading.key)
    return t->reading.key;
  const message *m = t->m;
  double pitch = message_number(m, "note", message_number(m, "n", 0));
  pitch += 12 * message_number(m, "octave", 5);
  if (has(t, "freq"))
    pitch = 69 + 12 * log2(message_number(m, "freq", 440) / 440);
  return checked(floor(pitch + 0.5), "a note's number (60 for `n 0`)", MIDI_MAX_VALUE);
}

static int velocity_of(const message *m) {
  double gain = message_number(m, "gain", 1);
  gain = (gain > 2 ? 2 : gain) + message_number(m, "overgain", 0);
  double level = MIDI_MAX_VALUE * message_number(m, "amp", 0.4) * pow(gain, 4);
  return (int)fmin(fmax(level, 0), MIDI_MAX_VALUE);
}

static double length_of(const message *m) {
  double delta = message_number(m, "delta", m->delta);
  double share = message_number(m, "legato", fabs(message_number(m, "loop", 1)));
  return fmin(fmax(message_number(m, "sustain", delta * share), min_note_seconds),
              max_note_seconds);
}

// ---- Messages. One with an ABSENT part is left out. ----

static void send_bytes(const translation *t, const uint8_t *bytes, size_t length) {
  t->sink->bytes(t->sink->target, t->time, bytes, length);
}

static void send_message(const translation *t, int status, size_t length, int first, int second) {
  int channel = status < MIDI_SYSEX ? t->channel : 0;
  if (channel != ABSENT && first != ABSENT && second != ABSENT)
    send_bytes(t, (uint8_t[]){status | channel, first, second}, length);
}

static void send_pair(const translation *t, int status, int number) {
  if (number != ABSENT)
    send_message(t, status, 3, number & MIDI_MAX_VALUE, number >> 7);
}

static void send_controller(const translation *t, const char *number_key, const char *value_key) {
  int number = checked(message_number(t->m, number_key, NAN), number_key, MIDI_MAX_VALUE);
  send_message(t, MIDI_CONTROLLER, 3, number, amount(t, value_key, COMMAND_VALUE, MIDI_MAX_VALUE));
}

static void send_nrpn(const translation *t) {
  int number = checked(message_number(t->m, "nrpn", NAN), "nrpn", MIDI_MAX_WIDE_VALUE);
  int value = amount(t, "val", 0, MIDI_MAX_WIDE_VALUE);
  if (number == ABSENT || value == ABSENT)
    return;
  // The last two deselect the parameter, so that a stray data entry cannot change it.
  const int steps[][2] = {{0x63, number >> 7},    {0x62, number & MIDI_MAX_VALUE},
                          {0x06, value >> 7},     {0x26, value & MIDI_MAX_VALUE},
                          {0x65, MIDI_MAX_VALUE}, {0x64, MIDI_MAX_VALUE}};
  for (size_t i = 0; i < sizeof steps / sizeof *steps; i++)
    send_message(t, MIDI_CONTROLLER, 3, steps[i][0], steps[i][1]);
}

static void send_program(const translation *t) {
  int program = checked(message_number(t->m, "progNum", 1), "progNum", MIDI_MAX_VALUE);
  send_message(t, MIDI_PROGRAM, 2, program, 0);
}

static void send_bend(const translation *t) {
  const char *key = has(t, "midibend") ? "midibend" : "val";
  send_pair(t, MIDI_BEND, amount(t, key, COMMAND_VALUE, MIDI_MAX_WIDE_VALUE));
}

static void send_pressure(const translation *t) {
  const char *key = has(t, "miditouch") ? "miditouch" : "val";
  send_message(t, MIDI_PRESSURE, 2, amount(t, key, COMMAND_VALUE, MIDI_MAX_VALUE), 0);
}

static void send_key_pressure(const translation *t) {
  int pressure = amount(t, "polyTouch", COMMAND_VALUE, MIDI_MAX_VALUE);
  send_message(t, MIDI_KEY_PRESSURE, 3, key_of(t), pressure);
}

static void send_note(const translation *t) {
  int key = key_of(t), velocity = velocity_of(t->m);
  // At velocity 0 it would be a note-off, and cut short another note.
  if (t->channel != ABSENT && key != ABSENT && velocity > 0)
    t->sink->note(t->sink->target, t->time,
                  (midi_note){t->time + length_of(t->m), t->channel, key, velocity});
}

static void send_note_off(const translation *t) {
  send_message(t, MIDI_NOTE_OFF, 3, key_of(t), velocity_of(t->m));
}

static void send_control(const translation *t) { send_controller(t, "ctlNum", "control"); }

static void send_all_notes_off(const translation *t) {
  send_message(t, MIDI_CONTROLLER, 3, MIDI_ALL_NOTES_OFF, 0);
}

static void send_song_position(const translation *t) {
  send_pair(t, MIDI_SONG_POSITION, amount(t, "songPtr", 0, MIDI_MAX_WIDE_VALUE));
}

static void send_time_code(const translation *t) {
  int parts[] = {amount(t, "frames", 0, 29), amount(t, "seconds", 0, 59),
                 amount(t, "minutes", 0, 59), amount(t, "hours", 0, 23)};
  int rate = amount(t, "frameRate", 0, 3);
  if (rate == ABSENT || (parts[0] | parts[1] | parts[2] | parts[3]) < 0)
    return;
  parts[3] |= rate << 5;
  for (int piece = 0; piece < 8; piece++)
    send_message(t, MIDI_TIME_CODE, 2, piece << 4 | (parts[piece / 2] >> piece % 2 * 4 & 0xF), 0);
}

// The bytes that open and close the message are supplied if they were left out.
static void send_sysex(const translation *t) {
  const field *array = message_find(t->m, "array");
  size_t length = array && array->kind == FIELD_BYTES ? array->length : 0;
  const uint8_t *body = length ? (const uint8_t *)array->bytes : NULL;
  if (length && body[0] == MIDI_SYSEX)
    body++, length--;
  if (length && body[length - 1] == MIDI_SYSEX_END)
    length--;
  bool is_valid = length > 0 && length + 2 <= MIDI_MAX_SYSEX_BYTES;
  for (size_t i = 0; is_valid && i < length; i++)
    is_valid = body[i] <= MIDI_MAX_VALUE;
  if (!is_valid) {
    log_warning_once("MIDI: sysex needs an array of 240, then up to %d numbers from 0 to 127, then "
                     "247; others are not sent",
                     MIDI_MAX_SYSEX_BYTES - 2);
    return;
  }
  uint8_t bytes[MIDI_MAX_SYSEX_BYTES];
  bytes[0] = MIDI_SYSEX;
  memcpy(bytes + 1, body, length);
  bytes[length + 1] = MIDI_SYSEX_END;
  send_bytes(t, bytes, length + 2);
}

// ---- Events ----

typedef void sender(const translation *t);

typedef struct {
  const char *name;
  sender *send; // or else the command is one byte:
  uint8_t status;
} midi_command;

static const midi_command midi_commands[] = {
    {"noteOn", send_note},
    {"noteOff", send_note_off},
    {"polyTouch", send_key_pressure},
    {"control", send_control},
    {"program", send_program},
    {"allNotesOff", send_all_notes_off},
    {"bend", send_bend},
    {"touch", send_pressure},
    {"songPtr", send_song_position},
    {"sysex", send_sysex},
    {"smpte", send_time_code},
    {"midiClock", NULL, MIDI_PULSE},
    {"start", NULL, MIDI_START},
    {"continue", NULL, MIDI_CONTINUE},
    {"stop", NULL, MIDI_STOP},
    {"reset", NULL, MIDI_RESET},
};

// {0} if the event has none.
static midi_command command_of(const message *m) {
  nearest search = {.wanted = message_string(m, "midicmd")};
  if (!search.wanted)
    return (midi_command){0};
  size_t count = sizeof midi_commands / sizeof *midi_commands;
  for (size_t i = 0; i < count; i++)
    if (strcmp(midi_commands[i].name, search.wanted) == 0)
      return midi_commands[i];
  for (size_t i = 0; i < count; i++)
    nearest_offer(&search, midi_commands[i].name);
  if (search.best)
    log_warning_once("MIDI: there is no midicmd \"%.40s\"; did you mean \"%s\"?", search.wanted,
                     search.best);
  else
    log_warning_once("MIDI: there is no midicmd \"%.40s\"", search.wanted);
  return (midi_command){0};
}

void midi_translate(const message *m, midi_reading reading, const midi_sink *sink) {
  double offset = message_number(m, "offset", 0) * fabs(message_number(m, "speed", 1));
  double channel = message_number(m, "midichan", reading.channel);
  translation t = {m, reading, sink, m->time + (isfinite(offset) ? offset : 0),
                   checked(channel, "midichan", MIDI_CHANNELS - 1)};
  midi_command command = command_of(m);
  bool has_note = has(&t, "n") || has(&t, "note") || reading.key || reading.needs_no_note;
  bool is_pressed = has(&t, "polyTouch") || command.send == send_key_pressure;

  if (has(&t, "ccn") && has(&t, "ccv"))
    send_controller(&t, "ccn", "ccv");
  sender *const steps[] = {
      has(&t, "nrpn") ? send_nrpn : NULL,
      has(&t, "progNum") ? send_program : NULL,
      has(&t, "midibend") ? send_bend : NULL,
      has(&t, "miditouch") ? send_pressure : NULL,
      has_note && is_pressed ? send_key_pressure : NULL,
      has_note && !is_pressed && command.send != send_note_off ? send_note : NULL,
  };
  for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
    if (steps[i])
      steps[i](&t);
    if (steps[i] == command.send)
      command.send = NULL;
  }
  if (command.send)
    command.send(&t);
  else if (command.status)
    send_message(&t, command.status, 1, 0, 0);
}

bool midi_is_meant(const message *m) {
  static const char *const keys[] = {"ccn",       "ccv",  "midibend",  "midichan", "midicmd",
                                     "miditouch", "nrpn", "polyTouch", "progNum"};
  for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
    if (message_find(m, keys[i]))
      return true;
  return false;
}
