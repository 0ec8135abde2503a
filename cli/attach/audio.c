// Joins the built-in engine to playing: for `--out audio`, and as the fallback of `--out auto`.
#include "cli/command.h"
#include "cli/sample_directories.h"
#include "devices/audio/output.h"
#include "devices/audio/process.h"
#include "devices/audio/sound_file.h"
#include "runtime/synth/engine.h"
#include "runtime/value/heap.h"

// The fallback is opened on another thread than the evaluator's, so the lock guards all of it.
typedef struct {
  mutex lock;
  audio_settings settings;
  output **opened; // the first one records
  size_t count;
  const char *recording; // or NULL
} audio_state;

static output *open_device(audio_state *audio, const char *name, char why[AUDIO_REASON_SIZE]) {
  mutex_lock(&audio->lock);
  audio_settings settings = audio->settings;
  settings.name = name;
  output *opened = audio_output_open(&settings, why);
  if (opened && audio->count == 0 && audio->recording)
    audio_output_record(opened, audio->recording);
  if (opened)
    HEAP_PUSH(audio->opened, audio->count, opened);
  mutex_unlock(&audio->lock);
  return opened;
}

static output *open_fallback(void *audio) {
  char why[AUDIO_REASON_SIZE];
  return open_device(audio, "", why);
}

static bool add_device(audio_state *audio, sequencer *live, const char *name) {
  char why[AUDIO_REASON_SIZE];
  output *opened = open_device(audio, name, why);
  if (opened)
    sequencer_add_output(live, opened);
  else
    log_error("cannot play through --out audio%s%s: %s", *name ? ":" : "", name, why);
  return opened != NULL;
}

static audio_settings read_settings(const arguments *given) {
  int channels = (int)arguments_count(given, "channels", 2, MAX_SPEAKERS);
  bool has_pairs = arguments_text(given, "orbit-pairs") != NULL;
  if (has_pairs && (channels < 4 || channels % 2 != 0))
    arguments_refuse(given, "--orbit-pairs needs an even number of outputs, such as --channels 8");
  return (audio_settings){.buffer = arguments_number(given, "buffer", 0, 0.001, 1),
                          .speakers = has_pairs ? 2 : channels,
                          .outputs = channels,
                          .sample_directories = sample_directories(given)};
}

static int attach(void *context, const arguments *given, sequencer *live) {
  audio_state *audio = context;
  mutex_init(&audio->lock);
  audio->settings = read_settings(given);
  audio->recording = arguments_text(given, "record");
  if (audio->recording && sound_format_of(audio->recording) == SOUND_UNKNOWN)
    arguments_refuse(given, "the name after --record must end in .wav or .flac");
  sample_directories_exist(given, log_warning);
  bool is_automatic = !arguments_text(given, "out");
  const char *out;
  for (size_t i = 0; (out = arguments_nth(given, "out", i)); i++) {
    const size_t length = strlen("audio:");
    bool is_named = strncmp(out, "audio:", length) == 0;
    is_automatic |= strcmp(out, "auto") == 0;
    if ((is_named || strcmp(out, "audio") == 0) &&
        !add_device(audio, live, is_named ? out + length : ""))
      return EXIT_FAULT;
  }
  if (is_automatic)
    sequencer_set_fallback(live, open_fallback, audio);
  else if (audio->recording && audio->count == 0)
    arguments_refuse(given,
                     "--record records the built-in engine, so it needs --out audio or auto");
  return 0;
}

static const option options[] = {
    {"buffer", "SECONDS", "the audio device's buffer (chosen by the kind of device)"},
    {"channels", "N", "how many speakers `pan` goes round (2)"},
    {"orbit-pairs", NULL, "give each orbit its own pair of the --channels"},
    {"record", "FILE", "record the built-in engine from cycle 0: .wav or .flac"},
    {0},
};

const attachment audio_attachment = {.options = options,
                                     .context_size = sizeof(audio_state),
                                     .attach = attach,
                                     .list_devices = audio_list_devices};
