// General MIDI's drum map: the key for a sound's name, the sound for a key, and which keys are pads
// of one instrument.
#pragma once

enum { MIDI_DRUM_CHANNEL = 9 }; // which instruments call 10

// The key for "bd", "808sd", "superclap" or "drum_snare_hard"; 0 if the sound is no known drum.
int midi_drum_key(const char *sound);

// The main key of the instrument that a pad belongs to. For example, the closed hi-hat (42) stands
// for the open and pedal hi-hats too, and the snare (38) for its rim.
int midi_drum_instrument(int key);

// The name of the built-in sound that is most like a key's drum.
const char *midi_drum_sound(int key);
