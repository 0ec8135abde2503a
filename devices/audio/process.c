// Playing messages through PortAudio, in a process of its own.
#include "devices/audio/process.h"

#include <stdio.h>
#include <stdlib.h>

#include "devices/audio/message_pipe.h"
#include "platform/console.h"
#include "platform/process.h"
#include "runtime/base/log.h"

bool audio_write_command(int descriptor, const char *command, const char *text, double time) {
  field only = {command, FIELD_STRING, .bytes = text, .length = strlen(text)};
  return message_pipe_write(descriptor, &(message){time, .count = 1, .fields = &only});
}

static void report(int reports, const char *kind, const char *text, double time) {
  if (!audio_write_command(reports, kind, text, time))
    _Exit(EXIT_FAILURE);
}

#if HAVE_PORTAUDIO
#include <stdatomic.h>

#include "devices/audio/device_choice.h"
#include "devices/audio/recorder.h"
#include "devices/samples/folders.h"
#include "platform/clock.h"
#include "platform/pipe.h"
#include "platform/thread.h"
#include "runtime/synth/playback.h"

static const double max_tail_seconds = 0.6; // for which tails may ring when it closes
static const double report_seconds = 0.2;   // between reports that it plays
static const double poll_seconds = 0.005;   // between looks at what the audio thread has done

// After so many underruns within so many seconds, the buffer grows by half, up to a limit.
enum { MAX_UNDERRUNS = 3 };
static const double underrun_seconds = 20, max_buffer_seconds = 0.25;

// A stream may stumble while it starts, and that is no sign of a buffer that is too small.
static const double settling_seconds = 1;

typedef struct {
  PaDeviceIndex index;
  char identity[DEVICE_IDENTITY_SIZE];
  PaStream *stream;
  device_settings asked;
  bool may_change_buffer; // it was not chosen by the user or by JACK
  double latency;         // that the stream claims
  double started;
  _Atomic double called; // when the device last asked for sound, or 0
  atomic_int underruns;  // since `counting_since`
  double counting_since;
  folder_source samples;
  playback playback;
  recorder *recorder;
} player;

static int fill(const void *input, void *buffer, unsigned long count,
                const PaStreamCallbackTimeInfo *times, PaStreamCallbackFlags flags, void *data) {
  (void)input;
  player *p = data;
  if (p->called == 0)
    thread_raise_priority(PRIORITY_AUDIO);
  // Not every driver knows when a buffer will be heard.
  double now = clock_now(), latency = times->outputBufferDacTime - times->currentTime;
  bool is_likely = latency > 0 && latency < 2 * p->latency + 0.02;
  p->underruns += (flags & paOutputUnderflow) && now > p->started + settling_seconds;
  double due = playback_fill(&p->playback, now, is_likely ? latency : p->latency, buffer, count);
  recorder_feed(p->recorder, due, buffer, count);
  engine_note_load(p->playback.engine, clock_now() - now, (double)count / p->playback.rate);
  p->called = now;
  return paContinue;
}

static PaError open_stream(player *p) {
  PaStreamParameters format = {p->index, p->playback.outputs, paFloat32, p->asked.buffer};
  PaError fault = portaudio.Pa_OpenStream(&p->stream, NULL, &format, p->asked.rate, p->asked.period,
                                          paNoFlag, fill, p);
  if (fault)
    return fault;
  // On JACK, PortAudio 19.6 may claim a latency of a whole day.
  double claimed = portaudio.Pa_GetStreamInfo(p->stream)->outputLatency;
  p->latency = claimed >= 0 && claimed <= 1 ? claimed : lesser(p->asked.buffer, max_buffer_seconds);
  p->called = 0;
  p->playback.frames = 0;
  return paNoError;
}

static PaError start_stream(player *p) {
  p->started = p->counting_since = clock_now();
  p->underruns = 0;
  return portaudio.Pa_StartStream(p->stream);
}

// Returns what went wrong, or NULL.
static const char *start_playing(player *p, char **words) {
  const char *wanted = words[AUDIO_WANTED], *lost = words[AUDIO_LOST];
  p->index = *lost ? device_find_again(lost) : device_find(wanted);
  if (p->index == paNoDevice)
    return *wanted ? "there is no such device; `tidalc devices` lists them"
                   : "there is no audio device";
  device_identify(p->index, p->identity);
  p->playback.outputs = (int)strtol(words[AUDIO_OUTPUTS], NULL, 10);
  if (portaudio.Pa_GetDeviceInfo(p->index)->maxOutputChannels < p->playback.outputs)
    return "the device has too few outputs; `tidalc devices` lists them";
  double chosen = strtod(words[AUDIO_BUFFER], NULL);
  p->asked = device_settings_for(p->index, chosen);
  p->may_change_buffer = chosen == 0 && !device_is_jack(p->identity);
  PaError fault = open_stream(p);
  if (fault)
    return portaudio.Pa_GetErrorText(fault);
  engine_settings settings = {portaudio.Pa_GetStreamInfo(p->stream)->sampleRate,
                              (int)strtol(words[AUDIO_SPEAKERS], NULL, 10), p->playback.outputs,
                              &p->samples.base, .loads_in_background = true};
  p->playback.rate = settings.rate;
  if (!(p->playback.engine = engine_new(&settings)) ||
      !(p->recorder = recorder_new(settings.rate, settings.outputs)))
    return "there is no memory";
  fault = start_stream(p);
  return fault ? portaudio.Pa_GetErrorText(fault) : NULL;
}

