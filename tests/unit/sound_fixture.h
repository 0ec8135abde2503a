// What the sound engine's tests share: events written as text, rendering them to
// memory, and measuring the result.
#pragma once

#include "devices/samples/folders.h"
#include "runtime/synth/kit/stereo.h"
#include "runtime/synth/offline.h"

enum { RATE = RENDER_RATE, LEFT = 0, RIGHT = 1, MAX_FIELDS = 64 };

// A message, with room for its parts.
typedef struct {
  message message;
  field fields[MAX_FIELDS];
  char text[1024];
} written_event;

// Reads keys and values in turn: "s bd gain 0.8". The key `at` is its time, and `part` makes it a
// fragment that starts then. It lasts a second, at one cycle a second.
const message *event_read(written_event *e, const char *text);

typedef struct {
  float (*frames)[2];
  size_t count;
} recording;

// Events are separated by `;`. The result stands until the next render.
__attribute__((format(printf, 1, 2))) recording render(const char *format, ...);

// Where `render` looks for samples: a temporary directory, which fixture_close removes.
const strings *fixture_directories(void);
engine_settings fixture_settings(void);     // stereo, at RATE, with those samples
const char *fixture_path(const char *name); // whose folder is made
int fixture_close(void **unused);

// Writes a file there, making its folder; the name's ending gives the format.
void fixture_add_sample(const char *name, int rate, int channels, int frames,
                        stereo (*wave)(int frame));
stereo fixture_flat(int frame);
stereo fixture_tone(int frame);

// Adds the sounds `flat` (a second of 1), `ramp` (a second, rising from 0 to 1), `tone` (a second
// of 1 kHz) and `tick` (1, and then 10 ms of silence).
int fixture_open(void **unused);

// The level at which a centred voice plays a sample.
#define CENTRED (0.4 * M_SQRT1_2)

#define assert_near(got, wanted, tolerance)                                                        \
  do {                                                                                             \
    double measured = (got), expected = (wanted);                                                  \
    if (!(fabs(measured - expected) <= (tolerance)))                                               \
      fail_msg("%s is %.7g, not %.7g", #got, measured, expected);                                  \
  } while (0)

// Silence past the end.
static inline double at(recording r, size_t frame, int side) {
  return frame < r.count ? r.frames[frame][side] : 0;
}

// These take the stretch between two times, in seconds. A NaN anywhere gives NaN.
double peak(recording r, double from, double to);
double loudness(recording r, double from, double to); // the left channel's root mean square
double strength(recording r, double hertz, double from, double to); // the amplitude of one sine
double pitch(recording r, double from, double to);                  // from upward zero crossings

// The first frame that sounds, and the one after the last.
size_t onset(recording r);
size_t ending(recording r);
