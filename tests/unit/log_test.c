// The log: warnings that are shown once, text that a terminal would obey, and a reader who stalls.
#include "tests/unit/unit.h"

#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "runtime/base/hash.h"
#include "runtime/base/log.h"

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

static void only_plain_text_survives_sanitising(void **state) {
  (void)state;
  char text[] = "é\t\033[2J\xc2\x9b\xff\n";
  log_sanitise(text, strlen(text));
  assert_string_equal(text, "é ?[2J???\n");
}

static void output_that_is_not_read_is_left_out_past_8_mib(void **state) {
  (void)state;
  enum { PIECE = 1 << 16, WRITTEN = 12 << 20 };
  static char text[WRITTEN];
  int ends[2], error = dup(STDERR_FILENO);
  assert_int_equal(pipe(ends), 0);
  dup2(ends[1], STDERR_FILENO);
  log_detach();
  memset(text, 'x', PIECE);
  for (int i = 0; i < WRITTEN / PIECE; i++)
    log_write(LOG_MESSAGE, text, PIECE);
  size_t length = 0;
  struct pollfd unread = {ends[0], POLLIN};
  while (!log_flush(0) || poll(&unread, 1, 0) > 0)
    if (poll(&unread, 1, 10) > 0)
      length += (size_t)read(ends[0], text + length, WRITTEN - length);
  dup2(error, STDERR_FILENO);
  assert_in_range(length, 8 << 20, 10 << 20);
  assert_non_null(strstr(text, "left out"));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(warnings_whose_hashes_collide_are_each_shown_once),
      cmocka_unit_test(only_plain_text_survives_sanitising),
      cmocka_unit_test(output_that_is_not_read_is_left_out_past_8_mib),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
