// The effects that work on a short-time Fourier transform: `freeze`, `comb`, `smear`, `scram`,
// `binshift`, `hbrick`, `lbrick`, `real`, `imag` and `enhance`.
#pragma once

#include "runtime/dsp/unit.h"
#include "runtime/synth/parameters.h"

// The transform's tables and working space. Only one thread at a time may run effects with it.
typedef struct spectral_plan spectral_plan;

// NULL if there is no memory, or if this build has no FFT library.
spectral_plan *spectral_plan_new(void);
void spectral_plan_free(spectral_plan *plan);

bool spectral_is_wanted(const parameters *k);

// With no plan, it leaves the sound as it is.
block spectral_run(units *u, const spectral_plan *plan, const parameters *k, block x);
