// Starting PortAudio without its chatter, and without an assertion that it can trip.
#include "devices/audio/portaudio_start.h"

#include <dlfcn.h>
#include <stdio.h>
#include <sys/types.h>

// ALSA, JACK and PortAudio all print to the C library's `stderr`, and PortAudio cannot be told not
// to. tidalc's own messages go straight to the descriptor (log.h), which is left as it is.
static void silence_libraries(void) {
#ifdef __GLIBC__
  static FILE *nowhere;
  if (!nowhere && (nowhere = fopencookie(NULL, "w", (cookie_io_functions_t){0})))
    stderr = nowhere;
#endif
}

// PortAudio 19.6 aborts if ALSA's configuration has no device called `default` or `dmix` and all
// the others open, as when there are none. An empty `dmix` prevents that, and is never listed.
static void complete_alsa_configuration(void) {
  void *alsa = dlopen("libasound.so.2", RTLD_LAZY | RTLD_NOLOAD);
  if (!alsa)
    return;
  void **configuration = dlsym(alsa, "snd_config"), *found, *text;
  int (*update)(void) = dlsym(alsa, "snd_config_update");
  int (*search)(void *, const char *, void **) = dlsym(alsa, "snd_config_search");
  int (*open_text)(void **, const char *, ssize_t) = dlsym(alsa, "snd_input_buffer_open");
  int (*load)(void *, void *) = dlsym(alsa, "snd_config_load");
  int (*close_text)(void *) = dlsym(alsa, "snd_input_close");
  if (update() >= 0 && search(*configuration, "pcm.dmix", &found) < 0 &&
      open_text(&text, "pcm.dmix {}", -1) >= 0) {
    load(*configuration, text);
    close_text(text);
  }
  dlclose(alsa);
}

PaError portaudio_start(void) {
  silence_libraries();
  complete_alsa_configuration();
  return Pa_Initialize();
}
