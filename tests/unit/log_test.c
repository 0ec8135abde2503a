// The log: warnings that are shown once, and text that a terminal would obey.
#include "tests/unit/unit.h"

#include <stdio.h>
#include <string.h>

#include "runtime/system/hash.h"
#include "runtime/system/log.h"

static void count_line(void *count, log_channel channel, const char *text, size_t length) {
  (void)channel, (void)text, (void)length;
  ++*(int *)count;
}

static uint64_t low_bits_of_warning(int number) {
  char line[64];
  int length = snprintf(line, sizeof line, "tidalc: warning: %d\n", number);
  return hash_bytes(HASH_START, line, (size_t)length) & 0xffff;
}

static void warnings_whose_hashes_collide_are_each_shown_once(void **state) {
  (void)state;
  int twin = 1, shown = 0;
  while (low_bits_of_warning(twin) != low_bits_of_warning(0))
    twin++;
  log_divert(count_line, &shown);
  for (int i = 0; i < 10; i++)
    log_warning_once("%d", i % 2 * twin);
  log_divert(NULL, NULL);
  assert_int_equal(shown, 2);
}

static void only_plain_text_survives_disarming(void **state) {
  (void)state;
  char text[] = "é\t\033[2J\xc2\x9b\xff\n";
  log_disarm(text, strlen(text));
  assert_string_equal(text, "é ?[2J???\n");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(warnings_whose_hashes_collide_are_each_shown_once),
      cmocka_unit_test(only_plain_text_survives_disarming),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
