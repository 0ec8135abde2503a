// How many times faster than real time the engine makes 128 filtered voices with delay and reverb.
#include <stdio.h>

#include "platform/clock.h"
#include "tests/unit/studio.h"

enum { VOICES = 128, SECONDS = 5, RUNS = 5, ORBITS = 4 };

static stereo noise(int frame) {
  uint64_t seed = (uint64_t)frame * UINT64_C(0x9e3779b97f4a7c15);
  double left = white_noise(&seed);
  return (stereo){left, white_noise(&seed)};
}

static void discard(void *data, const float *frames, size_t count) {
  (void)data, (void)frames, (void)count;
}

// Each voice is a note of a second, followed at once by the next. Loading and tails are timed too.
static double time_once(const char *sound) {
  double start = clock_thread_time();
  output *tape = offline_engine_open(studio_directories(), discard, NULL);
  for (int i = 0; i < VOICES * SECONDS; i++) {
    char text[256];
    snprintf(text, sizeof text,
             "at %f s %s note %d sustain 1 cutoff %d resonance 0.2 pan %f gain 0.6 orbit %d "
             "delay 0.3 delaytime 0.19 delayfeedback 0.3 room 0.3 size 0.5",
             (double)i / VOICES, sound, i % 25 - 12, 400 + i % 40 * 100, i % 9 / 8.0, i % ORBITS);
    written_event e;
    tape->type->send(tape, event_read(&e, text));
  }
  tape->type->close(tape);
  return clock_thread_time() - start;
}

int main(void) {
  static const char *const sounds[] = {"mono", "stereo", "sawtooth", "supersaw", "superpiano"};
  studio_add_sample("mono/0.wav", 44100, 1, 3 * 44100, noise);
  studio_add_sample("stereo/0.wav", 44100, 2, 3 * 44100, noise);
  printf("%d voices with a low-pass filter, on %d orbits with delay and reverb; best of %d\n",
         VOICES, ORBITS, RUNS);
  for (size_t i = 0; i < sizeof sounds / sizeof *sounds; i++) {
    double best = INFINITY;
    for (int run = 0; run < RUNS; run++)
      best = lesser(best, time_once(sounds[i]));
    printf("%-11s %5.1f times real time\n", sounds[i], SECONDS / best);
  }
  return studio_close(NULL);
}
