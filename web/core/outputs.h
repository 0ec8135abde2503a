// Where a page's live events go: to the audio thread, to Web MIDI, and to the page's pictures.
#pragma once

#include "runtime/scheduler/sequencer.h"

typedef struct page_outputs page_outputs;

// `rate` is the audio thread's.
page_outputs *outputs_new(double rate);

void outputs_attach(page_outputs *outputs, sequencer *live);

// For sequencer_settings.observe, with the outputs as its data.
void outputs_observe(void *outputs, const message *m, const event *e);

// Lets the sound and MIDI events that have been gathered leave this thread.
void outputs_flush(page_outputs *outputs);

// Makes one of the built-in recordings that new patterns are going to play. False if none is left.
bool outputs_prepare_one(page_outputs *outputs);

// Tells by how long a tick was late. On a busy computer, events are then sent further ahead.
void outputs_note_delay(page_outputs *outputs, double seconds);
