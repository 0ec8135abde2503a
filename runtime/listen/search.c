// The hypotheses (loops.h) of all likely grids are ranked by their evidence, minus a cost for an
// unusual tempo or metre. A wrong figure is worse than a late one. So the best hypothesis is
// reported only when it has a clear lead over all that give another figure, and when it has lasted
// too long to be just a part of a longer figure.
#include "runtime/listen/search.h"

#include <math.h>

#include "runtime/listen/loops.h"

// Only the likeliest grids are followed far enough back for a long figure.
enum { DEEP_GRIDS = 2, SHALLOW_ONSETS = 96, MIN_ONSETS = 7, MAX_CANDIDATES = GRID_MAX_CHOICES * 6 };

// One more repeat is needed if there is more than one mistake in RARE_MISTAKE_STEPS steps.
enum { MIN_REPEATS = 3, RARE_MISTAKE_STEPS = 100 };

// Evidence. The first two keep random playing out; see `make bench-listen`.
static const double min_evidence = 16, min_order = 14, min_lead = 4;
static const double swing_cost = 1.3, unusual_cost = 1.7;

// A grid is skipped if its evidence is this far below half that of the best grid.
static const double grid_margin = 22;

// A step near this many seconds is preferred, with this spread in its logarithm.
static const double usual_step = 0.15, step_spread = 0.25;

// A loop may be part of a bar of up to this length, so it must go on for longer than that.
static const double bar_steps = 16, bar_seconds = 3.3;

// After these numbers of repeats, the test for a doubtful figure is relaxed, and then dropped.
static const double relaxed_repeats = 5.2, max_repeats = 8;

// A loop repeats closely if it has lasted this long with less than this share of mistakes.
static const double min_close_seconds = 4, max_close_mistakes = 0.2;

typedef struct {
  int steps; // on its coarsest grid
  double seconds, evidence;
} candidate;

typedef struct {
  candidate candidates[MAX_CANDIDATES], best;
  int count;
  figure *found;
  double needed_order;
  double began, repeats, risk;
  bool is_ready; // the best has been played for long enough
  bool is_close; // it has few mistakes
} ranking;

// The number of steps from the end of the run to the next note that is not due yet. With these, a
// repeat counts as soon as its last note is played.
static int steps_under_way(const hypothesis *a) {
  if (!pitches_any(a->loop[a->period - 1]))
    return 0;
  int steps = 1;
  while (steps < a->period && !pitches_any(a->loop[a->period - 1 - steps]))
    steps++;
  return steps;
}

static bool is_ready(const grid *on, const hypothesis *a, double needed_order) {
  int spacing = figure_spacing(a->loop, a->period);
  int repeats = a->mistakes * RARE_MISTAKE_STEPS > a->run ? MIN_REPEATS + 1 : MIN_REPEATS;
  double bar = fmin(bar_steps * spacing, bar_seconds / on->step);
  if (a->run + steps_under_way(a) < repeats * a->period || a->run + 1 < bar + a->period ||
      a->evidence < min_evidence)
    return false;
  // An apparent mistake may be part of a longer figure, so we wait to see whether it comes again.
  if (a->mistakes > 0)
    return a->run > 2 * bar && a->order >= needed_order && !loops_alternates(on, a->period, a->run);
  // A plain pulse has no evidence of order, so it is accepted by its length.
  return a->order >= needed_order || a->run >= 2 * bar_steps * spacing;
}

// Some playing fits two figures equally well: a shuffle is also triplets. This prefers the usual
// one.
static double prior_cost(const grid *on, int steps) {
  double deviation = log(on->step / usual_step) / step_spread;
  double cost = 2 * log1p(deviation * deviation / 3) + (steps > bar_steps ? unusual_cost : 0);
  return cost + (on->swing > 0 ? swing_cost + (steps % 4 ? unusual_cost : 0) : 0);
}

static void add_candidate(void *data, const grid *on, const hypothesis *next) {
  ranking *c = data;
  int steps = next->period / figure_spacing(next->loop, next->period);
  candidate added = {steps, next->period * on->step, next->evidence - prior_cost(on, steps)};
  if (c->count < MAX_CANDIDATES)
    c->candidates[c->count++] = added;
  if (added.evidence <= c->best.evidence)
    return;
  c->best = added;
  c->is_ready = is_ready(on, next, c->needed_order);
  c->repeats = (double)next->run / next->period;
  c->risk = next->risk;
  c->is_close =
      next->mistakes < max_close_mistakes * next->notes && next->run * on->step > min_close_seconds;
  c->began = on->times[next->run - 1];
  if (c->is_ready)
    loops_to_figure(on, next, c->found);
}

// The lead in evidence over the best candidate that gives a different figure.
static double lead_of(const ranking *c) {
  double lead = INFINITY;
  for (int i = 0; i < c->count; i++) {
    const candidate *other = &c->candidates[i];
    if (other->steps != c->best.steps || fabs(other->seconds / c->best.seconds - 1) > 0.1)
      lead = fmin(lead, c->best.evidence - other->evidence);
  }
  return lead;
}

static bool is_certain(const ranking *c, bool is_strict) {
  if (is_strict)
    return lead_of(c) >= 2 * min_lead && c->risk < 0.002;
  if (c->repeats >= relaxed_repeats)
    return c->repeats >= max_repeats || c->risk < 0.4;
  return lead_of(c) >= min_lead * (relaxed_repeats - c->repeats) && c->risk < 0.03;
}

search_result search_figure(const onsets *history, int count, bool is_strict, grid *scratch,
                            figure *found, double *began) {
  grid_choice choices[GRID_MAX_CHOICES];
  int grids = count < MIN_ONSETS ? 0 : grid_survey(history, count, choices);
  // The longer the playing has gone on, the more chances it has had to repeat by accident.
  ranking c = {.found = found, .needed_order = min_order + 2 * log1p(count / 16.0)};
  for (int i = 0; i < grids && choices[i].evidence > choices[0].evidence / 2 - grid_margin; i++) {
    bool is_deep = i < DEEP_GRIDS || count < SHALLOW_ONSETS;
    grid_lay_out(scratch, &choices[i], history, is_deep ? count : SHALLOW_ONSETS);
    loops_each_hypothesis(scratch, add_candidate, &c);
  }
  *began = c.began;
  if (c.is_ready && is_certain(&c, is_strict))
    return SEARCH_FOUND;
  return c.is_close && c.repeats < max_repeats ? SEARCH_PENDING : SEARCH_NOTHING;
}
