// Where the engine gets recordings from. A host provides it: from files, or from memory.
#pragma once

#include <stdint.h>

#include "runtime/base/nearest.h"
#include "runtime/synth/kit/kit.h"
#include "runtime/synth/sample.h"

// `path` names one recording to the source. `version` changes whenever that recording does.
typedef void recording_visitor(void *data, const char *path, uint64_t version);

// One note on an instrument of the source, in MIDI's terms.
typedef struct {
  int key, velocity;
  double seconds; // for which the key is held
} keyed_note;

// The engine calls these on one thread: its loader, or else the one that sends it messages.
typedef struct sample_source {
  // Visits the recordings of a sound, in the order in which `n` numbers them.
  void (*list)(struct sample_source *self, const char *sound, recording_visitor *visit, void *data);
  // Whether a recording is usable. It is called once for each version, and warns if it is not.
  bool (*check)(struct sample_source *self, const char *path);
  // NULL, after a warning, if it cannot be read.
  sample *(*load)(struct sample_source *self, const char *path);
  // Warns that nothing provides a sound. `search` has been offered the built-in names.
  void (*warn_of_unknown)(struct sample_source *self, nearest *search);
  size_t max_bytes; // of recordings to keep in memory
  // If set, it is called in place of `kit->make`, for a host that synthesises on another thread.
  sample *(*make_builtin)(const kit_sound *kit, size_t variation, double rate);
  // An engine with no loader lists a sound once, and again only after the host has changed this.
  unsigned revision;

  // These two may be NULL. They are for instruments, such as a SoundFont's, that make a recording
  // for each note. The first says whether a name is one; it is called on the sending thread.
  bool (*makes_notes)(const char *sound);
  sample *(*make_note)(struct sample_source *self, const char *sound, const keyed_note *wanted,
                       double rate);
} sample_source;
