// An orbit's delay.
#pragma once

#include <stdbool.h>

#include "runtime/synth/block.h"

typedef struct echo echo;

typedef struct {
  double amount, seconds, feedback;
} echo_settings;

// Release it with free.
echo *echo_new(double rate);

// Forgets all that it holds, at once.
void echo_clear(echo *e);

// Adds the echoes to the block, while moving from one setting to another. False if it has
// nothing more to give.
bool echo_run(echo *e, echo_settings from, echo_settings to, stereo frames[BLOCK]);
