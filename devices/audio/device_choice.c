// Finding and listing PortAudio's devices.
#include "devices/audio/device_choice.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "devices/audio/process.h"
#include "runtime/base/ascii.h"
#include "runtime/base/log.h"

static bool can_play(PaDeviceIndex index) {
  const PaDeviceInfo *about = portaudio.Pa_GetDeviceInfo(index);
  return about && about->maxOutputChannels >= 2;
}

static const char *system_of(const PaDeviceInfo *about) {
  return portaudio.Pa_GetHostApiInfo(about->hostApi)->name;
}

// A running JACK server holds the card, so it comes first.
static PaDeviceIndex usual_device(void) {
  const PaHostApiInfo *jack =
      portaudio.Pa_GetHostApiInfo(portaudio.Pa_HostApiTypeIdToHostApiIndex(paJACK));
  if (jack && can_play(jack->defaultOutputDevice))
    return jack->defaultOutputDevice;
  return can_play(portaudio.Pa_GetDefaultOutputDevice()) ? portaudio.Pa_GetDefaultOutputDevice()
                                                         : paNoDevice;
}

PaDeviceIndex device_find(const char *wanted) {
  if (!*wanted)
    return usual_device();
  char *end;
  long number = strtol(wanted, &end, 10);
  bool is_number = !*end;
  PaDeviceIndex found = paNoDevice;
  for (PaDeviceIndex i = portaudio.Pa_GetDeviceCount() - 1; i >= 0; i--) {
    const PaDeviceInfo *about = portaudio.Pa_GetDeviceInfo(i);
    if (!can_play(i))
      continue;
    if (is_number ? i == number : strcmp(about->name, wanted) == 0)
      return i;
    if (!is_number &&
        (ascii_contains(about->name, wanted) || ascii_contains(system_of(about), wanted)))
      found = i;
  }
  return found;
}

void device_identify(PaDeviceIndex index, char identity[DEVICE_IDENTITY_SIZE]) {
  const PaDeviceInfo *about = portaudio.Pa_GetDeviceInfo(index);
  snprintf(identity, DEVICE_IDENTITY_SIZE, "%s: %s", system_of(about), about->name);
}

bool device_is_jack(const char *identity) { return strncmp(identity, "JACK", strlen("JACK")) == 0; }

// A sound server such as PipeWire or PulseAudio takes sound in bursts, so it needs a longer buffer
// than a card that is used directly. JACK has buffers of its own.
//
// A server also accepts any rate and period, so PortAudio cannot tell which it really uses. These
// are PipeWire's defaults. With another rate it would resample, and a shorter period would make the
// whole desktop run at that period, with more drop-outs.
device_settings device_settings_for(PaDeviceIndex index, double buffer) {
  enum { SERVER_RATE = 48000, SERVER_PERIOD = 1024 };
  static const double card_buffer = 0.02, server_buffer = 0.06;
  const PaDeviceInfo *about = portaudio.Pa_GetDeviceInfo(index);
  PaHostApiTypeId system = portaudio.Pa_GetHostApiInfo(about->hostApi)->type;
  bool is_server = system != paJACK && system != paCoreAudio && !strstr(about->name, "(hw:");
  if (buffer == 0)
    buffer = system == paJACK ? about->defaultLowOutputLatency
             : is_server      ? server_buffer
                              : card_buffer;
  device_settings chosen = {buffer, about->defaultSampleRate, paFramesPerBufferUnspecified};
  PaStreamParameters format = {index, 2, paFloat32, buffer};
  if (is_server &&
      portaudio.Pa_IsFormatSupported(NULL, &format, SERVER_RATE) == paFormatIsSupported)
    chosen.rate = SERVER_RATE;
  if (is_server && buffer >= server_buffer)
    chosen.period = SERVER_PERIOD;
  return chosen;
}

// A card that is plugged in again may have another place, which ends ALSA's name: "(hw:2,0)".
PaDeviceIndex device_find_again(const char *identity) {
  const char *place = strstr(identity, "(hw:");
  PaDeviceIndex found = paNoDevice;
  for (PaDeviceIndex i = portaudio.Pa_GetDeviceCount() - 1; i >= 0; i--) {
    char other[DEVICE_IDENTITY_SIZE];
    device_identify(i, other);
    if (can_play(i) && strcmp(identity, other) == 0)
      return i;
    if (can_play(i) && place && strncmp(identity, other, (size_t)(place - identity) + 1) == 0)
      found = i;
  }
  return found;
}

void audio_list_devices(void) {
  const char *problem = portaudio_start();
  bool is_started = !problem, is_empty = true;
  puts("Audio outputs:");
  for (PaDeviceIndex i = 0; is_started && i < portaudio.Pa_GetDeviceCount(); i++)
    if (can_play(i)) {
      const PaDeviceInfo *about = portaudio.Pa_GetDeviceInfo(i);
      char name[256];
      snprintf(name, sizeof name, "%s", about->name);
      log_sanitise(name, strlen(name));
      char outputs[32] = "";
      if (about->maxOutputChannels > 2)
        snprintf(outputs, sizeof outputs, ", %d outputs", about->maxOutputChannels);
      printf("  %d  %s (%s, %.0f Hz%s%s)\n", i, name, system_of(about),
             device_settings_for(i, 0).rate, outputs, i == usual_device() ? ", the default" : "");
      is_empty = false;
    }
  if (is_empty)
    printf("  none: %s\n",
           problem ? problem : "there is no sound card, and no JACK server is running");
  fflush(stdout);
  if (is_started)
    portaudio.Pa_Terminate();
}
