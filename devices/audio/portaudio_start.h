// Loading and starting PortAudio.
#pragma once

#include <portaudio.h>

#include "platform/shared_library.h"

// clang-format off
#define PORTAUDIO_FUNCTIONS(F) \
  F(Pa_CloseStream) F(Pa_GetDefaultOutputDevice) F(Pa_GetDeviceCount) F(Pa_GetDeviceInfo) \
  F(Pa_GetErrorText) F(Pa_GetHostApiInfo) F(Pa_GetStreamInfo) F(Pa_HostApiTypeIdToHostApiIndex) \
  F(Pa_Initialize) F(Pa_IsFormatSupported) F(Pa_IsStreamActive) F(Pa_OpenStream) F(Pa_StartStream) F(Pa_Terminate)
// clang-format on
typedef SHARED_LIBRARY_TYPE(PORTAUDIO_FUNCTIONS) portaudio_functions;
extern portaudio_functions portaudio;

// Loads the library and calls Pa_Initialize. Gives what went wrong, or NULL.
const char *portaudio_start(void);
