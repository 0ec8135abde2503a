// A sketch: a stretch of events, reduced to what a picture can show of them.
#pragma once

#include "runtime/draw/rgb.h"
#include "runtime/scheduler/sequencer.h"
#include "runtime/value/buffer.h"

// Several times what can be told apart on a page; an SVG of so many takes about 10 MB.
enum { PLOT_MAX_MARKS = 50000 };

typedef enum { MARK_WORD, MARK_NUMBER, MARK_PITCH, MARK_COLOUR } mark_kind;

typedef struct {
  double begin, end;
} interval;

// One event, or one sample of a signal. Times count from the sketch's origin.
typedef struct {
  interval whole, part; // a sample's whole is its part
  bool is_sample, has_onset;
  bool is_continued; // a sample that is some other's `next`
  size_t next;       // the index of the signal's next sample, or 0
  size_t track;
  mark_kind kind;
  double number;      // a pitch is in semitones from c5
  rgb rgb;            // of a colour
  const char *word;   // the value, in brief
  const char *detail; // or in full
} mark;

// Starts as {0}, with any of the first three set.
typedef struct {
  const char *title;
  void (*show)(buffer *out, value item); // for values that are no number, word, colour or control
  int rows;                              // for the colour style
  rational origin;                       // a whole cycle
  interval range;
  const char **tracks; // the slots' names; NULL for a bare pattern
  size_t track_count;
  bool has_controls;
  mark *marks;
  size_t count;
} plot;

// What a picture shows of an event, but for its `detail`. Call it under a guard, as all below.
mark mark_of_event(const plot *in, const event *e);

// Fills a sketch with what one pattern gives. Layers keep their order, as they do not in time's.
void plot_pattern(plot *into, const pattern *drawn, const controls *state, span range);

// Fills it with what an offline stage would play. False if a slot failed, which has been reported.
bool plot_sequencer(plot *into, sequencer *offline, span range);

// The name of a pitch, such as "fs4", in a buffer of the caller's.
enum { PITCH_NAME_SIZE = 16 };
const char *pitch_name(char name[PITCH_NAME_SIZE], int semitones);
