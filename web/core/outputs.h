// Where a page's live events go: to the audio thread, to Web MIDI, and to the page's pictures.
#pragma once

#include "runtime/scheduler/sequencer.h"

typedef struct page_outputs page_outputs;

// `rate` is the audio thread's.
page_outputs *outputs_new(double rate);

void outputs_attach(page_outputs *outputs, sequencer *live);

// For sequencer_settings.observe, with the outputs as its data.
void outputs_observe(void *outputs, const message *m, const event *e);

// Call it after each tick.
void outputs_flush(page_outputs *outputs);
