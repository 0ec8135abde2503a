// `tidalc render`: plays a script into an audio or MIDI file, as fast as it can.
#include <math.h>
#include <stdlib.h>

#include "cli/offline.h"
#include "cli/sample_directories.h"
#include "devices/audio/audio_file.h"
#include "devices/output/midi_file.h"
#include "platform/clock.h"
#include "runtime/base/ascii.h"
#include "runtime/value/buffer.h"

#define PROGRESS_INTERVAL 0.2 // seconds

// An output that only watches: it shows how far the render has come, and ends one that must fail.
typedef struct {
  output base;
  output *file;
  bool *succeeded;
  double cycles, most_seconds;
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
  // Better now than after gigabytes have been written.
  if (!w->has_begun && w->cycles > w->most_seconds * w->tempo.cps && *w->succeeded) {
    log_error("%g cycles at %g a second would be longer than the limit of %d hours", w->cycles,
              w->tempo.cps, AUDIO_FILE_HOURS);
    *w->succeeded = false;
  }
  w->has_begun = true;
  if (!*w->succeeded) {
    watch_close(self);
    w->file->type->close(w->file);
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

static output *open_file(const arguments *given, const char *path, bool *succeeded) {
  if (is_midi(path))
    return midi_file_output_open(path, succeeded);
  if (!sample_directories_exist(given, log_error))
    return NULL;
  strings directories = sample_directories(given);
  audio_format format = path_has_extension(path, ".flac") ? AUDIO_FLAC : AUDIO_WAV;
  output *file = audio_file_output_open(path, format, &directories, succeeded);
  strings_free(&directories);
  return file;
}

static int run_render(const arguments *given) {
  static const output_type watching = {
      .send = watch_send, .set_tempo = watch_tempo, .advance = watch_advance, .close = watch_close};
  const char *path = arguments_text(given, "o");
  if (!path)
    arguments_refuse(given, "`render` needs a file to write, such as -o song.wav");
  if (!path_has_extension(path, ".wav") && !path_has_extension(path, ".flac") && !is_midi(path))
    arguments_refuse(given, "the name after -o must end in .wav, .flac or .mid");
  rational cycles = arguments_time(given, "cycles", rational_whole(8));
  if (rational_sign(cycles) <= 0)
    arguments_refuse(given, "--cycles must be above 0");
  session *loaded = offline_load(given);
  bool succeeded = true;
  output *file = loaded ? open_file(given, path, &succeeded) : NULL;
  if (!file)
    return EXIT_FAULT;
  watcher watch = {{&watching}, file, &succeeded, rational_to_double(cycles)};
  watch.most_seconds = is_midi(path) ? INFINITY : AUDIO_FILE_HOURS * 3600;
  watch.next_report = log_has_colour(LOG_MESSAGE) ? clock_now() + PROGRESS_INTERVAL : INFINITY;
  sequencer *offline = session_sequencer(loaded);
  sequencer_add_output(offline, file);
  sequencer_add_output(offline, &watch.base);
  if (!sequencer_render(offline, cycles))
    succeeded = false;
  sequencer_close(offline);
  if (succeeded && !watch.has_heard)
    log_warning("nothing was played, so %s is silent", path);
  return succeeded ? 0 : EXIT_FAULT;
}

const command render_command = {
    .name = "render",
    .operands = "SOURCE",
    .summary = "Play a script into a WAV, FLAC or MIDI file, faster than real time.",
    .options = (const option[]){{"o", "FILE", "the file to write: .wav, .flac or .mid"},
                                {"cycles", "N", "how many cycles to play (8)"},
                                {0}},
    .reads_scripts = true,
    .run = run_render,
};
