// The General MIDI percussion that a sound's name stands for.
#pragma once

enum { MIDI_DRUM_CHANNEL = 9 }; // which instruments call 10

// The key for "bd", "808sd", "superclap" or "drum_snare_hard"; 0 if the sound is no known drum.
int midi_drum_key(const char *sound);
