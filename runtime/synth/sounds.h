// The sounds that patterns name: folders of samples and built-in ones, loaded when first wanted.
//
// One thread asks for sounds, a loader thread reads and makes them, and the audio thread plays
// them. What has been loaded never changes, and stays until the collection is freed.
#pragma once

#include "runtime/synth/folders.h"
#include "runtime/synth/instruments.h"
#include "runtime/synth/sample.h"

typedef struct sounds sounds;
typedef struct sound sound;

// A folder in a later directory hides one in an earlier. Without `in_background` there is no
// loader thread, and sounds_want does the work itself. NULL if there is no memory.
sounds *sounds_new(const strings *directories, double rate, bool in_background);
void sounds_free(sounds *all);

// Has the `n`th sample of a sound loaded, and now and then has its folder looked at again. It
// never waits for the loader. NULL if there are too many names.
const sound *sounds_want(sounds *all, const char *name, double n);

// What there is to play: a recording, an instrument, or neither.
typedef struct {
  const sample *recording;
  const instrument *instrument;
  const wavetables *tables;
} sound_source;

// False while it is still loading. Any thread may ask.
bool sound_find_source(const sound *s, double n, sound_source *found);
