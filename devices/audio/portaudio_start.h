// Starting PortAudio, quietly and safely.
#pragma once

#include <portaudio.h>

// In place of Pa_Initialize.
PaError portaudio_start(void);
