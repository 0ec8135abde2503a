// The survey starts a pulse (pulse.h) at the newest onset for every tempo, both straight and swung.
// Each pulse walks back through the onsets and adds up the evidence for its grid. Walking backwards
// means that whatever was played before the figure comes last, and only ends the walk.
#include "runtime/listen/grid.h"

#include <math.h>

// Steps, in seconds. Neighbouring guesses are so close that the pulse finds any tempo between them.
static const double min_step = 0.06, max_step = 1.5, guess_ratio = 1.05;
static const double min_swung_step = 0.09, max_swung_step = 0.4;

// Shares of a step. Less swing counts as straight, and more as a dotted rhythm.
static const double usual_swing = 0.24, min_swing = 0.07, max_swing = 0.45;

static const double max_rest = 8;           // seconds
static const double pitch_surprise = 1.2;   // the cost of an onset's pitches in random playing
static const double log_stray_ghost = -1.5; // of a ghost note that is off the grid
static const double log_split_chord = -2;   // of two onsets on one line

// A walk ends when the evidence has fallen this far below its maximum.
static const double max_survey_drop = 6, max_layout_drop = 20;

// A survey's walk also ends if, after TRIAL_ONSETS, it has less than this evidence for each onset.
static const double min_gain = 0.12;

enum { TRIAL_ONSETS = 14, SURVEYED_ONSETS = 48, RATED_ONSETS = 24 };

static double onset_rate(const onsets *history, int count) {
  double seconds = 0;
  int gaps = 0;
  for (; gaps + 1 < count && gaps < RATED_ONSETS; gaps++)
    seconds += fmin(onsets_back(history, gaps)->time - onsets_back(history, gaps + 1)->time, 2);
  return gaps / seconds;
}

// Adds an onset to a cell. One with no pitches adds only its score. False if there is no room.
static bool place(grid *out, int cell, onset struck, double timing_score) {
  if (cell >= GRID_MAX_CELLS)
    return false;
  for (; out->count <= cell; out->count++) {
    out->cells[out->count] = (pitch_set){0};
    out->timing_scores[out->count] = 0;
  }
  if (cell >= 0) {
    out->timing_scores[cell] += (float)timing_score;
    if (pitches_any(struck.pitches)) {
      out->times[cell] = struck.time;
      out->is_ghost[cell] =
          struck.is_ghost && (!pitches_any(out->cells[cell]) || out->is_ghost[cell]);
    }
    out->cells[cell] = pitches_union(out->cells[cell], struck.pitches);
  }
  return true;
}

// Measures the evidence for a grid on which all lines are equally likely to have an onset. It also
// fills `out`, unless that is NULL. Returns the number of onsets that it has walked over.
static int walk(grid_choice *choice, const onsets *history, int count, grid *out) {
  pulse p = choice->start;
  double filled = fmin(choice->rate * p.step, 0.85), log_rate = log(choice->rate);
  double log_filled = log(filled), log_empty = log(1 - filled);
  double evidence = 0, max_drop = out ? max_layout_drop : max_survey_drop;
  choice->evidence = 0;
  int age = 1;
  for (; age < count && evidence > choice->evidence - max_drop; age++) {
    onset struck = *onsets_back(history, age);
    double interval = onsets_back(history, age - 1)->time - struck.time, timing = 0;
    bool is_poor = !out && age >= TRIAL_ONSETS && choice->evidence < min_gain * age;
    if (is_poor || interval > max_rest || p.step < min_step / 2)
      break;
    int from = p.position;
    double timing_score = struck.is_ghost ? log_stray_ghost : PULSE_LOG_STRAY;
    if (pulse_update(&p, struck.time, &timing)) {
      int gap = from - p.position;
      timing += choice->rate * interval - log_rate + (gap > 0 ? 0 : log_split_chord);
      evidence += timing + (gap > 0 ? log_filled + (gap - 1) * log_empty : 0);
      timing_score = timing + pitch_surprise;
    } else {
      evidence += timing_score;
      struck.pitches = (pitch_set){0};
    }
    if (evidence > choice->evidence) {
      choice->evidence = evidence;
      choice->step = p.step;
      choice->swing = p.swing;
    }
    if (out && !place(out, choice->start.position - 1 - pulse_nearest(&p, struck.time), struck,
                      timing_score))
      break;
  }
  return age;
}

static bool is_same_grid(const grid_choice *a, const grid_choice *b) {
  return fabs(a->step - b->step) < 0.012 * a->step && (a->swing > 0) == (b->swing > 0) &&
         a->start.position == b->start.position;
}

// Inserts a choice in order of evidence. Of two choices for one grid, only the better is kept.
static int offer(grid_choice *choices, int count, const grid_choice *next) {
  int at = 0;
  while (at < count && !is_same_grid(&choices[at], next))
    at++;
  if (at == GRID_MAX_CHOICES)
    at--;
  if (at < count && choices[at].evidence >= next->evidence)
    return count;
  count += at == count;
  for (; at > 0 && choices[at - 1].evidence < next->evidence; at--)
    choices[at] = choices[at - 1];
  choices[at] = *next;
  return count;
}

int grid_survey(const onsets *history, int count, grid_choice choices[GRID_MAX_CHOICES]) {
  enum { STRAIGHT, SWUNG_ON_TIME, SWUNG_LATE }; // where the newest onset falls
  if (count < 2)
    return 0;
  double rate = onset_rate(history, count), newest = onsets_back(history, 0)->time;
  int chosen = 0, guesses = (int)(log(max_step / min_step) / log(guess_ratio));
  for (int guess = 0; guess <= guesses; guess++) {
    double step = min_step * pow(guess_ratio, guess);
    bool may_swing = step >= min_swung_step && step <= max_swung_step;
    for (int feel = STRAIGHT; feel <= (may_swing ? SWUNG_LATE : STRAIGHT); feel++) {
      double swing = feel == STRAIGHT ? 0 : usual_swing * step;
      grid_choice next = {pulse_guess(feel == SWUNG_LATE, newest, step, swing), rate};
      walk(&next, history, count < SURVEYED_ONSETS ? count : SURVEYED_ONSETS, NULL);
      bool is_swung = next.swing > min_swing * step && next.swing < max_swing * step;
      if (next.evidence > 0 && (feel == STRAIGHT || is_swung))
        chosen = offer(choices, chosen, &next);
    }
  }
  return chosen;
}

void grid_lay_out(grid *out, const grid_choice *choice, const onsets *history, int count) {
  grid_choice walked = *choice;
  out->count = 0;
  out->late_cell = choice->start.position & 1;
  out->step = choice->step;
  out->swing = choice->swing;
  out->is_complete = walk(&walked, history, count, out) == history->count;
}
