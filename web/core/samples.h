// The recordings that a page's sound engine can play.
#pragma once

#include "runtime/synth/sample_source.h"

// Gives the folders that the page has added, and then the built-in recordings.
sample_source *samples_source(void);

// Synthesises the built-in recording that a sound and its `n` stand for, unless that has been done,
// and has the page take it to the audio thread. That thread could not make one in time.
void samples_send_builtin(const char *sound, double n, double rate);
