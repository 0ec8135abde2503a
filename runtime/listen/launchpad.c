// Lighting a Launchpad's pads.
#include "runtime/listen/launchpad.h"

#include <math.h>

// A pad is lit by a note-on for its own key. The velocity holds two lamps, each from 0 to 3, and
// the flags that write to both of the device's buffers.
enum { RED = 1, GREEN = 16, BOTH_BUFFERS = 12 };

// Green, yellow, amber and red, each from dim to bright.
static const uint8_t colours[MATCH_LEVELS][MATCH_STAGES] = {
    {GREEN, 2 * GREEN, 3 * GREEN},
    {GREEN + RED, 2 * GREEN + RED, 3 * GREEN + 2 * RED},
    {GREEN + 2 * RED, 2 * GREEN + 2 * RED, 2 * GREEN + 3 * RED},
    {RED, 2 * RED, 3 * RED},
};

void launchpad_show(launchpad *pads, const listener *l) {
  for (int key = 0; key < MIDI_KEYS; key++) {
    int stage = l ? (int)lround(listener_level(l, key) * MATCH_STAGES) - 1 : -1;
    uint8_t light = stage < 0 ? 0 : colours[stage / MATCH_STAGES][stage % MATCH_STAGES];
    if (light != pads->lights[key])
      pads->write(pads->target, (uint8_t[]){MIDI_NOTE_ON, key, light + BOTH_BUFFERS}, 3);
    pads->lights[key] = light;
  }
}
