// The General MIDI programs of a SoundFont, whose notes are rendered one by one into samples.
#pragma once

#include "runtime/synth/sample_source.h"

enum { SOUNDFONT_PROGRAMS = 128 };

// A program's number, from 0, by a name such as "gm_piano"; or -1.
int soundfont_program(const char *sound);
const char *soundfont_program_name(int program);

// Whether a path ends in .sf2 or .sf3.
bool is_soundfont_name(const char *path);

typedef struct soundfont soundfont;

// If the font cannot be used, this warns, and gives one that renders nothing. NULL if there is no
// memory.
soundfont *soundfont_open(const char *path, double rate);
void soundfont_close(soundfont *font);

// The note from its start to the end of its release; or NULL.
sample *soundfont_render(soundfont *font, int program, const keyed_note *wanted);
