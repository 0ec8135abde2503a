// Playing orders through PortAudio, in a process of its own.
#include "devices/audio/process.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "platform/clock.h"
#include "platform/thread.h"
#include "runtime/base/log.h"
#include "runtime/synth/playback.h"

static void tell(int reports, const card_report *report) {
  if (write(reports, report, sizeof *report) != sizeof *report)
    _exit(EXIT_FAILURE);
}

static void tell_of_failure(int reports, const char *reason) {
  card_report report = {CARD_FAILED};
  snprintf(report.text, sizeof report.text, "%s", reason);
  tell(reports, &report);
}

#if HAVE_PORTAUDIO
#include "devices/audio/device_choice.h"

#define LATENCY 0.02 // seconds of buffer to ask for: safe, and well within the usual notice
#define LINGER 0.6   // the longest that tails may ring when it closes
#define BEAT 0.2     // seconds between reports that it plays
#define GLANCE 0.005 // and between looks at what the audio thread has done

typedef struct {
  PaStream *stream;
  double latency;
  _Atomic double called; // when the card last asked for sound, or 0
  playback playback;
  card_report plays;
} card;

static int fill(const void *input, void *buffer, unsigned long count,
                const PaStreamCallbackTimeInfo *times, PaStreamCallbackFlags flags, void *data) {
  (void)input, (void)flags;
  card *c = data;
  // Not every driver knows when a buffer will be heard.
  double now = clock_now(), latency = times->outputBufferDacTime - times->currentTime;
  bool is_likely = latency > 0 && latency < 2 * c->latency + LATENCY;
  playback_fill(&c->playback, now, is_likely ? latency : c->latency, buffer, count);
  c->called = now;
  return paContinue;
}

// Returns what went wrong, or NULL.
static const char *start_stream(card *c, int count, char **words) {
  const char *wanted = words[CARD_WANTED], *lost = words[CARD_LOST];
  PaDeviceIndex index = *lost ? card_find_again(lost) : card_find(wanted);
  if (index == paNoDevice)
    return *wanted ? "there is no such device; `tidalc devices` lists them"
                   : "there is no audio device";
  card_identify(index, c->plays.text, sizeof c->plays.text);
  const PaDeviceInfo *about = Pa_GetDeviceInfo(index);
  PaStreamParameters format = {index, 2, paFloat32, LATENCY};
  if (card_is_jack(c->plays.text)) // which has buffers enough of its own
    format.suggestedLatency = about->defaultLowOutputLatency;
  PaError fault = Pa_OpenStream(&c->stream, NULL, &format, about->defaultSampleRate,
                                paFramesPerBufferUnspecified, paNoFlag, fill, c);
  if (fault)
    return Pa_GetErrorText(fault);
  const PaStreamInfo *opened = Pa_GetStreamInfo(c->stream);
  strings directories = {words + CARD_DIRECTORIES, (size_t)count - CARD_DIRECTORIES};
  engine *e = engine_new(&directories, opened->sampleRate, true);
  if (!e)
    return "there is no memory";
  c->playback = (playback){e, opened->sampleRate, strtod(words[CARD_NOTICE], NULL)};
  c->latency = opened->outputLatency;
  fault = Pa_StartStream(c->stream);
  return fault ? Pa_GetErrorText(fault) : NULL;
}

// Until there are no more. If the device is lost, PortAudio is past tidying up.
static void take_orders(card *c, int reports) {
  thread_raise_priority();
  for (double reported = 0; Pa_IsStreamActive(c->stream) == 1;) {
    if (c->called > reported + BEAT) {
      reported = c->called;
      tell(reports, &c->plays);
    }
    int milliseconds = (int)(1000 * (reported > 0 ? BEAT : GLANCE));
    if (poll(&(struct pollfd){STDIN_FILENO, POLLIN}, 1, milliseconds) <= 0)
      continue;
    request next;
    if (read(STDIN_FILENO, &next, sizeof next) != sizeof next)
      return;
    engine_submit(c->playback.engine, &next);
  }
  _exit(EXIT_FAILURE);
}

static void wait_for_silence(const card *c, double seconds) {
  double limit = clock_now() + seconds;
  while (!engine_is_idle(c->playback.engine) && clock_now() < limit)
    clock_sleep_until(clock_now() + GLANCE);
}

static void ring_out(const card *c) {
  wait_for_silence(c, LINGER);
  engine_panic(c->playback.engine, 0);
  wait_for_silence(c, LINGER / 2);
  for (double drained = clock_now() + c->latency; c->called < drained;)
    clock_sleep_until(clock_now() + GLANCE);
}

static void play(int count, char **words, int reports) {
  // Looking at ALSA's cards opens them, and could keep a JACK server from starting on one.
  if (card_is_jack(words[CARD_LOST]))
    setenv("ALSA_CONFIG_PATH", "/dev/null", true);
  card c = {.plays.kind = CARD_PLAYS};
  PaError fault = portaudio_start();
  const char *reason = fault ? Pa_GetErrorText(fault) : start_stream(&c, count, words);
  if (reason) {
    tell_of_failure(reports, reason);
  } else {
    take_orders(&c, reports);
    ring_out(&c);
  }
  Pa_Terminate(); // which closes the stream
  if (c.playback.engine)
    engine_free(c.playback.engine);
}

#else

static void play(int count, char **words, int reports) {
  (void)count, (void)words;
  tell_of_failure(reports, "this build lacks PortAudio");
}

void audio_list_devices(void) {
  puts("Audio outputs:\n  none: this build lacks PortAudio");
  fflush(stdout);
}

#endif

static void pass_on(void *reports, log_channel channel, const char *text, size_t length) {
  (void)channel;
  card_report report = {CARD_SAYS};
  snprintf(report.text, sizeof report.text, "%.*s", (int)length, text);
  tell(*(const int *)reports, &report);
}

int audio_process_main(int count, char **words) {
  if (count < CARD_DIRECTORIES)
    return EXIT_FAILURE;
  prctl(PR_SET_NAME, AUDIO_PROCESS_NAME);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  // Some libraries let their sockets be inherited, and some print to standard output.
  for (int inherited = STDERR_FILENO + 1; inherited < FD_SETSIZE; inherited++)
    close(inherited);
  int reports = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  if (reports < 0 || !freopen("/dev/null", "w", stdout))
    return EXIT_FAILURE;
  log_divert(pass_on, &reports);
  play(count, words, reports);
  log_divert(NULL, NULL);
  return EXIT_SUCCESS;
}
