// Arithmetic on values: whole numbers at the edge of 64 bits, modulo, and stateful controls.
#include "tests/unit/unit.h"

#include "runtime/value/arithmetic.h"
#include "runtime/value/controls.h"
#include "runtime/value/heap.h"

static int64_t any_size_of_number(uint64_t *seed) {
  int64_t bits = (int64_t)random_bits(seed);
  return bits >> random_between(seed, 0, 63);
}

static void ints_wrap_and_integers_grow(void **state) {
  (void)state;
  uint64_t seed = 1;
  for (int round = 0; round < 5000; round++) {
    int64_t a = any_size_of_number(&seed), b = any_size_of_number(&seed);
    value wrapped = value_operate(NULL, OPERATION_MULTIPLY, from_int(a), from_int(b));
    assert_true(value_identical(wrapped, from_int((int64_t)((uint64_t)a * (uint64_t)b))));
    value grown = value_operate(NULL, OPERATION_MULTIPLY, from_integer(a), from_integer(b));
    assert_int_equal(kind_of(grown), (__int128)a * b == wrapped.integer ? KIND_INTEGER : KIND_BIG);
    assert_true(rational_equal(number_to_rational(grown),
                               rational_multiply(rational_whole(a), rational_whole(b))));
  }
}

static void modulo_of_doubles_takes_the_exact_quotient(void **state) {
  (void)state;
  for (int tenths = -60; tenths <= 60; tenths++)
    for (int twentieths = -21; twentieths <= 21; twentieths += 2) {
      double a = tenths / 10.0, b = twentieths / 20.0;
      rational quotient = rational_divide(rational_from_double(a), rational_from_double(b));
      double expected = a - rational_to_double(rational_floor(quotient)) * b;
      value got = value_operate(NULL, OPERATION_MODULO, from_double(a), from_double(b));
      assert_true(got.number == expected);
    }
}

static value only(const char *key, value item) {
  return from_controls(controls_with(NULL, controls_empty(), symbol_of(key), item));
}

// Gives the state's count, and leaves it one higher.
static value count_up(const function *self, value *arguments) {
  (void)self;
  value count = *controls_find(to_controls(arguments[0]), symbol_of("count"));
  return pair_of(only("count", from_double(count.number + 1)), count);
}

static void stateful_values_are_combined_when_they_are_sent(void **state) {
  (void)state;
  static const function counter = {count_up, 1};
  value counted = only("n", from_pointer(KIND_STATEFUL, &counter));
  value tenfold = value_operate(NULL, OPERATION_MULTIPLY, only("n", from_int(10)), counted);
  value waiting =
      value_operate(NULL, OPERATION_SUBTRACT, tenfold, counted).controls->entries[0].value;
  assert_int_equal(kind_of(waiting), KIND_STATEFUL);
  value outcome = apply1(from_function(waiting.function), only("count", from_double(3)));
  assert_true(
      value_equal(outcome, pair_of(only("count", from_double(5)), from_double(10 * 3 - 4))));
}

int main(void) {
  heap_start();
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(ints_wrap_and_integers_grow),
      cmocka_unit_test(modulo_of_doubles_takes_the_exact_quotient),
      cmocka_unit_test(stateful_values_are_combined_when_they_are_sent),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
