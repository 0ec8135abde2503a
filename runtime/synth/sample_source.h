// Where the engine gets recordings from. A host provides it: from files, or from memory.
#pragma once

#include <stdint.h>

#include "runtime/base/nearest.h"
#include "runtime/synth/sample.h"

// `path` names one recording to the source. `version` changes whenever that recording does.
typedef void recording_visitor(void *data, const char *path, uint64_t version);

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
} sample_source;
