// Silencing the MIDI libraries. This is C++ because RtMidi's C interface cannot turn off its
// writing to std::cerr, which nothing else in tidalc uses.
#include "devices/midi/quiet.h"

#include <iostream>

extern "C" {
#include "platform/process.h"
}

template <typename Handler> static void set_handler(const char *setter, Handler handler) {
  if (void *set = process_find_symbol(setter))
    reinterpret_cast<void (*)(Handler)>(set)(handler);
}

static void ignore_jack(const char *) {}
static void ignore_alsa(const char *, int, const char *, int, const char *, ...) {}

void midi_silence_libraries(void) {
  std::cerr.rdbuf(nullptr);
  set_handler("jack_set_error_function", ignore_jack);
  set_handler("jack_set_info_function", ignore_jack);
  set_handler("snd_lib_error_set_handler", ignore_alsa);
}
