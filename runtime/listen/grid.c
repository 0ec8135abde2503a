// Trying every tempo, straight and swung, against the latest onsets.
#include "runtime/listen/grid.h"

#include <math.h>

// Steps, in seconds. Neighbouring guesses are near enough for the pulse to find what lies between.
static const double shortest_step = 0.06, longest_step = 1.5, guess_ratio = 1.05;
static const double shortest_swung_step = 0.09, longest_swung_step = 0.4;

// Shares of a step. Less swing is heard as straight, and more as a dotted rhythm.
static const double usual_swing = 0.24, least_swing = 0.07, most_swing = 0.45;

static const double longest_rest = 8;     // seconds
static const double pitch_surprise = 1.2; // of an onset's pitches, in random playing
static const double log_split_chord = -2; // of two onsets on one line

// A walk ends when the evidence has fallen so far below its best.
static const double survey_patience = 6, layout_patience = 20;

// A survey also ends if, after a trial, the grid has not earned this much evidence an onset.
static const double least_gain = 0.12;

enum { TRIAL_ONSETS = 14, SURVEYED_ONSETS = 48, RATED_ONSETS = 24 };

static double onset_rate(const onsets *heard, int count) {
  double seconds = 0;
  int gaps = 0;
  for (; gaps + 1 < count && gaps < RATED_ONSETS; gaps++)
    seconds += fmin(onsets_back(heard, gaps)->time - onsets_back(heard, gaps + 1)->time, 2);
  return gaps / seconds;
}

// Adds an onset, or with no pitches only its credit. False if there is no room.
static bool place(grid *out, int cell, onset struck, double credit) {
  if (cell >= GRID_MAX_CELLS)
    return false;
  for (; out->count <= cell; out->count++) {
    out->cells[out->count] = (pitch_set){0};
    out->credits[out->count] = 0;
  }
  if (cell >= 0) {
    out->credits[cell] += (float)credit;
    if (pitches_any(struck.pitches))
      out->times[cell] = struck.time;
    out->cells[cell] = pitches_union(out->cells[cell], struck.pitches);
  }
  return true;
}

// Weighs a grid on which any line is as likely to be struck as any other, and lays it out unless
// `out` is NULL. Returns how many onsets it has walked over.
static int walk(grid_choice *choice, const onsets *heard, int count, grid *out) {
  pulse p = choice->start;
  double filled = fmin(choice->rate * p.step, 0.85), log_rate = log(choice->rate);
  double log_filled = log(filled), log_empty = log(1 - filled);
  double evidence = 0, patience = out ? layout_patience : survey_patience;
  choice->evidence = 0;
  int age = 1;
  for (; age < count && evidence > choice->evidence - patience; age++) {
    onset struck = *onsets_back(heard, age);
    double interval = onsets_back(heard, age - 1)->time - struck.time, timing = 0;
    bool is_hopeless = !out && age >= TRIAL_ONSETS && choice->evidence < least_gain * age;
    if (is_hopeless || interval > longest_rest || p.step < shortest_step / 2)
      break;
    int from = p.position;
    double credit = PULSE_LOG_STRAY;
    if (pulse_hear(&p, struck.time, &timing)) {
      int gap = from - p.position;
      timing += choice->rate * interval - log_rate + (gap > 0 ? 0 : log_split_chord);
      evidence += timing + (gap > 0 ? log_filled + (gap - 1) * log_empty : 0);
      credit = timing + pitch_surprise;
    } else {
      evidence += credit;
      struck.pitches = (pitch_set){0};
    }
    if (evidence > choice->evidence) {
      choice->evidence = evidence;
      choice->step = p.step;
      choice->swing = p.swing;
    }
    if (out &&
        !place(out, choice->start.position - 1 - pulse_nearest(&p, struck.time), struck, credit))
      break;
  }
  return age;
}

static bool is_same_grid(const grid_choice *a, const grid_choice *b) {
  return fabs(a->step - b->step) < 0.012 * a->step && (a->swing > 0) == (b->swing > 0) &&
         a->start.position == b->start.position;
}

// Keeps the choices in order, with no grid twice.
static int offer(grid_choice *choices, int count, const grid_choice *next) {
  int at = 0;
  while (at < count && !is_same_grid(&choices[at], next))
    at++;
  if (at == GRID_CHOICES)
    at--;
  if (at < count && choices[at].evidence >= next->evidence)
    return count;
  count += at == count;
  for (; at > 0 && choices[at - 1].evidence < next->evidence; at--)
    choices[at] = choices[at - 1];
  choices[at] = *next;
  return count;
}

int grid_survey(const onsets *heard, int count, grid_choice choices[GRID_CHOICES]) {
  enum { STRAIGHT, SWUNG_ON_TIME, SWUNG_LATE }; // as the newest onset is
  if (count < 2)
    return 0;
  double rate = onset_rate(heard, count), newest = onsets_back(heard, 0)->time;
  int chosen = 0, guesses = (int)(log(longest_step / shortest_step) / log(guess_ratio));
  for (int guess = 0; guess <= guesses; guess++) {
    double step = shortest_step * pow(guess_ratio, guess);
    bool may_swing = step >= shortest_swung_step && step <= longest_swung_step;
    for (int feel = STRAIGHT; feel <= (may_swing ? SWUNG_LATE : STRAIGHT); feel++) {
      double swing = feel == STRAIGHT ? 0 : usual_swing * step;
      grid_choice next = {pulse_guess(feel == SWUNG_LATE, newest, step, swing), rate};
      walk(&next, heard, count < SURVEYED_ONSETS ? count : SURVEYED_ONSETS, NULL);
      bool is_swung = next.swing > least_swing * step && next.swing < most_swing * step;
      if (next.evidence > 0 && (feel == STRAIGHT || is_swung))
        chosen = offer(choices, chosen, &next);
    }
  }
  return chosen;
}

void grid_lay_out(grid *out, const grid_choice *choice, const onsets *heard, int count) {
  grid_choice walked = *choice;
  out->count = 0;
  out->late_cell = choice->start.position & 1;
  out->step = choice->step;
  out->swing = choice->swing;
  out->is_whole = walk(&walked, heard, count, out) == heard->count;
}
