// A wrong figure is worse than a late one, so a figure is named only once no other account of the
// playing comes close, and it cannot be a stretch of a longer figure.
#include "runtime/listen/search.h"

#include <math.h>

#include "runtime/listen/finding.h"

// Only the likeliest grids are followed far enough back for a long figure.
enum { DEEP_GRIDS = 2, SHALLOW_ONSETS = 96, MIN_ONSETS = 7, MAX_RIVALS = GRID_CHOICES * 6 };

// One more repeat is needed if mistakes come more often than once in so many steps.
enum { MIN_REPEATS = 3, RARE_SLIP_STEPS = 100 };

// Evidence. The first two keep random playing out; see `make bench-listen`.
static const double least_evidence = 16, least_order = 14, least_lead = 4;
static const double swing_cost = 1.3, unusual_cost = 1.7;

// A grid is not tried if it has so much less than half the evidence of the likeliest.
static const double grid_reach = 22;

// A step near this many seconds is preferred, with this spread in its logarithm.
static const double usual_step = 0.15, step_spread = 0.25;

// The longest figure that is waited out, before what repeats inside it is taken for a figure.
static const double bar_steps = 16, bar_seconds = 3.3;

// After so many repeats doubts count for less, and then for nothing.
static const double patient_repeats = 5.2, last_repeats = 8;

typedef struct {
  int steps; // on its coarsest grid
  double seconds, evidence;
} rival;

typedef struct {
  rival rivals[MAX_RIVALS], best;
  int count;
  figure *found;
  double needed_order;
  double began, repeats, risk;
  bool is_ripe;
} contest;

// The steps from the end of the run to the next note that is not yet due, so that a repeat counts
// as soon as its last note is struck.
static int steps_under_way(const account *a) {
  if (!pitches_any(a->loop[a->period - 1]))
    return 0;
  int steps = 1;
  while (steps < a->period && !pitches_any(a->loop[a->period - 1 - steps]))
    steps++;
  return steps;
}

static bool is_ripe(const grid *on, const account *a, double needed_order) {
  int spacing = figure_spacing(a->loop, a->period);
  int repeats = a->mistakes * RARE_SLIP_STEPS > a->run ? MIN_REPEATS + 1 : MIN_REPEATS;
  double bar = fmin(bar_steps * spacing, bar_seconds / on->step);
  if (a->run + steps_under_way(a) < repeats * a->period || a->run + 1 < bar + a->period ||
      a->evidence < least_evidence)
    return false;
  // What looks like a mistake may be part of a longer figure, so it has its chance to come again.
  if (a->mistakes > 0)
    return a->run > 2 * bar && a->order >= needed_order;
  // A plain pulse is no less likely in a random order.
  return a->order >= needed_order || a->run >= 2 * bar_steps * spacing;
}

// Some playing fits two readings equally, as a shuffle is also triplets, so the usual one is taken.
static double cost_of_reading(const grid *on, int steps) {
  double oddness = log(on->step / usual_step) / step_spread;
  double cost = 2 * log1p(oddness * oddness / 3) + (steps > bar_steps ? unusual_cost : 0);
  return cost + (on->swing > 0 ? swing_cost + (steps % 4 ? unusual_cost : 0) : 0);
}

static void enter(void *data, const grid *on, const account *next) {
  contest *c = data;
  int steps = next->period / figure_spacing(next->loop, next->period);
  rival entrant = {steps, next->period * on->step, next->evidence - cost_of_reading(on, steps)};
  if (c->count < MAX_RIVALS)
    c->rivals[c->count++] = entrant;
  if (entrant.evidence <= c->best.evidence)
    return;
  c->best = entrant;
  c->is_ripe = is_ripe(on, next, c->needed_order);
  c->repeats = (double)next->run / next->period;
  c->risk = next->risk;
  c->began = on->times[next->run - 1];
  if (c->is_ripe)
    finding_figure(on, next, c->found);
}

// Over the best account that gives another figure.
static double lead_of(const contest *c) {
  double lead = INFINITY;
  for (int i = 0; i < c->count; i++) {
    const rival *other = &c->rivals[i];
    if (other->steps != c->best.steps || fabs(other->seconds / c->best.seconds - 1) > 0.1)
      lead = fmin(lead, c->best.evidence - other->evidence);
  }
  return lead;
}

bool search_figure(const onsets *heard, int count, bool is_wary, grid *scratch, figure *found,
                   double *began) {
  grid_choice choices[GRID_CHOICES];
  int grids = count < MIN_ONSETS ? 0 : grid_survey(heard, count, choices);
  // The longer the playing has gone on, the more chances it has had to repeat by accident.
  contest c = {.found = found, .needed_order = least_order + 2 * log1p(count / 16.0)};
  for (int i = 0; i < grids && choices[i].evidence > choices[0].evidence / 2 - grid_reach; i++) {
    bool is_deep = i < DEEP_GRIDS || count < SHALLOW_ONSETS;
    grid_lay_out(scratch, &choices[i], heard, is_deep ? count : SHALLOW_ONSETS);
    finding_each_account(scratch, enter, &c);
  }
  *began = c.began;
  if (!c.is_ripe)
    return false;
  if (is_wary)
    return lead_of(&c) >= 2 * least_lead && c.risk < 0.002;
  if (c.repeats >= patient_repeats)
    return c.repeats >= last_repeats || c.risk < 0.4;
  return lead_of(&c) >= least_lead * (patient_repeats - c.repeats) && c.risk < 0.03;
}
