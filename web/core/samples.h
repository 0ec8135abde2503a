// The recordings that a page's sound engine can play.
#pragma once

#include "runtime/slots/output.h"
#include "runtime/synth/sample_source.h"

// Gives the folders that the page has added, and then the built-in recordings.
sample_source *samples_source(void);

// The audio thread could not synthesise a built-in recording in time, so the player's thread does.
typedef struct builtin_recording builtin_recording;

// The one that a message plays, or NULL if there is none or it has been sent.
builtin_recording *samples_unsent_builtin(const message *m);

// The first that samples_unsent_builtin has given and that is still unsent, or NULL.
builtin_recording *samples_oldest_unsent_builtin(void);

// Synthesises it, and has the page take it to the audio thread.
void samples_send_builtin(builtin_recording *wanted, double rate);
