// Layers: each note is doubled on further MIDI channels, one for each level that its pitch has
// reached.
#pragma once

#include "runtime/listen/listener.h"
#include "runtime/midi/translate.h"

// Starts with only `sink` and `echoes` set.
typedef struct {
  midi_sink sink;
  bool echoes; // while there is a figure, its notes come again on the grid
  uint8_t sounding[MIDI_CHANNELS][MIDI_KEYS]; // how many layers each played key holds down
  uint8_t used[MIDI_CHANNELS];                // the most layers that each channel has had
} layers;

// Sends the layers for a message from the player. It does not send the message itself.
void layers_add(layers *out, const listener *l, double time, const uint8_t *bytes, size_t length);

static inline bool is_note_on(const uint8_t *bytes, size_t length) {
  return length == 3 && (bytes[0] & 0xF0) == MIDI_NOTE_ON && bytes[1] <= MIDI_MAX_VALUE && bytes[2];
}
