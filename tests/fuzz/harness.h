// What the fuzzers share. Each defines fuzz_one, which runs as a command of tidalc does: on a deep
// stack that the collector knows. It can read no script from a file and open no socket.
#pragma once

#include "lang/session.h"

enum { FUZZ_NESTING_LIMIT = 100, FUZZ_SOURCE_LIMIT = 1 << 20 };

// Small, so that runaway inputs cost little.
extern const guard_limits fuzz_limits;

void fuzz_one(const char *bytes, size_t length);

// Ends the run with a find, unless something holds.
void fuzz_require(bool holds, const char *what);

// Runs `work` under those limits, and words its failure as the user would see it.
bool fuzz_guarded(void (*work)(void *), void *data);

// A fresh session on an offline sequencer.
session *fuzz_session(void);
