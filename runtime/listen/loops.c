// Periods are proposed by autocorrelation: the cells are compared with themselves at every
// distance. For each of the best periods, the repeats vote on every note, which gives a loop. The
// loop is then scored by description length: the cost of writing down the loop and the mistakes,
// against the cost of writing down every cell.
#include "runtime/listen/loops.h"

#include <math.h>

// A cell's kind is a hash of its pitches. A collision is rare, and only lowers a loop's score.
enum { KIND_BITS = 10, KINDS = 1 << KIND_BITS };

enum { SAMPLED_CELLS = 128, BEST_PERIODS = 3, MAX_DIVISORS = 3, MAX_CLASSES = 32 };

// A period's score is its number of matches minus its number of mismatches.
enum { MIN_SCORE = 3, MAX_SCORE_DROP = 6 };

// Evidence: the cost of a wrong note, and the fall below the best score that ends a run.
static const float mistake_cost = 3.5F, max_drop = 20;

// The prior for the rates of mistakes, as counts that are added to the observed ones.
static const double prior_mistakes = 0.4, prior_notes = 12, prior_rests = 30;

// A note alternates if its shares of the even and the odd repeats differ by more than this.
static const double min_alternation = 0.75;
enum { MIN_ALTERNATING_REPEATS = 6 };

typedef struct {
  const grid *on;
  uint16_t kinds[GRID_MAX_CELLS];
  float surprises[KINDS];          // the negative log of how frequent each kind has recently been
  uint16_t struck[GRID_MAX_CELLS]; // the cells that have notes
  int struck_count;
  int scores[FIGURE_MAX_STEPS + 1], runs[FIGURE_MAX_STEPS + 1];
} loop_search;

typedef struct {
  int notes, dropped, rests, added;
} tally;

static int kind_of_cell(pitch_set cell) {
  uint64_t mixed =
      cell.low * UINT64_C(0x9e3779b97f4a7c15) + cell.high * UINT64_C(0xc2b2ae3d27d4eb4f);
  return (int)((mixed ^ mixed >> 29) * UINT64_C(0xbf58476d1ce4e5b9) >> (64 - KIND_BITS));
}

// The negative log of the frequency of each kind among the first `count` cells.
static void measure_surprises(const loop_search *f, int count, float surprises[KINDS]) {
  uint16_t counts[KINDS] = {0};
  float unseen = logf(2 * (float)count);
  for (int kind = 0; kind < KINDS; kind++)
    surprises[kind] = unseen;
  for (int i = 0; i < count; i++)
    counts[f->kinds[i]]++;
  for (int i = 0; i < count; i++) {
    int kind = f->kinds[i];
    if (counts[kind])
      surprises[kind] = logf((float)count / (float)counts[kind]);
    counts[kind] = 0;
  }
}

// Even a cell that is certain scores a little. Otherwise a plain pulse would have no run.
static float match_score(const loop_search *f, int cell) {
  return f->surprises[f->kinds[cell]] + 0.1F;
}

// Only the cells that have notes are compared, so that a fine grid is no more work.
static void compare_at(loop_search *f, int period) {
  int score = 0, best = 0, run = 0;
  for (int i = 0; i < f->struck_count && score > best - MAX_SCORE_DROP; i++) {
    int cell = f->struck[i];
    if (cell + period >= f->on->count)
      break;
    score += 2 * (f->kinds[cell] == f->kinds[cell + period]) - 1;
    run = score > best ? cell + 1 + period : run;
    best = score > best ? score : best;
  }
  // A run that falls well short of two repeats is not worth a vote.
  f->scores[period] = 3 * run >= 5 * period ? best : 0;
  f->runs[period] = run;
}

// ---- Voting ----

static int votes_for(const grid *on, const hypothesis *a, int step, int key) {
  int votes = 0;
  for (int i = step; i < a->run; i += a->period)
    votes += pitches_have(on->cells[i], key);
  return votes;
}

static int repeats_of(const hypothesis *a, int step) {
  return (a->run - step + a->period - 1) / a->period;
}

// The pitches on which the repeats disagree.
static pitch_set disputed_pitches(const grid *on, const hypothesis *a, int step) {
  pitch_set keys = {0};
  for (int i = step + a->period; i < a->run; i += a->period)
    keys = pitches_union(keys, pitches_differing(on->cells[i], on->cells[step]));
  return keys;
}

bool loops_alternates(const grid *on, int period, int run) {
  if (run < MIN_ALTERNATING_REPEATS * period)
    return false;
  const hypothesis single = {.period = period, .run = run},
                   twice = {.period = 2 * period, .run = run};
  for (int step = 0; step < period; step++) {
    pitch_set keys = disputed_pitches(on, &single, step);
    for (int key = 0; (key = pitches_pop(&keys)) >= 0;) {
      double even = (double)votes_for(on, &twice, step, key) / repeats_of(&twice, step);
      double odd =
          (double)votes_for(on, &twice, step + period, key) / repeats_of(&twice, step + period);
      if (fabs(even - odd) > min_alternation)
        return true;
    }
  }
  return false;
}

