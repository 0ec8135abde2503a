// The listening engine: notes and the time go in, and news of figures comes out. It does no I/O,
// reads no clock and, once made, allocates nothing, so live and offline listening are the same.
#pragma once

#include "runtime/listen/matching.h"

typedef enum { METHOD_TRACKING, METHOD_PUBLISHED } listen_method;

typedef enum { LISTENER_FOUND, LISTENER_LEVEL, LISTENER_LOST } listener_event_kind;

// It lasts only for the call that it is passed to.
typedef struct {
  listener_event_kind kind;
  double time;
  const figure *found; // for LISTENER_FOUND,
  int channel;         // with the MIDI channel of its latest note
  int key, level;      // for LISTENER_LEVEL
} listener_event;

#define LISTEN_USUAL_THRESHOLD 0.03

typedef struct {
  listen_method method;
  double threshold; // notes closer than this many seconds are one onset
  void (*tell)(void *data, const listener_event *latest);
  void *data;
} listener_settings;

typedef struct listener listener;

// NULL, with that logged, if there is no memory. It is released with free().
listener *listener_new(const listener_settings *settings);

// Times are seconds, and never go back.
void listener_hear(listener *l, double time, int channel, int key);
void listener_advance(listener *l, double time);

// The figure that is being followed, or NULL.
const figure *listener_figure(const listener *l);

// While there is one: the time at which the player is expected on the grid line that is `steps`
// after the one nearest to `time`; and the present length of a step.
double listener_line_after(const listener *l, double time, int steps);
double listener_step(const listener *l);

// A pitch's level as it should be heard and seen, from 0 to MATCH_LEVELS. It glides after the
// counter, so that nothing comes or goes with a jolt.
double listener_level(const listener *l, int key);

// The mean over the figure's pitches, from 0 to 1.
double listener_overall_level(const listener *l);
