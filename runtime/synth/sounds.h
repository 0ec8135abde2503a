// The sounds that patterns name: folders of samples and built-in ones, loaded when first wanted.
//
// One thread requests sounds, a loader thread reads and makes them, and the audio thread plays
// them. A recording never changes, and stays in memory for as long as a reference holds it.
#pragma once

#include "runtime/synth/instruments/instrument.h"
#include "runtime/synth/sample_source.h"

typedef struct sounds sounds;

// A recording from the source hides a built-in sound of its name. Once the recordings take more
// than the source's `max_bytes`, those requested longest ago are freed, to be loaded again if need
// be. Without `in_background` there is no loader thread, and sounds_request does the work itself.
// NULL if there is no memory.
sounds *sounds_new(sample_source *source, double rate, bool in_background);
void sounds_free(sounds *all);

// A note's reference to its sound. It may pass from thread to thread, and {0} refers to nothing.
typedef struct {
  const struct sound *awaited; // until it is ready
  double n;
  struct sample_entry *held;
  // Once it is ready, what there is to play: a recording, an instrument, or neither.
  const sample *recording;
  const instrument *instrument;
  const wavetables *tables;
  bool is_whole_note; // the recording was made for this note, and ends with its release
} sound_reference;

// Has the `n`th sample of a sound loaded, and now and then has its folder looked at again. It
// never waits for the loader.
sound_reference sounds_request(sounds *all, const char *name, double n);

// The same for a note, which may also be made for it by an instrument of the source.
sound_reference sounds_request_note(sounds *all, const char *name, const parameters *k);

// These two are safe for the audio thread.
bool sound_is_ready(sound_reference *c);
void sound_release(sound_reference *c);
