// The primitives of draws.tidalc: random lists, shuffles and Markov chains, each for one time.
#include <stdlib.h>

#include "runtime/pattern/build.h"
#include "runtime/pattern/random.h"
#include "runtime/pattern/span.h"
#include "runtime/pattern/step_limit.h"
#include "runtime/value/heap.h"
#include "stdlib/primitives.h"

static value random_at_any(value *arguments) {
  value time = force(arguments[0]);
  return from_double(has_kind(time, KIND_RATIONAL) ? random_at(to_rational(time))
                                                   : random_at_double(number_to_double(time)));
}

static value seed_at(value *arguments) {
  value time = force(arguments[0]);
  return from_int(has_kind(time, KIND_RATIONAL) ? random_seed(to_rational(time))
                                                : random_seed_of_double(number_to_double(time)));
}

static value next_seed(value *arguments) { return from_int(random_next(to_int(arguments[0]))); }

static value seed_as_fraction(value *arguments) {
  return from_double(random_unit(to_int(arguments[0])));
}

static size_t to_count(value count) { return step_count((double)to_int(count)); }

static value randoms_at(value *arguments) {
  value time = force(arguments[0]);
  int64_t seed = has_kind(time, KIND_RATIONAL) || number_to_double(time) == 0
                     ? random_run_seed(number_to_rational(time))
                     : random_seed_of_double(number_to_double(time));
  size_t count = to_count(arguments[1]);
  value *numbers = heap_new_array(count, sizeof *numbers);
  for (size_t i = 0; i < count; i++, seed = random_next(seed))
    numbers[i] = from_double(random_unit(seed));
  return list_of(count, numbers);
}

// The first state at which the running sum of the row's weights, as a fraction, reaches `random`.
static int64_t next_state(value row, double random) {
  double total = 0, fraction = 0;
  value weight;
  for (value rest = row; list_next(&rest, &weight);)
    total += to_double(weight);
  int64_t state = -1;
  for (value rest = row; (state < 0 || fraction < random) && list_next(&rest, &weight); state++)
    fraction += to_double(weight) / total;
  return state;
}

static value run_markov(value *arguments) {
  size_t count = to_count(arguments[0]), row_count = 0;
  const value *rows = list_to_array(arguments[1], &row_count);
  value *states = heap_new_array(count, sizeof *states);
  int64_t state = to_int(arguments[2]);
  for (int64_t i = 0, n = (int64_t)count; i < n; i++) {
    if (i > 0 && (state < 0 || state >= (int64_t)row_count))
      guard_fail("this Markov chain has no row of weights for state %lld", (long long)state);
    if (i > 0)
      state = next_state(rows[state],
                         random_at(rational_add(to_rational(arguments[3]), rational_of(i, n))));
    states[i] = from_int(state);
  }
  return list_of(count, states);
}

static value sample_cycle(const void *data, rational time) {
  (void)data;
  return from_rational(rational_floor(time));
}

static value cycle_starts(value *arguments) {
  (void)arguments;
  return from_pattern(pattern_split(pattern_signal(sample_cycle, NULL)));
}

typedef struct {
  double random;
  const pattern *number;
  size_t index;
} shuffle_entry;

static int compare_entries(const void *first, const void *second) {
  const shuffle_entry *a = first, *b = second;
  return a->random < b->random || (a->random == b->random && a->index < b->index) ? -1 : 1;
}

static value shuffled_run(value *arguments) {
  size_t count = to_count(arguments[0]);
  shuffle_entry *entries = heap_new_array(count, sizeof *entries);
  int64_t seed = random_run_seed(to_rational(arguments[1]));
  for (size_t i = 0; i < count; i++, seed = random_next(seed))
    entries[i] = (shuffle_entry){random_unit(seed), pattern_pure(from_int((int64_t)i)), i};
  qsort(entries, count, sizeof *entries, compare_entries);
  const pattern **steps = heap_new_array(count, sizeof(const pattern *));
  for (size_t i = 0; i < count; i++)
    steps[i] = entries[i].number;
  return from_pattern(pattern_fastcat(count, steps));
}

static value random_lengths(value *arguments) {
  size_t count = to_count(arguments[0]);
  rational time = to_rational(arguments[1]);
  value *lengths = heap_new_array(count, sizeof *lengths);
  for (int64_t i = 0, n = (int64_t)count; i < n; i++) {
    guard_step();
    // The span's end matters only with midpoint sampling. It is chosen to give Tidal's results.
    span over = {rational_add(time, rational_of(i, n)),
                 rational_add(time, rational_of(n + (i > 0), n))};
    lengths[i] = from_rational(rational_whole(1 + (int)(3 * random_at(span_sample_time(&over)))));
  }
  return list_of(count, lengths);
}

const primitive chance_draws_primitives[] = {
    {"randomAt", 1, random_at_any},
    {"randomsAt", 2, randoms_at},
    {"seedAt", 1, seed_at},
    {"nextSeed", 1, next_seed},
    {"seedAsFraction", 1, seed_as_fraction},
    {"runMarkov", 4, run_markov},
    {"cycleStarts", 0, cycle_starts},
    {"shuffledRun", 2, shuffled_run},
    {"randomLengths", 2, random_lengths},
    {0},
};
