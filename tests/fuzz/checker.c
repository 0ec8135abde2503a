// Fuzzes the type checker and the compiler, as `tidalc check` runs them.
#include "tests/fuzz/harness.h"

void fuzz_one(const char *bytes, size_t length) {
  static session *checking; // which a check leaves as it was
  checking = checking ? checking : fuzz_session();
  const source *text = session_read_bytes(checking, "<input>", bytes, length);
  if (text)
    session_check(checking, text);
}
