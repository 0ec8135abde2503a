// The built-in sounds that behave as folders of samples. Each is synthesised once, when it is first
// played, so that it can be sliced, reversed and sped up like any recording.
#pragma once

#include "runtime/synth/sample.h"

typedef struct kit_sound {
  const char *name;
  size_t variations;
  sample *(*make)(const struct kit_sound *self, size_t variation, double rate); // NULL if no memory
  const void *recipe;
} kit_sound;

extern const kit_sound drum_sounds[], pitched_sounds[]; // both end with {0}
