// Controllers, bend and notes from a MIDI input, as the shared state that `cF` reads.
#pragma once

#include "devices/midi/port.h"

// A receiver whose data is the sequencer.
midi_receiver midi_controls_receive;
