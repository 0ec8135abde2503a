// Tracks the keys and pedals that are down on one MIDI stream, so that every note that starts also
// ends. It does not allocate or wait.
#pragma once

#include <stdbool.h>

#include "runtime/midi/protocol.h"

// Starts as {.write = ..., .target = ...}. It must be called in order of time.
typedef struct {
  midi_writer *write;
  void *target;
  uint8_t velocities[MIDI_CHANNELS][MIDI_KEYS]; // 0 for a key that is up
  double ends[MIDI_CHANNELS][MIDI_KEYS];
  bool pedals[MIDI_CHANNELS];
} midi_keyboard;

// A key that is already down is released and struck again, and stays down until the later end.
void midi_keyboard_strike(midi_keyboard *keyboard, midi_note note);

// To be called at the note's end.
void midi_keyboard_lift(midi_keyboard *keyboard, midi_note note);

// Writes any message unchanged, and records its effect on the keys and pedals.
void midi_keyboard_pass(midi_keyboard *keyboard, const uint8_t *bytes, size_t length);

void midi_keyboard_release_all(midi_keyboard *keyboard);
