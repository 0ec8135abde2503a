// Joins the built-in engine to playing: for `--out audio`, and as the standby of `--out auto`.
#include "cli/sample_directories.h"
#include "devices/audio/output.h"
#include "devices/audio/process.h"

// For the standby, which opens long after the command line has been read.
static audio_settings usual;

static output *open_standby(void *request) {
  char why[AUDIO_REASON_SIZE];
  return audio_output_open(request, why);
}

static bool add_device(sequencer *live, const char *name) {
  audio_settings request = usual;
  request.name = name;
  char why[AUDIO_REASON_SIZE];
  output *opened = audio_output_open(&request, why);
  if (opened)
    sequencer_add_output(live, opened);
  else
    log_error("cannot play through --out audio%s%s: %s", *name ? ":" : "", name, why);
  return opened != NULL;
}

static int attach_audio(const arguments *given, sequencer *live) {
  usual = (audio_settings){.name = "",
                           .notice = arguments_number(given, "latency", 0.06, 0.001, 10),
                           .sample_directories = sample_directories(given)};
  sample_directories_exist(given, log_warning);
  if (!arguments_text(given, "out"))
    sequencer_set_fallback(live, open_standby, &usual);
  const char *out;
  for (size_t i = 0; (out = arguments_nth(given, "out", i)); i++) {
    const size_t length = strlen("audio:");
    bool is_named = strncmp(out, "audio:", length) == 0;
    if (strcmp(out, "auto") == 0)
      sequencer_set_fallback(live, open_standby, &usual);
    else if ((is_named || strcmp(out, "audio") == 0) &&
             !add_device(live, is_named ? out + length : ""))
      return EXIT_FAULT;
  }
  return 0;
}

const attachment audio_attachment = {.attach = attach_audio, .list_devices = audio_list_devices};
