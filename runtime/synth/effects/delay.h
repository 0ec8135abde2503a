// An orbit's delay, for one channel.
#pragma once

#include "runtime/dsp/block.h"

typedef struct echo_line echo_line;

typedef struct {
  double amount, seconds, feedback;
} echo_settings;

// Release it with free.
echo_line *echo_new(double rate);

// Forgets all that it holds, at once.
void echo_clear(echo_line *e);

// Feeds it a block, and adds its output to `out`, while it moves from one setting to another. False
// if it has nothing more to give.
bool echo_run(echo_line *e, echo_settings from, echo_settings to, block input, block *out);
