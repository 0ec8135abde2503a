// The values of users' definitions. Each is worked out when first needed and then kept, as a thunk
// is; but it can be forgotten, so that `xs !! (10^8)` does not fill the heap for as long as `xs`
// is defined. Evaluation is pure, so forgetting costs only time.
#pragma once

#include "runtime/value/value.h"

// For a function of arity 0. Only the evaluator's thread makes these.
value memo_new(const function *work);

// Forgets those that a reader was the last to read while playing (see `guard_meter`); with NULL,
// those that nothing has read while playing.
void memo_forget(const void *reader);

void memo_forget_all(void);
