// Joins the built-in engine to playing: for `--out audio`, and as the fallback of `--out auto`.
#include "cli/attach/destination.h"
#include "cli/command.h"
#include "cli/options_file.h"
#include "cli/sample_directories.h"
#include "devices/audio/output.h"
#include "devices/audio/process.h"
#include "devices/audio/sound_file.h"
#include "devices/output/switch.h"
#include "runtime/synth/engine.h"
#include "runtime/value/heap.h"

// The fallback is opened on another thread than the evaluator's, so the lock guards all of it.
typedef struct {
  mutex lock;
  audio_settings settings;
  output *devices; // a switch, with each device by the name that it was asked for
  output **opened;
  size_t count;
  output *to_record;     // the first that was opened, or the latest of `:set out`; or NULL
  const char *recording; // or NULL
} audio_state;

static output *open_device(audio_state *audio, const char *name, char why[AUDIO_REASON_SIZE]) {
  mutex_lock(&audio->lock);
  audio_settings settings = audio->settings;
  settings.name = name;
  output *known = output_switch_find(audio->devices, name);
  output *opened = known ? NULL : audio_output_open(&settings, why);
  if (opened && audio->count == 0)
    audio->to_record = opened;
  if (opened && audio->count == 0 && audio->recording)
    audio_output_record(opened, audio->recording);
  if (opened) {
    HEAP_PUSH(audio->opened, audio->count, opened);
    output_switch_add(audio->devices, name, opened);
  }
  mutex_unlock(&audio->lock);
  return known ? known : opened;
}

static output *open_fallback(void *audio) {
  char why[AUDIO_REASON_SIZE];
  output *opened = open_device(audio, "", why);
  return opened ? output_borrow(opened) : NULL;
}

static bool add_device(audio_state *audio, const char *name) {
  char why[AUDIO_REASON_SIZE];
  output *opened = open_device(audio, name, why);
  if (opened)
    output_switch_turn_on(audio->devices, opened);
  else
    log_error("cannot play through --out audio%s%s: %s", *name ? ":" : "", name, why);
  return opened != NULL;
}

static void set_destination(audio_state *audio, const char *written) {
  destination to = destination_of_setting(written);
  char why[AUDIO_REASON_SIZE];
  output *device = to.kind == OUT_AUDIO ? open_device(audio, to.device, why) : NULL;
  if (to.kind == OUT_AUDIO && !device)
    guard_fail("cannot play through %s: %s", written, why);
  mutex_lock(&audio->lock);
  output_switch_select(audio->devices, device);
  audio->to_record = device ? device : audio->to_record;
  mutex_unlock(&audio->lock);
}

static void set_recording(audio_state *audio, const char *path) {
  bool is_off = strcmp(path, "off") == 0;
  if (!is_off && sound_format_of(path) == SOUND_UNKNOWN)
    guard_fail("`:record` needs a name that ends in .wav or .flac, or `off`");
  mutex_lock(&audio->lock);
  audio->recording = is_off ? NULL : path;
  for (size_t i = 0; i < audio->count; i++)
    audio_output_record(audio->opened[i],
                        is_off || audio->opened[i] != audio->to_record ? "" : path);
  if (!is_off && audio->count == 0)
    log_notice("the built-in engine is not playing, so the recording starts only when it does");
  mutex_unlock(&audio->lock);
}

static void add_to_search_path(audio_state *audio, const char *name, const char *path) {
  const char *problem = sample_option_problem(name, path);
  if (problem)
    guard_fail("%s", problem);
  mutex_lock(&audio->lock);
  strings_put_last(&audio->settings.sample_directories, path);
  for (size_t i = 0; i < audio->count; i++)
    audio_output_add_samples(audio->opened[i], path);
  mutex_unlock(&audio->lock);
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
  audio->devices = output_switch_new();
  sequencer_add_output(live, audio->devices);
  sequencer_set_fallback(live, open_fallback, audio);
  bool is_automatic = false;
  destination to;
  for (size_t i = 0; destination_of_option(given, i, &to); i++) {
    is_automatic |= to.kind == OUT_AUTO;
    if (to.kind == OUT_AUDIO && !add_device(audio, to.device))
      return EXIT_FAULT;
  }
  if (!is_automatic && audio->recording && audio->count == 0)
    arguments_refuse(given,
                     "--record records the built-in engine, so it needs --out audio or auto");
  return 0;
}

static bool set(void *context, const char *name, const char *text) {
  if (strcmp(name, "out") == 0)
    set_destination(context, text);
  else if (strcmp(name, "record") == 0)
    set_recording(context, path_with_home(text));
  else if (is_sample_option(name))
    add_to_search_path(context, name, path_with_home(text));
  else
    return false;
  return true;
}

static void detach(void *context) {
  audio_state *audio = context;
  mutex_lock(&audio->lock);
  strings_free(&audio->settings.sample_directories);
  mutex_unlock(&audio->lock);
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
                                     .detach = detach,
                                     .set = set,
                                     .list_devices = audio_list_devices};