static void check_underruns(player *p) {
  if (p->underruns < MAX_UNDERRUNS) {
    if (clock_now() > p->counting_since + underrun_seconds) {
      p->underruns = 0;
      p->counting_since = clock_now();
    }
    return;
  }
  bool grows = p->may_change_buffer && p->asked.buffer < max_buffer_seconds;
  log_warning_once("the audio device has run out of sound several times; %s",
                   device_is_jack(p->identity) ? "give the JACK server a longer period"
                   : grows ? "its buffer now grows, and --buffer SECONDS sets one from the start"
                           : "try a longer --buffer");
  p->underruns = 0;
  if (!grows)
    return;
  p->asked.buffer = lesser(1.5 * p->asked.buffer, max_buffer_seconds);
  if (portaudio.Pa_CloseStream(p->stream) || open_stream(p) || start_stream(p))
    _Exit(EXIT_FAILURE);
}

static void handle(player *p, const message *m) {
  const char *file = message_string(m, COMMAND_RECORD),
             *directory = message_string(m, COMMAND_SAMPLES);
  if (file)
    recorder_switch(p->recorder, file, m->time);
  else if (directory)
    folder_source_add(&p->samples, directory);
  else
    engine_send(p->playback.engine, m);
}

// Until there are no more. If the device is lost, PortAudio cannot be shut down.
static void read_messages(player *p, int reports) {
  static message_reader reader;
  thread_raise_priority(PRIORITY_TIMING);
  for (double reported = 0; portaudio.Pa_IsStreamActive(p->stream) == 1;) {
    // The first report waits for a few calls, which show the device's clock and how far ahead it
    // asks.
    if (p->called > reported + report_seconds && playback_is_settled(&p->playback)) {
      reported = p->called;
      report(reports, REPORT_PLAYING, p->identity, p->playback.lookahead);
      engine_tidy(p->playback.engine);
      check_underruns(p);
    }
    if (!descriptor_wait(CONSOLE_INPUT, reported > 0 ? report_seconds : poll_seconds))
      continue;
    read_result result = message_pipe_read(CONSOLE_INPUT, &reader);
    if (result == READ_END)
      return;
    if (result == READ_MESSAGE)
      handle(p, &reader.message);
  }
  recorder_switch(p->recorder, "", 0);
  _Exit(EXIT_FAILURE);
}

static void wait_for_silence(const player *p, double seconds) {
  double limit = clock_now() + seconds;
  while (!engine_is_idle(p->playback.engine) && clock_now() < limit)
    clock_sleep_until(clock_now() + poll_seconds);
}

static void ring_out(const player *p) {
  wait_for_silence(p, max_tail_seconds);
  engine_panic(p->playback.engine, 0);
  wait_for_silence(p, max_tail_seconds / 2);
  for (double drained = clock_now() + p->latency; p->called < drained;)
    clock_sleep_until(clock_now() + poll_seconds);
}

static void play(int count, char **words, int reports) {
  // Looking at ALSA's cards opens them, and could keep a JACK server from starting on one.
  if (device_is_jack(words[AUDIO_LOST]))
    process_set_variable("ALSA_CONFIG_PATH", "/dev/null");
  player p = {0};
  folder_source_open(&p.samples,
                     &(strings){words + AUDIO_DIRECTORIES, (size_t)count - AUDIO_DIRECTORIES});
  const char *problem = portaudio_start();
  const char *reason = problem ? problem : start_playing(&p, words);
  if (reason) {
    report(reports, REPORT_FAILED, reason, 0);
  } else {
    read_messages(&p, reports);
    ring_out(&p);
    recorder_switch(p.recorder, "", 0);
  }
  if (!problem)
    portaudio.Pa_Terminate(); // which closes the stream
  recorder_free(p.recorder);
  if (p.playback.engine)
    engine_free(p.playback.engine);
  folder_source_close(&p.samples);
}

#else

static void play(int count, char **words, int reports) {
  (void)count, (void)words;
  report(reports, REPORT_FAILED, "this build lacks PortAudio", 0);
}

void audio_list_devices(void) {
  puts("Audio outputs:\n  none: this build lacks PortAudio");
  fflush(stdout);
}

#endif

static void pass_on(void *reports, log_channel channel, const char *text, size_t length) {
  (void)channel;
  char line[AUDIO_MAX_LOG_BYTES];
  snprintf(line, sizeof line, "%.*s", (int)length, text);
  report(*(const int *)reports, REPORT_LOG, line, 0);
}

int audio_process_main(int count, char **words) {
  int reports = count < AUDIO_DIRECTORIES ? -1 : process_become_child(AUDIO_PROCESS_NAME);
  if (reports < 0)
    return EXIT_FAILURE;
  log_divert(pass_on, &reports);
  play(count, words, reports);
  log_divert(NULL, NULL);
  return EXIT_SUCCESS;
}
