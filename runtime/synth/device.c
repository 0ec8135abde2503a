// The engine on a sound card, through PortAudio.
#include "runtime/synth/device.h"

#include <stdio.h>

#if HAVE_PORTAUDIO
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "runtime/synth/playback.h"
#include "runtime/synth/portaudio_start.h"
#include "runtime/system/clock.h"
#include "runtime/system/log.h"

#define LATENCY 0.02 // seconds of buffer to ask for: safe, and well within the usual notice
#define LINGER 0.6   // the longest that tails may ring when it closes
#define STALLED 2.0  // seconds without a call, after which the device is taken to be gone

typedef struct {
  output base;
  PaStream *stream;
  double latency;
  _Atomic double called; // when the card last asked for sound
  playback playback;
} device;

static int fill(const void *input, void *buffer, unsigned long count,
                const PaStreamCallbackTimeInfo *times, PaStreamCallbackFlags flags, void *data) {
  (void)input, (void)flags;
  device *d = data;
  // Not every driver knows when a buffer will be heard.
  double now = clock_now(), latency = times->outputBufferDacTime - times->currentTime;
  bool is_likely = latency > 0 && latency < 2 * d->latency + LATENCY;
  playback_fill(&d->playback, now, is_likely ? latency : d->latency, buffer, count);
  d->called = now;
  return paContinue;
}

static bool is_gone(const device *d) { return clock_now() - d->called > STALLED; }

static void device_send(output *self, const message *m) {
  device *d = (device *)self;
  if (is_gone(d))
    log_warning_once("the audio device has stopped; if it does not come back, start tidalc again");
  else
    engine_send(d->playback.engine, m);
}

static void device_prepare(output *self, const message *m) {
  engine_prepare(((device *)self)->playback.engine, m);
}

static void wait_for_silence(const device *d, double seconds) {
  double limit = clock_now() + seconds;
  while (!engine_is_idle(d->playback.engine) && !is_gone(d) && clock_now() < limit)
    clock_sleep_until(clock_now() + 0.005);
}

static void release(device *d) {
  if (d->stream)
    Pa_CloseStream(d->stream);
  Pa_Terminate();
  if (d->playback.engine)
    engine_free(d->playback.engine);
  free(d);
}

static void device_close(output *self) {
  device *d = (device *)self;
  wait_for_silence(d, LINGER);
  engine_panic(d->playback.engine, 0);
  wait_for_silence(d, LINGER / 2);
  double drained = clock_now() + d->latency;
  while (d->called < drained && !is_gone(d))
    clock_sleep_until(clock_now() + 0.005);
  // PortAudio would wait for a device that has gone, for minutes.
  if (!is_gone(d))
    release(d);
}

static bool can_play(PaDeviceIndex index) {
  const PaDeviceInfo *about = Pa_GetDeviceInfo(index);
  return about && about->maxOutputChannels >= 2;
}

static const char *system_of(const PaDeviceInfo *about) {
  return Pa_GetHostApiInfo(about->hostApi)->name;
}

// A running JACK server holds the card, so it comes first.
static PaDeviceIndex usual_device(void) {
  const PaHostApiInfo *jack = Pa_GetHostApiInfo(Pa_HostApiTypeIdToHostApiIndex(paJACK));
  return jack && can_play(jack->defaultOutputDevice) ? jack->defaultOutputDevice
                                                     : Pa_GetDefaultOutputDevice();
}

static PaDeviceIndex find_device(const char *name) {
  if (!name)
    return usual_device();
  char *end;
  long number = strtol(name, &end, 10);
  if (end != name && !*end)
    return number >= 0 && number < Pa_GetDeviceCount() ? (PaDeviceIndex)number : paNoDevice;
  PaDeviceIndex found = paNoDevice;
  for (PaDeviceIndex i = Pa_GetDeviceCount() - 1; i >= 0; i--) {
    const PaDeviceInfo *about = Pa_GetDeviceInfo(i);
    if (can_play(i) && strcmp(about->name, name) == 0)
      return i;
    if (can_play(i) && (strcasestr(about->name, name) || strcasestr(system_of(about), name)))
      found = i;
  }
  return found;
}

// Returns what went wrong, or NULL.
static const char *start_stream(device *d, const device_request *request) {
  PaDeviceIndex index = find_device(request->name);
  if (!can_play(index))
    return request->name ? "there is no such device; `tidalc devices` lists them"
                         : "there is no audio device";
  const PaDeviceInfo *about = Pa_GetDeviceInfo(index);
  PaStreamParameters format = {index, 2, paFloat32, LATENCY};
  if (Pa_GetHostApiInfo(about->hostApi)->type == paJACK) // which has buffers enough of its own
    format.suggestedLatency = about->defaultLowOutputLatency;
  PaError fault = Pa_OpenStream(&d->stream, NULL, &format, about->defaultSampleRate,
                                paFramesPerBufferUnspecified, paNoFlag, fill, d);
  if (fault) {
    d->stream = NULL;
    return Pa_GetErrorText(fault);
  }
  const PaStreamInfo *opened = Pa_GetStreamInfo(d->stream);
  engine *e = engine_new(&request->sample_directories, opened->sampleRate, true);
  if (!e)
    return "there is no memory";
  d->playback = (playback){e, opened->sampleRate, request->notice};
  d->latency = opened->outputLatency;
  d->called = clock_now();
  fault = Pa_StartStream(d->stream);
  return fault ? Pa_GetErrorText(fault) : NULL;
}

static output *open_stream(const device_request *request, const char **why) {
  static const output_type type = {
      .send = device_send, .prepare = device_prepare, .close = device_close};
  device *d = calloc(1, sizeof *d);
  PaError fault = d ? portaudio_start() : paInsufficientMemory;
  if (fault) {
    *why = Pa_GetErrorText(fault);
    free(d);
    return NULL;
  }
  d->base.type = &type;
  if (!(*why = start_stream(d, request)))
    return &d->base;
  release(d);
  return NULL;
}

output *device_open(const device_request *request, const char **why) {
  // The libraries' threads inherit this, and so leave Ctrl-C to ours.
  sigset_t endings, before;
  sigemptyset(&endings);
  sigaddset(&endings, SIGINT);
  sigaddset(&endings, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &endings, &before);
  output *opened = open_stream(request, why);
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  return opened;
}

void device_list(void) {
  bool is_started = portaudio_start() == paNoError, is_empty = true;
  puts("Audio outputs:");
  for (PaDeviceIndex i = 0; is_started && i < Pa_GetDeviceCount(); i++)
    if (can_play(i)) {
      const PaDeviceInfo *about = Pa_GetDeviceInfo(i);
      char name[256];
      snprintf(name, sizeof name, "%s", about->name);
      log_disarm(name, strlen(name));
      printf("  %d  %s (%s, %.0f Hz%s)\n", i, name, system_of(about), about->defaultSampleRate,
             i == usual_device() ? ", the default" : "");
      is_empty = false;
    }
  if (is_empty)
    puts("  none: there is no sound card, and no JACK server is running");
  fflush(stdout);
  if (is_started)
    Pa_Terminate();
}

#else

output *device_open(const device_request *request, const char **why) {
  (void)request;
  *why = "this build lacks PortAudio";
  return NULL;
}

void device_list(void) {
  puts("Audio outputs:\n  none: this build lacks PortAudio");
  fflush(stdout);
}

#endif
