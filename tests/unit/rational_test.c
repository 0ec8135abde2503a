// Exact fractions, held against GMP on seeded random operands of every size.
#include "tests/unit/unit.h"

#include <gc.h>
#include <math.h>
#include <string.h>

#include "runtime/value/guard.h"
#include "runtime/value/heap.h"
#include "runtime/value/rational.h"

enum { ROUNDS = 40000 };

static int64_t random_integer(uint64_t *seed) {
  static const int64_t edges[] = {0, 1, -1, INT64_MAX, INT64_MIN, INT64_MIN + 1, INT64_C(1) << 62};
  if (random_between(seed, 0, 7) == 0)
    return edges[random_between(seed, 0, sizeof edges / sizeof *edges - 1)];
  return (int64_t)random_bits(seed) >> random_between(seed, 0, 63);
}

static rational random_small(uint64_t *seed) {
  int64_t bottom = random_integer(seed) & INT64_MAX;
  return rational_of(random_integer(seed), bottom ? bottom : 3);
}

static rational random_rational(uint64_t *seed) {
  rational small = random_small(seed);
  return random_between(seed, 0, 3) ? small : rational_multiply(small, random_small(seed));
}

static bool fits_64_bits(mpz_srcptr number) {
  mpz_t positive;
  mpz_init_set(positive, number);
  if (mpz_sgn(number) < 0)
    mpz_com(positive, number);
  return mpz_sizeinbase(positive, 2) < 64;
}

static void assert_is(rational got, mpq_srcptr wanted) {
  assert_string_equal(rational_format(got), mpq_get_str(NULL, 10, wanted));
  bool fits = fits_64_bits(mpq_numref(wanted)) && fits_64_bits(mpq_denref(wanted));
  assert_int_equal(rational_is_small(got), fits);
}

static void arithmetic_agrees_with_gmp(void **state) {
  (void)state;
  uint64_t seed = 1;
  for (int i = 0; i < ROUNDS; i++) {
    rational a = random_rational(&seed), b = random_rational(&seed);
    mpq_t x, y, z;
    rational_to_mpq(a, x);
    rational_to_mpq(b, y);
    mpq_init(z);
    mpq_add(z, x, y);
    assert_is(rational_add(a, b), z);
    mpq_sub(z, x, y);
    assert_is(rational_subtract(a, b), z);
    assert_int_equal(rational_compare(a, b), mpq_sgn(z));
    assert_int_equal(rational_less(a, b), mpq_sgn(z) < 0);
    assert_int_equal(rational_equal(a, b), mpq_sgn(z) == 0);
    mpq_mul(z, x, y);
    assert_is(rational_multiply(a, b), z);
    if (mpq_sgn(y) != 0) {
      mpq_div(z, x, y);
      assert_is(rational_divide(a, b), z);
    }
    mpq_set_ui(z, 0, 1);
    mpz_fdiv_q(mpq_numref(z), mpq_numref(x), mpq_denref(x));
    assert_is(rational_floor(a), z);
  }
}

static rational distance(rational a, double b) {
  rational difference = rational_subtract(a, rational_from_double(b));
  return rational_max(difference, rational_negate(difference));
}

static void doubles_are_the_nearest(void **state) {
  (void)state;
  uint64_t seed = 2;
  for (int i = 0; i < ROUNDS / 4; i++) {
    rational a = random_rational(&seed);
    double near = rational_to_double(a);
    assert_false(rational_less(distance(a, nextafter(near, INFINITY)), distance(a, near)));
    assert_false(rational_less(distance(a, nextafter(near, -INFINITY)), distance(a, near)));
    assert_true(rational_to_double(rational_from_double(near)) == near);
  }
}

static const char *parsed(const char *text) {
  rational number;
  return rational_parse(text, strlen(text), &number) ? rational_format(number) : "refused";
}

static void text_is_read_exactly(void **state) {
  (void)state;
  assert_string_equal(parsed("0.1"), "1/10");
  assert_string_equal(parsed("-1.25e1"), "-25/2");
  assert_string_equal(parsed("1e-20"), "1/100000000000000000000");
  assert_string_equal(parsed("06/8"), "3/4");
  const char *bad[] = {"", "-", "1.", ".5", "1/0", "1,5", "1e", "2x"};
  for (size_t i = 0; i < sizeof bad / sizeof *bad; i++)
    assert_string_equal(parsed(bad[i]), "refused");
}

static void divide_by_zero(void *unused) {
  (void)unused;
  rational_divide(rational_whole(1), rational_whole(0));
}

static void square_for_ever(void *unused) {
  (void)unused;
  for (rational a = rational_of(3, 7);;)
    a = rational_multiply(a, a);
}

static void faults_unwind_to_the_guard(void **state) {
  (void)state;
  failure failed;
  assert_false(guard_run(NULL, divide_by_zero, NULL, &failed));
  assert_string_equal(failed.message, "division by zero");
  assert_false(guard_run(NULL, square_for_ever, NULL, &failed));
  assert_int_equal(failed.kind, FAILURE_LIMIT);
}

static void multiply_large_numbers(void *unused) {
  (void)unused;
  rational large;
  rational_parse("1e2000", strlen("1e2000"), &large);
  rational_multiply(large, large);
}

static void refusing_long_steps_refuses_large_numbers(void **state) {
  (void)state;
  failure failed;
  assert_true(guard_run(&(guard_limits){0}, multiply_large_numbers, NULL, &failed));
  assert_false(guard_run(&(guard_limits){.refuses_long_steps = true}, multiply_large_numbers, NULL,
                         &failed));
  assert_int_equal(failed.kind, FAILURE_LIMIT);
}

static void *(*usual_allocator)(size_t);

static void *allocate_after_collecting(size_t size) {
  heap_collect();
  return memset(usual_allocator(size), 0xff, size);
}

// A large product takes many temporary blocks, and GMP keeps some only in a list of its own.
static void a_collection_keeps_the_temporary_blocks_of_gmp(void **state) {
  (void)state;
  mpz_t a, b, expected, product;
  mpz_inits(a, b, expected, product, NULL);
  mpz_ui_pow_ui(a, 3, 900000);
  mpz_ui_pow_ui(b, 5, 600000);
  GC_disable();
  mpz_mul(expected, a, b);
  GC_enable();
  void *(*resize)(void *, size_t, size_t) = NULL;
  void (*release)(void *, size_t) = NULL;
  mp_get_memory_functions(&usual_allocator, &resize, &release);
  mp_set_memory_functions(allocate_after_collecting, resize, release);
  mpz_mul(product, a, b);
  mp_set_memory_functions(usual_allocator, resize, release);
  assert_int_equal(mpz_cmp(product, expected), 0);
}

int main(void) {
  heap_start();
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(arithmetic_agrees_with_gmp),
      cmocka_unit_test(doubles_are_the_nearest),
      cmocka_unit_test(text_is_read_exactly),
      cmocka_unit_test(faults_unwind_to_the_guard),
      cmocka_unit_test(refusing_long_steps_refuses_large_numbers),
      cmocka_unit_test(a_collection_keeps_the_temporary_blocks_of_gmp),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
