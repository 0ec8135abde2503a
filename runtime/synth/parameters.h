// The controls that the engine understands, as one event sets them: each a finite number in range.
#pragma once

#include <stdint.h>

#include "runtime/slots/output.h"

// In byte order of their keys.
typedef enum {
  PARAMETER_ACCELERATE,
  PARAMETER_AMP,
  PARAMETER_AMPATTACK,
  PARAMETER_AMPDECAY,
  PARAMETER_AMPRELEASE,
  PARAMETER_AMPSUSTAIN,
  PARAMETER_ATTACK,
  PARAMETER_BANDF,
  PARAMETER_BANDQ,
  PARAMETER_BEGIN,
  PARAMETER_BINSHIFT,
  PARAMETER_CHANNEL,
  PARAMETER_COARSE,
  PARAMETER_COMB,
  PARAMETER_CPS,
  PARAMETER_CRUSH,
  PARAMETER_CURVE,
  PARAMETER_CUT,
  PARAMETER_CUTOFF,
  PARAMETER_CYCLE,
  PARAMETER_DECAY,
  PARAMETER_DELAY,
  PARAMETER_DELAYFEEDBACK,
  PARAMETER_DELAYTIME,
  PARAMETER_DELTA,
  PARAMETER_DETUNE,
  PARAMETER_DISTORT,
  PARAMETER_DJF,
  PARAMETER_DRY,
  PARAMETER_END,
  PARAMETER_ENHANCE,
  PARAMETER_FADE_IN_TIME,
  PARAMETER_FADE_TIME,
  PARAMETER_FEEDBACK,
  PARAMETER_FREEZE,
  PARAMETER_FREQ,
  PARAMETER_FSHIFT,
  PARAMETER_FSHIFTNOTE,
  PARAMETER_FSHIFTPHASE,
  PARAMETER_GAIN,
  PARAMETER_HBRICK,
  PARAMETER_HCUTOFF,
  PARAMETER_HOLD,
  PARAMETER_HRESONANCE,
  PARAMETER_IMAG,
  PARAMETER_KCUTOFF,
  PARAMETER_KRUSH,
  PARAMETER_LBRICK,
  PARAMETER_LEGATO,
  PARAMETER_LESLIE,
  PARAMETER_LFO,
  PARAMETER_LFODEPTH,
  PARAMETER_LFOFREQ,
  PARAMETER_LOCK,
  PARAMETER_LOOP,
  PARAMETER_LRATE,
  PARAMETER_LSIZE,
  PARAMETER_MODAMP,
  PARAMETER_MODFREQ,
  PARAMETER_MUFFLE,
  PARAMETER_N,
  PARAMETER_NOTE,
  PARAMETER_OCTAVE,
  PARAMETER_OCTER,
  PARAMETER_OCTERSUB,
  PARAMETER_OCTERSUBSUB,
  PARAMETER_OFFSET,
  PARAMETER_ORBIT,
  PARAMETER_OVERGAIN,
  PARAMETER_PAN,
  PARAMETER_PERC,
  PARAMETER_PERCF,
  PARAMETER_PHASERDEPTH,
  PARAMETER_PHASERRATE,
  PARAMETER_PITCH1,
  PARAMETER_PITCH2,
  PARAMETER_PITCH3,
  PARAMETER_PLAT,
  PARAMETER_PSDISP,
  PARAMETER_PSRATE,
  PARAMETER_RATE,
  PARAMETER_RATIO,
  PARAMETER_REAL,
  PARAMETER_RELEASE,
  PARAMETER_RESONANCE,
  PARAMETER_RING,
  PARAMETER_RINGDF,
  PARAMETER_RINGF,
  PARAMETER_ROOM,
  PARAMETER_SCRAM,
  PARAMETER_SEMITONE,
  PARAMETER_SHAPE,
  PARAMETER_SIZE,
  PARAMETER_SLIDE,
  PARAMETER_SMEAR,
  PARAMETER_SPEED,
  PARAMETER_SQUIZ,
  PARAMETER_STEREO,
  PARAMETER_SUSTAIN,
  PARAMETER_TILT,
  PARAMETER_TIMESCALE,
  PARAMETER_TIMESCALEWIN,
  PARAMETER_TREMOLODEPTH,
  PARAMETER_TREMOLORATE,
  PARAMETER_TRIODE,
  PARAMETER_TSDELAY,
  PARAMETER_VELOCITY,
  PARAMETER_VIBRATO,
  PARAMETER_VOICE,
  PARAMETER_VRATE,
  PARAMETER_WAVELOSS,
  PARAMETER_WIDTH,
  PARAMETER_XSDELAY,
  PARAMETER_COUNT
} parameter;

enum { BUS_COUNT = 128 };

typedef struct {
  double value[PARAMETER_COUNT]; // the default, where the event gives none
  bool given[PARAMETER_COUNT];   // as a number or as a bus
  uint8_t bus[PARAMETER_COUNT];  // counted from 1; 0 for none
  bool has_buses;
  char unit, vowel; // the letter, or NUL
} parameters;

static inline bool parameters_have(const parameters *k, parameter which) { return k->given[which]; }
static inline bool parameters_have_bus(const parameters *k, parameter which) {
  return k->bus[which] != 0;
}

const char *parameter_key(parameter which);

// Whether a control is one of the parameters, `unit` or `vowel`.
bool parameters_know(const char *key);

// A value that is not a number counts as not given.
void parameters_read(parameters *k, const message *m);

// Moves the parameters that are on buses by a share, up to 1, of the way to their buses' values.
// True if any moved.
bool parameters_follow(parameters *k, const double buses[BUS_COUNT], double share);

// A note's frequency in hertz: `freq`, or else so many semitones from middle C, moved by `octave`.
double parameters_pitch(const parameters *k, double note);

// Whether any of `ampattack`, `ampdecay`, `ampsustain` and `amprelease` is given.
bool parameters_have_adsr(const parameters *k);

// How long the event asks to last by `sustain`, `legato` or that envelope, whose release comes
// after the note's end. False if it gives none of them.
bool parameters_length(const parameters *k, double *seconds);

// An index from the whole part of any number, so that -1 is the last.
size_t wrapped_index(double number, size_t count);
