// An orbit's reverb and rotating speaker, each as a graph of unit generators for one channel.
#pragma once

#include "runtime/dsp/unit.h"

// Each channel has other delay times. `size` is from 0 to 1.
block reverb_run(units *u, int channel, double size, block x);

typedef struct {
  double amount, hertz, metres;
} rotary_settings;

block rotary_speaker_run(units *u, rotary_settings from, rotary_settings to, block x);