// A tie keeps the note, because dropping one is more likely than adding one twice on the same step.
static tally vote(const grid *on, hypothesis *a) {
  tally sum = {0};
  pitch_set all = {0};
  for (int step = 0; step < a->period; step++) {
    int repeats = repeats_of(a, step);
    pitch_set keys = disputed_pitches(on, a, step), *winners = &a->loop[step];
    *winners = on->cells[step];
    all = pitches_union(all, pitches_union(keys, *winners));
    for (int key = 0; (key = pitches_pop(&keys)) >= 0;) {
      int votes = votes_for(on, a, step, key);
      bool wins = 2 * votes >= repeats;
      if (wins != pitches_have(*winners, key))
        *winners = pitches_differing(*winners, pitches_of(key));
      sum.dropped += wins ? repeats - votes : 0;
      sum.added += wins ? 0 : votes;
    }
    sum.notes += repeats * pitches_count(*winners);
  }
  sum.rests = a->run * pitches_count(all) - sum.notes;
  return sum;
}

static double risk_of(const grid *on, const hypothesis *a, tally sum) {
  double drop = (sum.dropped + prior_mistakes) / (sum.notes + prior_notes);
  double add = (sum.added + prior_mistakes) / (sum.rests + prior_rests);
  double by_note = log((1 - drop) / add), by_rest = log(drop / (1 - add));
  double prior_odds = log((sum.notes + 1.0) / (sum.rests + 1.0)), risk = 0;
  for (int step = 0; step < a->period; step++) {
    pitch_set keys = disputed_pitches(on, a, step);
    for (int key = 0; (key = pitches_pop(&keys)) >= 0;) {
      int votes = votes_for(on, a, step, key);
      double odds = prior_odds + votes * by_note + (repeats_of(a, step) - votes) * by_rest;
      risk += 1 / (1 + exp(pitches_have(a->loop[step], key) ? odds : -odds));
    }
  }
  return risk;
}

// How far back the playing follows the loop. It ends on one of the loop's notes.
static int run_of(const loop_search *f, const hypothesis *a) {
  const grid *on = f->on;
  float score = 0, best = 0;
  int run = 0;
  for (int i = 0, step = 0; i < on->count; i++, step = step + 1 < a->period ? step + 1 : 0) {
    int mistakes = pitches_count(pitches_differing(on->cells[i], a->loop[step]));
    score += match_score(f, i) + fminf(on->timing_scores[i], 0) - mistake_cost * (float)mistakes;
    // The first onset that was played is probably the start, even if it has a mistake.
    float total = score + (on->is_complete && i == on->count - 1 ? 2 * mistake_cost : 0);
    bool is_shared = mistakes < pitches_count(pitches_union(on->cells[i], a->loop[step]));
    if (total > best && is_shared) {
      best = total;
      run = i + 1;
    }
    if (i >= a->run && score < best - max_drop)
      break;
  }
  return run;
}

// ---- Scoring. A cost is the negative log of a probability. ----

// By Stirling's series, since the C library's lgamma writes to a global variable.
static double log_gamma(double x) {
  double product = 1;
  while (x < 8)
    product *= x++;
  return (x - 0.5) * log(x) - x + log(2 * M_PI) / 2 + (1 - 1 / (30 * x * x)) / (12 * x) -
         log(product);
}

static double log_beta(double a, double b) {
  return log_gamma(a) + log_gamma(b) - log_gamma(a + b);
}

static double cost_of_mistakes(int mistakes, int chances, double prior_chances) {
  return log_beta(prior_mistakes, prior_chances) -
         log_beta(prior_mistakes + mistakes, prior_chances + chances - mistakes);
}

// A loop is written out in full, or as a shorter loop with changes, such as a bar with a fill.
static double cost_of_loop(const hypothesis *a, const float surprises[KINDS]) {
  double literal = 0, least = INFINITY, change = log(3.0 * a->period);
  for (int part = 1; part <= a->period; part++) {
    literal += surprises[kind_of_cell(a->loop[part - 1])];
    if (a->period % part != 0)
      continue;
    double cost = literal + (part < a->period ? 2 : 0);
    for (int i = part; i < a->period && cost < least; i++)
      cost += change * pitches_count(pitches_differing(a->loop[i], a->loop[i % part]));
    least = fmin(least, cost);
  }
  return least + log(a->period);
}

// The cost of saying which cells have notes, given the share that do in each of `classes` places.
static double cost_of_rests(const loop_search *f, int run, int classes) {
  int struck[MAX_CLASSES] = {0};
  for (int i = 0; i < f->struck_count && f->struck[i] < run; i++)
    struck[f->struck[i] % classes]++;
  double cost = classes;
  for (int place = 0; place < classes; place++) {
    int cells = (run - place + classes - 1) / classes, rests = cells - struck[place];
    if (struck[place] > 0 && rests > 0)
      cost += cells * log(cells) - struck[place] * log(struck[place]) - rests * log(rests);
  }
  return cost;
}

