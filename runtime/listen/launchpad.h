// The lights of a red and green Novation Launchpad: a pad's colour is its pitch's level, and its
// brightness the progress to the next.
#pragma once

#include "runtime/listen/listener.h"

// Starts with only `write` and `target` set.
typedef struct {
  midi_writer *write;
  void *target;
  uint8_t lights[MIDI_KEYS]; // as they were last sent
} launchpad;

// Sends the lights that have changed. If the listener is NULL, it turns them all off.
void launchpad_show(launchpad *pads, const listener *l);
