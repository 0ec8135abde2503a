// Writing a figure as code that plays it.
#pragma once

#include "runtime/listen/figure.h"

// Two blocks, on the heap: a `setcps` that makes the figure one cycle, and a `d1` on that channel.
const char *figure_code(const figure *f, int channel);

// As mini-notation has it: key 60 is "c5".
const char *figure_note_name(int key);
