// `tidalc render`: plays a script into an audio or MIDI file, as fast as it can.
#include <math.h>
#include <stdlib.h>

#include "cli/offline.h"
#include "cli/sample_directories.h"
#include "devices/audio/audio_file.h"
#include "devices/audio/sound_file.h"
#include "devices/output/midi_file.h"
#include "platform/clock.h"
#include "runtime/base/ascii.h"
#include "runtime/value/buffer.h"

#define PROGRESS_INTERVAL 0.2 // seconds

// An output that only watches: it shows how far the render has come, and ends one that must fail.
typedef struct {
  output base;
  sequencer *sequencer;
  bool *succeeded;
  double cycles, max_seconds;
  tempo tempo;
  double next_report; // infinite unless messages go to a terminal
  bool has_begun, has_reported, has_heard;
} watcher;

static void watch_send(output *self, const message *m) {
  (void)m;
  ((watcher *)self)->has_heard = true;
}

static void watch_tempo(output *self, tempo now, bool jumped) {
  (void)jumped;
  ((watcher *)self)->tempo = now;
}

static void watch_close(output *self) {
  if (((watcher *)self)->has_reported)
    log_status("");
}

static void watch_advance(output *self, double time) {
  watcher *w = (watcher *)self;
  // Refuses a render that is too long, before gigabytes have been written.
  if (!w->has_begun && w->cycles > w->max_seconds * w->tempo.cps && *w->succeeded) {
    log_error("%g cycles at %g a second would be longer than the limit of %d hours", w->cycles,
              w->tempo.cps, AUDIO_FILE_HOURS);
    *w->succeeded = false;
  }
  w->has_begun = true;
  if (!*w->succeeded) {
    sequencer_close(w->sequencer);
    exit(EXIT_FAULT);
  }
  if (clock_now() < w->next_report)
    return;
  double cycle = tempo_cycle_at(w->tempo, time);
  log_status(string_format("rendering: %.0f%%", 100 * fmin(fmax(cycle / w->cycles, 0), 1)));
  w->next_report = clock_now() + PROGRESS_INTERVAL;
  w->has_reported = true;
}

static bool is_midi(const char *path) {
  return path_has_extension(path, ".mid") || path_has_extension(path, ".midi");
}

// Opens the files, and adds them to the sequencer. False if one cannot be opened.
static bool open_files(const arguments *given, sequencer *offline, sample_source *samples,
                       bool *succeeded) {
  const char *path = arguments_text(given, "o"), *stems = arguments_text(given, "stems");
  engine_settings settings = {RENDER_RATE, (int)arguments_count(given, "channels", 2, MAX_SPEAKERS),
                              .samples = samples};
  if ((stems || !is_midi(path)) && !sample_directories_exist(given, log_error))
    return false;
  for (int i = 0; i < 2; i++) {
    if (!(i == 0 ? path : stems))
      continue;
    output *opened = i == 1          ? audio_stems_output_open(stems, &settings, succeeded)
                     : is_midi(path) ? midi_file_output_open(path, succeeded)
                                     : audio_file_output_open(path, &settings, succeeded);
    if (!opened)
      return false;
    sequencer_add_output(offline, opened);
  }
  return true;
}

static int run_render(const arguments *given) {
  static const output_type watching = {
      .send = watch_send, .set_tempo = watch_tempo, .advance = watch_advance, .close = watch_close};
  const char *path = arguments_text(given, "o"), *stems = arguments_text(given, "stems");
  if (!path && !stems)
    arguments_refuse(given, "`render` needs a file to write, such as -o song.wav");
  if (path && sound_format_of(path) == SOUND_UNKNOWN && !is_midi(path))
    arguments_refuse(given, "the name after -o must end in .wav, .flac or .mid");
  rational cycles = arguments_time(given, "cycles", rational_whole(8));
  if (rational_sign(cycles) <= 0)
    arguments_refuse(given, "--cycles must be above 0");
  session *loaded = offline_load(given);
  if (!loaded)
    return EXIT_FAULT;
  sequencer *offline = session_sequencer(loaded);
  strings directories = sample_directories(given);
  bool succeeded = sample_directories_add_set(&directories, loaded);
  folder_source samples;
  folder_source_open(&samples, &directories);
  strings_free(&directories);
  watcher watch = {{&watching}, offline, &succeeded, rational_to_double(cycles)};
  watch.max_seconds = !stems && is_midi(path) ? INFINITY : AUDIO_FILE_HOURS * 3600;
  watch.next_report = log_has_colour(LOG_MESSAGE) ? clock_now() + PROGRESS_INTERVAL : INFINITY;
  bool is_open = succeeded && open_files(given, offline, &samples.base, &succeeded);
  sequencer_add_output(offline, &watch.base);
  if (!is_open || !sequencer_render(offline, cycles))
    succeeded = false;
  sequencer_close(offline);
  folder_source_close(&samples);
  if (succeeded && !watch.has_heard && path)
    log_warning("nothing was played, so %s is silent", path);
  else if (succeeded && !watch.has_heard)
    log_warning("nothing was played, so there are no stems");
  return succeeded ? 0 : EXIT_FAULT;
}

const command render_command = {
    .name = "render",
    .operands = "SOURCE",
    .summary = "Play a script into a WAV, FLAC or MIDI file, faster than real time.",
    .options =
        (const option[]){{"o", "FILE", "the file to write: .wav, .flac or .mid"},
                         {"cycles", "N", "how many cycles to play (8)"},
                         {"channels", "N", "how many speakers `pan` goes round (2)"},
                         {"stems", "DIR", "write a WAV file for each orbit into this folder"},
                         {0}},
    .reads_scripts = true,
    .run = run_render,
};
