// Joins the built-in engine to playing: for `--out audio`, and as the standby of `--out auto`.
#include "cli/sample_directories.h"
#include "runtime/synth/card.h"
#include "runtime/synth/device.h"

// For the standby, which opens long after the command line has been read.
static device_request usual;

static output *open_standby(void *request) {
  char why[DEVICE_REASON_SIZE];
  return device_open(request, why);
}

static bool add_device(stage *live, const char *name) {
  device_request request = usual;
  request.name = name;
  char why[DEVICE_REASON_SIZE];
  output *opened = device_open(&request, why);
  if (opened)
    stage_add_output(live, opened);
  else
    log_error("cannot play through --out audio%s%s: %s", *name ? ":" : "", name, why);
  return opened != NULL;
}

static int attach_audio(const arguments *given, stage *live) {
  usual = (device_request){.name = "",
                           .notice = arguments_number(given, "latency", 0.06, 0.001, 10),
                           .sample_directories = sample_directories(given)};
  sample_directories_exist(given, log_warning);
  if (!arguments_text(given, "out"))
    stage_set_standby(live, open_standby, &usual);
  const char *out;
  for (size_t i = 0; (out = arguments_nth(given, "out", i)); i++) {
    const size_t length = strlen("audio:");
    bool is_named = strncmp(out, "audio:", length) == 0;
    if (strcmp(out, "auto") == 0)
      stage_set_standby(live, open_standby, &usual);
    else if ((is_named || strcmp(out, "audio") == 0) &&
             !add_device(live, is_named ? out + length : ""))
      return EXIT_FAULT;
  }
  return 0;
}

const attachment audio_attachment = {.attach = attach_audio, .list_devices = card_list};
