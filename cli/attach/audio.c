// Joins the built-in engine to playing: for `--out audio`, and as the fallback of `--out auto`.
#include "cli/sample_directories.h"
#include "devices/audio/output.h"
#include "devices/audio/process.h"

static output *open_fallback(void *request) {
  char why[AUDIO_REASON_SIZE];
  return audio_output_open(request, why);
}

static bool add_device(sequencer *live, audio_settings request, const char *name) {
  request.name = name;
  char why[AUDIO_REASON_SIZE];
  output *opened = audio_output_open(&request, why);
  if (opened)
    sequencer_add_output(live, opened);
  else
    log_error("cannot play through --out audio%s%s: %s", *name ? ":" : "", name, why);
  return opened != NULL;
}

static int attach_audio(void *context, const arguments *given, sequencer *live) {
  audio_settings *usual = context;
  *usual = (audio_settings){.name = "",
                            .notice = arguments_number(given, "latency", 0.06, 0.001, 10),
                            .sample_directories = sample_directories(given)};
  sample_directories_exist(given, log_warning);
  if (!arguments_text(given, "out"))
    sequencer_set_fallback(live, open_fallback, usual);
  const char *out;
  for (size_t i = 0; (out = arguments_nth(given, "out", i)); i++) {
    const size_t length = strlen("audio:");
    bool is_named = strncmp(out, "audio:", length) == 0;
    if (strcmp(out, "auto") == 0)
      sequencer_set_fallback(live, open_fallback, usual);
    else if ((is_named || strcmp(out, "audio") == 0) &&
             !add_device(live, *usual, is_named ? out + length : ""))
      return EXIT_FAULT;
  }
  return 0;
}

const attachment audio_attachment = {.context_size = sizeof(audio_settings),
                                     .attach = attach_audio,
                                     .list_devices = audio_list_devices};
