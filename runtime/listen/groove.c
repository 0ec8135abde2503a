// A drummer seldom plays two bars alike, so the search for exact repeats (search.c) finds little.
// A groove is a looser model: each instrument has its own probability of a note on each step of a
// loop.
//
// For each of the likeliest grids and each period, we compute the likelihood of the latest playing
// under that model, with the probabilities integrated out over a beta prior. This favours the
// shortest period that explains the notes. A fill lowers the likelihood of all periods about
// equally, so it does not change the choice. The figure is then the notes that most repeats have,
// where the latest repeats count most.
#include "runtime/listen/groove.h"

#include <math.h>

#include "runtime/listen/loops.h"

enum { MAX_GRIDS = 4, MAX_PERIOD = 64, MAX_INSTRUMENTS = 16, MAX_CELLS = 320, MIN_ONSETS = 16 };

// How much of the playing is looked at, and how much of it must be on the grid.
static const double max_played_seconds = 14, min_played_seconds = 8;

// A period is tried if it fits this many times into that playing.
static const double min_tried_repeats = 2.5;

// The prior for each step is the instrument's mean rate, with the weight of this many repeats.
static const double prior_repeats = 1;

// Evidence (see grid.h). The likelihood of a cell includes the choice of its instruments, so each
// note gets back roughly what that choice costs in random playing.
static const double min_order = 20, note_score = 1.5;
static const double triple_metre_cost = 2, odd_metre_cost = 10;

// The latest repeats have a full vote on each note: at least so many repeats, and so many seconds.
enum { MIN_VOTING_REPEATS = 3 };
static const double min_voting_seconds = 6, older_vote = 0.5, winning_share = 0.45;

// A ghost note is usually an ornament, so it must be in more of the repeats to be in the figure.
static const double ghost_vote = 0.65;

// The cells of one grid, as a row of bits for each instrument.
typedef struct {
  int cells, instruments;
  int pitches[MAX_INSTRUMENTS], note_counts[MAX_INSTRUMENTS];
  bool rows[MAX_INSTRUMENTS][MAX_CELLS];
} drum_rows;

typedef struct {
  int period;      // in cells
  double order;    // the evidence against the same notes in a random order
  double evidence; // against random playing; this compares grooves on different grids
} groove;

static void split_into_rows(const grid *on, drum_rows *out) {
  out->cells = on->count < MAX_CELLS ? on->count : MAX_CELLS;
  out->instruments = 0;
  pitch_set all = {0};
  for (int i = 0; i < out->cells; i++)
    all = pitches_union(all, on->cells[i]);
  for (int pitch = 0; out->instruments < MAX_INSTRUMENTS && (pitch = pitches_pop(&all)) >= 0;) {
    int row = out->instruments++;
    out->pitches[row] = pitch;
    out->note_counts[row] = 0;
    for (int i = 0; i < out->cells; i++) {
      out->rows[row][i] = pitches_have(on->cells[i], pitch);
      out->note_counts[row] += out->rows[row][i];
    }
  }
}

// Each cell is predicted from the cells on the same step that have been counted before it.
static double log_likelihood(const drum_rows *d, int period) {
  double sum = 0;
  for (int row = 0; row < d->instruments; row++) {
    double rate = (d->note_counts[row] + 0.5) / (d->cells + 1);
    double probability = 1; // of at most MAX_CELLS bits, which is within the range of a double
    for (int step = 0; step < period; step++) {
      double counts[2] = {prior_repeats * (1 - rate), prior_repeats * rate}; // rests and notes
      for (int i = step; i < d->cells; i += period) {
        probability *= counts[d->rows[row][i]] / (counts[0] + counts[1]);
        counts[d->rows[row][i]]++;
      }
    }
    sum += log(probability);
  }
  return sum;
}

static double metre_cost(const grid *on, int period) {
  while (period % 2 == 0)
    period /= 2;
  return period == 1 ? 0 : period == 3 && on->swing == 0 ? triple_metre_cost : odd_metre_cost;
}

static groove best_groove(const grid *on, const drum_rows *d) {
  groove best = {.evidence = -INFINITY};
  int stride = on->swing > 0 ? 2 : 1;
  for (int period = stride; period <= MAX_PERIOD && min_tried_repeats * period <= d->cells;
       period += stride) {
    double evidence = log_likelihood(d, period) - metre_cost(on, period);
    if (evidence > best.evidence)
      best = (groove){period, .evidence = evidence};
  }
  // On a grid that is two or three times too fine, even random playing has such a period.
  best.order =
      best.evidence - fmax(log_likelihood(d, 1), fmax(log_likelihood(d, 2), log_likelihood(d, 3)));
  for (int i = 0; i < d->cells; i++)
    best.evidence += on->timing_scores[i] + note_score * pitches_count(on->cells[i]);
  return best;
}

// Fills in the loop, and gives its number of notes.
static int vote(const grid *on, const drum_rows *d, hypothesis *h) {
  int notes = 0;
  for (int row = 0; row < d->instruments; row++)
    for (int step = 0; step < h->period; step++) {
      double votes = 0;
      for (int i = step; i < d->cells; i += h->period) {
        double played = !d->rows[row][i] ? 0 : on->is_ghost[i] ? ghost_vote : 1;
        votes += (played - winning_share) * (i < h->run ? 1 : older_vote);
      }
      if (votes > 0) {
        h->loop[step] = pitches_union(h->loop[step], pitches_of(d->pitches[row]));
        notes++;
      }
    }
  return notes;
}

// False if the groove has not been played for long enough.
static bool make_figure(const grid *on, const drum_rows *d, int period, figure *found,
                        double *began) {
  // The likelihood is slow to see an alternating note, because a period of twice the length has to
  // learn all its other steps again.
  while (period * on->step < GROOVE_MIN_SECONDS || loops_alternates(on, period, d->cells))
    period *= 2;
  int repeats = (int)fmax(MIN_VOTING_REPEATS, ceil(min_voting_seconds / (period * on->step)));
  hypothesis h = {.period = period, .run = repeats * period};
  if (d->cells < h.run || d->cells * on->step < min_played_seconds || vote(on, d, &h) < 2)
    return false;
  loops_to_figure(on, &h, found);
  *began = found->start - (repeats - 1) * figure_seconds(found);
  return true;
}

bool groove_find(const onsets *history, grid *scratch, figure *found, double *began) {
  int count = onsets_since(history, onsets_back(history, 0)->time - max_played_seconds);
  grid_choice choices[GRID_MAX_CHOICES];
  int grids = count < MIN_ONSETS ? 0 : grid_survey(history, count, choices);
  double best_evidence = 0;
  bool is_found = false;
  for (int i = 0; i < grids && i < MAX_GRIDS; i++) {
    drum_rows rows;
    grid_lay_out(scratch, &choices[i], history, count);
    split_into_rows(scratch, &rows);
    groove best = best_groove(scratch, &rows);
    if (best.evidence <= best_evidence)
      continue;
    best_evidence = best.evidence;
    is_found = best.order >= min_order && make_figure(scratch, &rows, best.period, found, began);
  }
  return is_found;
}
