// Keeps RtMidi, ALSA and JACK from writing to the terminal; tidalc reports failures in its own
// words.
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

void midi_silence_libraries(void);

#ifdef __cplusplus
}
#endif
