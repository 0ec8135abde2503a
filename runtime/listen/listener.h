// The listener is given notes and the time, and reports the figures that it finds. It does no I/O,
// reads no clock and allocates nothing after it is made, so it works the same live and on a file.
#pragma once

#include "runtime/listen/matching.h"

typedef enum { METHOD_TRACKING, METHOD_PUBLISHED } listen_method;

typedef enum { LISTENER_FOUND, LISTENER_LEVEL, LISTENER_LOST } listener_event_kind;

// An event is valid only during the callback.
typedef struct {
  listener_event_kind kind;
  double time;
  const played_figure *found; // for LISTENER_FOUND
  int key, level;             // for LISTENER_LEVEL
} listener_event;

#define LISTEN_DEFAULT_THRESHOLD 0.03

typedef struct {
  listen_method method;
  double threshold; // notes closer than this many seconds are one onset
  void (*on_event)(void *data, const listener_event *latest);
  void *data;
} listener_settings;

typedef struct listener listener;

// Logs an error and gives NULL if there is no memory. Release it with free().
listener *listener_new(const listener_settings *settings);

// Times are seconds, and never go back.
void listener_add_note(listener *l, double time, int channel, int key, int velocity);
void listener_advance(listener *l, double time);

// The figure that is being followed, with the keys that it is played with; or NULL.
const figure *listener_figure(const listener *l);

// These two need a figure. The first finds the grid line nearest to `time`, and gives the time of
// the line that is `steps` later. The second gives the present length of a step.
double listener_line_after(const listener *l, double time, int steps);
double listener_step(const listener *l);

// A key's level, from 0 to MATCH_LEVELS. It follows the counter smoothly, so that layers fade.
double listener_level(const listener *l, int key);

// The mean over the figure's pitches, from 0 to 1.
double listener_overall_level(const listener *l);
