// A plot is the events of a span of time, reduced to what a picture can show. Each event becomes a
// mark, and each slot becomes a track.
#pragma once

#include "runtime/draw/rgb.h"
#include "runtime/scheduler/sequencer.h"
#include "runtime/value/buffer.h"

// Several times as many as can be told apart on a page. An SVG of so many takes about 10 MB.
enum { PLOT_MAX_MARKS = 50000 };

typedef enum { MARK_WORD, MARK_NUMBER, MARK_PITCH, MARK_COLOUR } mark_kind;

typedef struct {
  double begin, end;
} interval;

// One event, or one sample of a signal. Times count from the plot's origin.
typedef struct {
  interval whole, part; // a sample's whole is its part
  double sound_end;     // the end of the whole, or what `legato` or `sustain` make of it
  bool is_sample, has_onset;
  bool is_continued; // it is the `next` of another sample
  size_t next;       // the index of the signal's next sample, or 0
  size_t track;
  mark_kind kind;
  double number;     // a pitch is in semitones from c5
  bool has_position; // it has both of the plot's axes
  double position[2];
  rgb rgb;            // of a colour
  const char *word;   // the value, in brief
  const char *detail; // the value in full
} mark;

// Starts as {0}, with any of the fields before `origin` set.
typedef struct {
  const char *title;
  void (*show)(buffer *out, value item); // for values that are no number, word, colour or control
  int rows;                              // for the colour style
  const char *axes[2]; // the controls for the xy style, across and up; or NULL for `x` and `y`
  double cps;          // turns `sustain` into cycles; with 0, `sustain` is ignored
  rational origin;     // a whole cycle
  interval range;
  const char **tracks; // the slots' names; NULL for a bare pattern
  size_t track_count;
  bool has_controls;
  mark *marks;
  size_t count;
} plot;

// The mark for an event, with `detail` the same as `word`. This and the next two need a guard.
mark mark_of_event(const plot *in, const event *e);

// Fills a plot with the events of one pattern, in the order of its layers and not of time.
void plot_pattern(plot *into, const pattern *drawn, const controls *state, span range);

// Fills a plot with what an offline sequencer would play. False if a slot failed, which has been
// reported.
bool plot_sequencer(plot *into, sequencer *offline, span range);

// The number of samples in the signal that starts with this mark.
size_t plot_signal_length(const plot *in, const mark *first);

// The name of the control on axis 0 (across) or 1 (up).
static inline const char *plot_axis(const plot *in, int axis) {
  return in->axes[axis] ? in->axes[axis] : axis ? "y" : "x";
}

// The name of a pitch, such as "fs4", in a buffer of the caller's.
enum { PITCH_NAME_SIZE = 16 };
const char *pitch_name(char name[PITCH_NAME_SIZE], int semitones);
