// The fast paths in random numbers and Euclidean rhythms, against their plain definitions.
#include "runtime/pattern/build.h"
#include "runtime/pattern/random.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"
#include "tests/unit/unit.h"

static int64_t seed_by_gmp(int64_t numerator, int64_t denominator) {
  mpz_t top, period;
  mpz_init_set_si(top, numerator);
  mpz_init_set_si(period, denominator);
  mpz_mul_ui(period, period, 300);
  mpz_tdiv_r(top, top, period);
  mpz_mul_2exp(top, top, RANDOM_BITS);
  mpz_tdiv_q(top, top, period);
  return random_next(mpz_get_si(top));
}

static void seeds_are_exact_for_any_time(void **state) {
  (void)state;
  uint64_t seed = 1;
  for (int i = 0; i < 100000; i++) {
    int64_t top = INT64_C(1) << random_between(&seed, 1, 61);
    int64_t numerator = random_between(&seed, -top, top);
    int64_t denominator = random_between(&seed, 1, INT64_C(1) << random_between(&seed, 0, 61));
    assert_int_equal(random_seed(rational_of(numerator, denominator)),
                     seed_by_gmp(numerator, denominator));
  }
}

// Bjorklund's algorithm, a round at a time.
static const char *deal_plainly(const char *a, int a_count, const char *b, int b_count) {
  if (a_count > 1 && b_count > 1) {
    const char *both = string_format("%s%s", a, b);
    return a_count > b_count ? deal_plainly(both, b_count, a, a_count - b_count)
                             : deal_plainly(both, a_count, b, b_count - a_count);
  }
  buffer out = {0};
  for (int i = 0; i < a_count + b_count; i++)
    buffer_add_string(&out, i < a_count ? a : b);
  return buffer_string(&out);
}

static void rhythms_are_bjorklunds(void **state) {
  (void)state;
  enum { LONGEST = 70 };
  const pattern *on = pattern_pure(from_char('x')), *off = pattern_pure(from_char('.'));
  query *q = query_new();
  for (int steps = 1; steps <= LONGEST; steps++)
    for (int pulses = 0; pulses <= steps; pulses++) {
      query_reset(q);
      span cycle = {rational_whole(0), rational_whole(1)};
      pattern_ask(pattern_euclid(pulses, steps, on, off), q, &cycle, WANT_ALL);
      char played[LONGEST + 1] = {0};
      for (const event *e = q->events; e < q->events + q->count; e++)
        played[rational_to_int(rational_multiply(e->whole.begin, rational_whole(steps)))] =
            (char)e->value.integer;
      assert_string_equal(played, deal_plainly("x", pulses, ".", steps - pulses));
    }
}

int main(void) {
  heap_start();
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(seeds_are_exact_for_any_time),
      cmocka_unit_test(rhythms_are_bjorklunds),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
