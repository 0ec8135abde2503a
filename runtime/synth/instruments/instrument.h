// The synthesisers: sounds that are made as they play, at any pitch and for any length. Each is a
// graph of unit generators (runtime/dsp/unit.h).
#pragma once

#include "runtime/dsp/delays.h"
#include "runtime/dsp/envelopes.h"
#include "runtime/dsp/filters.h"
#include "runtime/dsp/oscillators.h"
#include "runtime/synth/instruments/wavetables.h"
#include "runtime/synth/parameters.h"

typedef struct instrument instrument;

// One note on an instrument.
typedef struct {
  units units;
  const instrument *instrument;
  const parameters *parameters;
  const wavetables *tables; // NULL in the trial run
  void *settings;           // from the instrument's `read`
  double length;            // in seconds, without the voice's fades
  double full_length;       // with them

  // For this block.
  double time;     // in seconds
  double progress; // time / length
  double pitch;    // the note's frequency
  double glide;    // the factor that `speed` and `accelerate` give
  double hertz;    // pitch * glide

  block right;      // the second channel of a stereo instrument
  float balance[2]; // gains that a mono instrument may give its two sides
} note;

struct instrument {
  const char *name;
  block (*run)(note *n, units *u); // gives the only channel, or the left
  const char *controls;            // its own, separated by spaces; `#` stands for digits
  double usual_hertz;              // with neither `n` nor `note`; 0 for middle C
  bool is_stereo;
  // Reads controls that are not in the table of parameters. The result is freed with the note.
  void *(*read)(const message *m);
};

// Each ends with {0}.
extern const instrument plain_instruments[], analogue_instruments[], struck_instruments[],
    sustained_instruments[], drum_instruments[], experimental_instruments[];

// Makes the note's states, so it is not for the audio thread. False if there is no memory.
bool note_prepare(note *n, const message *m);
void note_free(note *n);

// The note's length in seconds.
double note_length(const parameters *k);

block note_run(note *n);

bool instrument_has_control(const instrument *of, const char *key);

// ---- For the instruments ----

// A control whose default depends on the instrument.
static inline double control_or(const note *n, parameter which, double usual) {
  return parameters_have(n->parameters, which) ? n->parameters->value[which] : usual;
}

static inline double control_of(const note *n, parameter which) {
  return n->parameters->value[which];
}

// Envelopes over the note, whose times are shares of its length.
static inline block note_trapezoid(note *n, double attack, double hold, double release,
                                   double curve) {
  return smoothed(&n->units, trapezoid(n->progress, attack, hold, release, curve));
}

// An attack, a fall by the share `decay`, a level stretch, and a release.
block note_pad(note *n, double attack, double curve);

// Adds signal `index` of `count` to a pair. They are panned evenly from left to right.
void spread_into(block_pair *pair, int index, int count, block x);

// The result of a stereo instrument.
static inline block note_stereo(note *n, block_pair pair, block envelope) {
  n->right = pair.right * envelope;
  return pair.left * envelope;
}

static inline double midi_number_of(double hertz) { return 69 + 12 * log2(hertz / 440); }
static inline double hertz_of_midi(double number) { return 440 * semitones(number - 69); }
