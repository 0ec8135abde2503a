// A sketch: a stretch of events, reduced to what a picture can show of them.
#pragma once

#include "runtime/clock/stage.h"
#include "runtime/draw/ink.h"
#include "runtime/value/buffer.h"

// Several times what can be told apart on a page; an SVG of so many takes about 10 MB.
enum { SKETCH_MOST_MARKS = 50000 };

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
  size_t voice;
  mark_kind kind;
  double number;      // a pitch is in semitones from c5
  ink ink;            // of a colour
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
  const char **voices; // the slots' names; NULL for a bare pattern
  size_t voice_count;
  bool has_controls;
  mark *marks;
  size_t count;
} sketch;

// What a picture shows of an event, but for its `detail`. Call it under a guard, as all below.
mark mark_of_event(const sketch *in, const event *e);

// Fills a sketch with what one pattern gives. Layers keep their order, as they do not in time's.
void sketch_pattern(sketch *into, const pattern *drawn, const controls *state, span range);

// Fills it with what an offline stage would play. False if a slot failed, which has been reported.
bool sketch_stage(sketch *into, stage *offline, span range);

// The name of a pitch, such as "fs4", in a buffer of the caller's.
enum { PITCH_NAME_SIZE = 16 };
const char *pitch_name(char name[PITCH_NAME_SIZE], int semitones);
