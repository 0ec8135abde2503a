// Storing what a MIDI input sends, from any channel, in the sequencer's state.
#include "devices/input/midi_controls.h"

#include <stdio.h>

#include "runtime/scheduler/sequencer.h"

enum { MIDDLE_C = 60, BEND_CENTRE = 8192 };

// The wheel has one more step down than up, and its centre must give exactly 0.5.
static double scale_bend(int bend) {
  double range = bend < BEND_CENTRE ? BEND_CENTRE : MIDI_MAX_WIDE_VALUE - BEND_CENTRE;
  return 0.5 + (bend - BEND_CENTRE) / range / 2;
}

void midi_controls_receive(void *live, midi_arrival heard) {
  const uint8_t *bytes = heard.bytes;
  if (heard.length != 3 || (bytes[1] | bytes[2]) > MIDI_MAX_VALUE)
    return;
  int kind = bytes[0] & 0xF0;
  double amount = (double)bytes[2] / MIDI_MAX_VALUE;
  if (kind == MIDI_CONTROLLER) {
    char number[4];
    snprintf(number, sizeof number, "%d", bytes[1]);
    sequencer_set_number(live, number, amount);
  } else if (kind == MIDI_BEND) {
    sequencer_set_number(live, "bend", scale_bend(bytes[2] << 7 | bytes[1]));
  } else if (kind == MIDI_NOTE_ON && amount > 0) {
    sequencer_set_number(live, "key", (double)bytes[1] / MIDI_MAX_VALUE);
    sequencer_set_number(live, "note", bytes[1] - MIDDLE_C);
    sequencer_set_number(live, "velocity", amount);
  }
}