// On a grid that is too fine, even random playing seems ordered, because it uses only some of the
// lines. This gives the part of the order that is explained so.
static double order_of_grid(const loop_search *f, const hypothesis *a) {
  int spacing = figure_spacing(a->loop, a->period);
  double least = fmin(cost_of_rests(f, a->run, 2), cost_of_rests(f, a->run, 3));
  if (spacing > 3 && spacing <= MAX_CLASSES)
    least = fmin(least, cost_of_rests(f, a->run, spacing));
  return fmax(cost_of_rests(f, a->run, 1) - least, 0);
}

static bool evaluate(const loop_search *f, int period, hypothesis *a) {
  a->period = period;
  a->run = f->runs[period];
  vote(f->on, a);
  a->period = period = figure_period(a->loop, period);
  a->run = run_of(f, a);
  if (a->run < 2 * period)
    return false;
  tally sum = vote(f->on, a);
  if (figure_period(a->loop, period) < period)
    return false;
  a->notes = sum.notes;
  a->mistakes = sum.dropped + sum.added;
  a->risk = a->mistakes ? risk_of(f->on, a, sum) : 0;
  float surprises[KINDS];
  measure_surprises(f, a->run, surprises);
  a->order = a->evidence = -cost_of_loop(a, surprises) -
                           cost_of_mistakes(sum.dropped, sum.notes, prior_notes) -
                           cost_of_mistakes(sum.added, sum.rests, prior_rests);
  for (int i = 0; i < a->run; i++) {
    a->order += surprises[f->kinds[i]];
    a->evidence += f->on->timing_scores[i];
  }
  a->order -= order_of_grid(f, a);
  return 2 * a->mistakes < sum.notes;
}

static void visit_period(loop_search *f, int period, hypothesis_visitor *visit, void *data) {
  hypothesis next = {0};
  f->scores[period] = 0;
  if (evaluate(f, period, &next))
    visit(data, f->on, &next);
}

void loops_each_hypothesis(const grid *on, hypothesis_visitor *visit, void *data) {
  int longest = on->count / 2 < FIGURE_MAX_STEPS ? on->count / 2 : FIGURE_MAX_STEPS;
  if (longest == 0)
    return;
  loop_search f = {on};
  for (int i = 0; i < on->count; i++) {
    f.kinds[i] = kind_of_cell(on->cells[i]);
    f.struck[f.struck_count] = i;
    f.struck_count += pitches_any(on->cells[i]);
  }
  measure_surprises(&f, on->count < SAMPLED_CELLS ? on->count : SAMPLED_CELLS, f.surprises);
  for (int period = 1; period <= longest; period++)
    compare_at(&f, period);
  int least = MIN_SCORE - 1;
  for (int round = 0, divisors = 0; round < BEST_PERIODS; round++) {
    int best = 0;
    for (int period = 1; period <= longest; period++)
      best = f.scores[period] > f.scores[best] ? period : best;
    if (f.scores[best] <= least)
      return;
    least = f.scores[best] / 3 > least ? f.scores[best] / 3 : least;
    visit_period(&f, best, visit, data);
    // When there are mistakes, a multiple of the true period may score best by chance.
    for (int part = 1; part <= best / 2 && divisors < MAX_DIVISORS; part++)
      if (best % part == 0 && f.scores[part] > least) {
        visit_period(&f, part, visit, data);
        divisors++;
      }
  }
}

// Fits a straight line to the times of the latest cells; gives the time of cell 0.
static double fit_step(const grid *on, const hypothesis *chosen, double *step) {
  enum { FITTED_CELLS = 32, FITTED_ONSETS = 8 };
  double count = 0, x = 0, y = 0, xx = 0, xy = 0, origin = 0;
  for (int i = 0; i < chosen->run && (i < FITTED_CELLS || count < FITTED_ONSETS); i++) {
    if (!pitches_any(on->cells[i]))
      continue;
    origin = count == 0 ? on->times[i] : origin;
    double time = on->times[i] - origin - (i % 2 == on->late_cell ? on->swing : 0);
    count++, x += i, y += time, xx += i * i, xy += i * time;
  }
  *step = count > 1 ? (x * y - count * xy) / (count * xx - x * x) : on->step;
  return origin + (y + *step * x) / count;
}

void loops_to_figure(const grid *on, const hypothesis *chosen, figure *out) {
  int first = (chosen->run - 1) % chosen->period;
  while (!pitches_any(chosen->loop[first]))
    first = wrap(first - 1, chosen->period);
  out->steps = chosen->period;
  for (int i = 0; i < out->steps; i++)
    out->notes[i] = chosen->loop[wrap(first - i, chosen->period)];
  double latest = fit_step(on, chosen, &out->step);
  out->start = latest - first * out->step;
  out->swing = on->swing;
  out->late_step = (first + on->late_cell) % 2;
  figure_coarsen(out);
}
