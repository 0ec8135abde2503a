// The values of users' definitions. Like a thunk, each is evaluated when it is first needed and
// then kept. Unlike a thunk, it can be forgotten, so that `xs !! (10^8)` does not fill the heap for
// as long as `xs` is defined. Evaluation is pure, so forgetting costs only time.
#pragma once

#include "runtime/value/value.h"

// For a function of arity 0. Only the evaluator's thread makes these.
value memo_new(const function *work);

// Forgets the values whose latest reader is `reader` (see guard_attribute). With NULL, it forgets
// those that no playing pattern has read.
void memo_forget(const void *reader);

void memo_forget_all(void);
