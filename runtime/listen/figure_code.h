// Writing a figure as code that plays it.
#pragma once

#include "runtime/listen/figure.h"

typedef enum {
  CODE_FOR_MIDI, // the keys that were played, on the channel that they came from
  CODE_FOR_KIT,  // the built-in drum sounds, with the keys read as General MIDI's drum map
} code_target;

// Two blocks, on the heap: a `setcps` that makes the figure one cycle, and a `d1` that plays it.
const char *figure_code(const played_figure *played, code_target target);

// The name that mini-notation has for a key: 60 is "c5".
const char *figure_note_name(int key);
