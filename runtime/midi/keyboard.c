// Keeping track of sounding MIDI notes.
#include "runtime/midi/keyboard.h"

#include <math.h>

enum { PEDAL_DOWN = 64 };

static void write_three(midi_keyboard *keyboard, int status, int first, int second) {
  midi_keyboard_pass(keyboard, (uint8_t[]){status, first, second}, 3);
}

static void release(midi_keyboard *keyboard, int channel, int key) {
  if (keyboard->velocities[channel][key])
    write_three(keyboard, MIDI_NOTE_OFF | channel, key, keyboard->velocities[channel][key]);
}

void midi_keyboard_strike(midi_keyboard *keyboard, midi_note note) {
  double *end = &keyboard->ends[note.channel][note.key];
  bool is_timed = keyboard->velocities[note.channel][note.key] && isfinite(*end);
  double later = is_timed ? fmax(*end, note.end) : note.end;
  release(keyboard, note.channel, note.key);
  write_three(keyboard, MIDI_NOTE_ON | note.channel, note.key, note.velocity);
  *end = later;
}

void midi_keyboard_lift(midi_keyboard *keyboard, midi_note note) {
  if (note.end >= keyboard->ends[note.channel][note.key])
    release(keyboard, note.channel, note.key);
}

void midi_keyboard_pass(midi_keyboard *keyboard, const uint8_t *bytes, size_t length) {
  if (length == 3) {
    int kind = bytes[0] & 0xF0, channel = bytes[0] & 0x0F, key = bytes[1] & MIDI_MAX_VALUE;
    if (kind == MIDI_NOTE_ON || kind == MIDI_NOTE_OFF) {
      keyboard->velocities[channel][key] = kind == MIDI_NOTE_ON ? bytes[2] : 0;
      keyboard->ends[channel][key] = INFINITY;
    } else if (kind == MIDI_CONTROLLER && bytes[1] == MIDI_SUSTAIN_PEDAL) {
      keyboard->pedals[channel] = bytes[2] >= PEDAL_DOWN;
    }
  }
  keyboard->write(keyboard->target, bytes, length);
}

void midi_keyboard_release_all(midi_keyboard *keyboard) {
  for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
    for (int key = 0; key < MIDI_KEYS; key++)
      release(keyboard, channel, key);
    if (keyboard->pedals[channel])
      write_three(keyboard, MIDI_CONTROLLER | channel, MIDI_SUSTAIN_PEDAL, 0);
  }
}
