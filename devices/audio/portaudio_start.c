// Starting PortAudio without failing one of its assertions.
#include "devices/audio/portaudio_start.h"

#include <stddef.h>

#include "platform/process.h"

portaudio_functions portaudio =
    SHARED_LIBRARY_VALUE(portaudio, PORTAUDIO_LIBRARY, PORTAUDIO_FUNCTIONS);

// PortAudio 19.6 aborts if ALSA's configuration has no device called `default` or `dmix` and all
// the others open, as when there are none. An empty `dmix` prevents that, and is never listed.
static void complete_alsa_configuration(void) {
  if (!process_find_symbol("snd_config"))
    return;
  void **configuration = process_find_symbol("snd_config"), *found, *text;
  int (*update)(void) = process_find_symbol("snd_config_update");
  int (*search)(void *, const char *, void **) = process_find_symbol("snd_config_search");
  int (*open_text)(void **, const char *, ptrdiff_t) = process_find_symbol("snd_input_buffer_open");
  int (*load)(void *, void *) = process_find_symbol("snd_config_load");
  int (*close_text)(void *) = process_find_symbol("snd_input_close");
  if (update() >= 0 && search(*configuration, "pcm.dmix", &found) < 0 &&
      open_text(&text, "pcm.dmix {}", -1) >= 0) {
    load(*configuration, text);
    close_text(text);
  }
}

const char *portaudio_start(void) {
  const char *problem = shared_library_load(&portaudio.library);
  if (problem)
    return problem;
  complete_alsa_configuration();
  PaError (*name_jack_client)(const char *) = process_find_symbol("PaJack_SetClientName");
  if (name_jack_client)
    name_jack_client(PACKAGE);
  PaError fault = portaudio.Pa_Initialize();
  return fault ? portaudio.Pa_GetErrorText(fault) : NULL;
}
