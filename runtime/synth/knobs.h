// The controls that the engine understands, as one event sets them: each a finite number in range.
#pragma once

#include <stdint.h>

#include "runtime/clock/output.h"

// In byte order of their keys.
typedef enum {
  KNOB_ACCELERATE,
  KNOB_AMP,
  KNOB_ATTACK,
  KNOB_BANDF,
  KNOB_BANDQ,
  KNOB_BEGIN,
  KNOB_CHANNEL,
  KNOB_COARSE,
  KNOB_CPS,
  KNOB_CRUSH,
  KNOB_CUT,
  KNOB_CUTOFF,
  KNOB_DECAY,
  KNOB_DELAY,
  KNOB_DELAYFEEDBACK,
  KNOB_DELAYTIME,
  KNOB_DELTA,
  KNOB_DETUNE,
  KNOB_DISTORT,
  KNOB_DJF,
  KNOB_DRY,
  KNOB_END,
  KNOB_FADE_IN_TIME,
  KNOB_FADE_TIME,
  KNOB_FREQ,
  KNOB_FSHIFT,
  KNOB_FSHIFTNOTE,
  KNOB_GAIN,
  KNOB_HCUTOFF,
  KNOB_HOLD,
  KNOB_HRESONANCE,
  KNOB_KCUTOFF,
  KNOB_KRUSH,
  KNOB_LEGATO,
  KNOB_LESLIE,
  KNOB_LFO,
  KNOB_LOCK,
  KNOB_LOOP,
  KNOB_LRATE,
  KNOB_LSIZE,
  KNOB_N,
  KNOB_NOTE,
  KNOB_OCTAVE,
  KNOB_OCTER,
  KNOB_OCTERSUB,
  KNOB_OCTERSUBSUB,
  KNOB_OFFSET,
  KNOB_ORBIT,
  KNOB_OVERGAIN,
  KNOB_PAN,
  KNOB_PHASERDEPTH,
  KNOB_PHASERRATE,
  KNOB_PITCH1,
  KNOB_RATE,
  KNOB_RELEASE,
  KNOB_RESONANCE,
  KNOB_RING,
  KNOB_RINGDF,
  KNOB_RINGF,
  KNOB_ROOM,
  KNOB_SEMITONE,
  KNOB_SHAPE,
  KNOB_SIZE,
  KNOB_SPEED,
  KNOB_SQUIZ,
  KNOB_SUSTAIN,
  KNOB_TREMOLODEPTH,
  KNOB_TREMOLORATE,
  KNOB_TRIODE,
  KNOB_VELOCITY,
  KNOB_VOICE,
  KNOB_WAVELOSS,
  KNOB_COUNT
} knob;

enum { BUS_COUNT = 128 };

typedef struct {
  double value[KNOB_COUNT]; // the default, where the event gives none
  bool given[KNOB_COUNT];
  uint8_t bus[KNOB_COUNT]; // counted from 1; 0 for none
  bool has_buses;
  char unit, vowel; // the letter, or NUL
} knobs;

static inline bool knobs_have(const knobs *k, knob which) { return k->given[which]; }
static inline bool knobs_have_bus(const knobs *k, knob which) { return k->bus[which] != 0; }

// Whether a control is one of the knobs, `unit` or `vowel`.
bool knobs_know(const char *key);

// A value that is not a number counts as not given.
void knobs_read(knobs *k, const message *m);

// Moves the knobs that are on buses by a share, up to 1, of the way to their buses' values. True
// if any moved.
bool knobs_follow(knobs *k, const double buses[BUS_COUNT], double share);

// A note's frequency in hertz: `freq`, or else so many semitones from middle C, moved by `octave`.
double knobs_pitch(const knobs *k, double note);

// How long the event asks to last by `sustain` or `legato`; false if it gives neither.
bool knobs_length(const knobs *k, double *seconds);

// An index from the whole part of any number, so that -1 is the last.
size_t wrapped_index(double number, size_t count);
