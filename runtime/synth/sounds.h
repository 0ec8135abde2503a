// The sounds that patterns name: folders of samples and built-in ones, loaded when first wanted.
//
// One thread claims sounds, a loader thread reads and makes them, and the audio thread plays them.
// A recording never changes, and stays in memory for as long as a claim holds it.
#pragma once

#include "devices/samples/folders.h"
#include "runtime/synth/instruments.h"
#include "runtime/synth/sample.h"

typedef struct sounds sounds;

// A folder in a later directory hides one in an earlier. Once the recordings take more than
// `most_bytes`, those claimed longest ago are freed, to be loaded again if need be. Without
// `in_background` there is no loader thread, and sounds_claim does the work itself. NULL if there
// is no memory.
sounds *sounds_new(const strings *directories, double rate, size_t most_bytes, bool in_background);
void sounds_free(sounds *all);

// A note's right to its sound. It may pass from thread to thread, and {0} is a claim on nothing.
typedef struct {
  const struct sound *awaited; // until it is ready
  double n;
  struct take *held;
  // Once it is ready, what there is to play: a recording, an instrument, or neither.
  const sample *recording;
  const instrument *instrument;
  const wavetables *tables;
} claim;

// Has the `n`th sample of a sound loaded, and now and then has its folder looked at again. It
// never waits for the loader.
claim sounds_claim(sounds *all, const char *name, double n);

// These two are safe for the audio thread.
bool claim_is_ready(claim *c);
void claim_release(claim *c);
