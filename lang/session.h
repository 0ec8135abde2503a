// A session: the definitions made so far, and the running of statements and scripts among them.
// It belongs to one thread, the evaluator.
#pragma once

#include "lang/type.h"
#include "runtime/clock/stage.h"

typedef struct session session;

stage *session_stage(const session *s);

// The type of the values in the last bare pattern, or NULL if there was none.
const type *session_bare_type(const session *s);

// Evaluates code that must have the type written in `wanted`, such as "Pattern Bool". `name` is
// what errors call the code. False if it failed, which has been reported.
bool session_evaluate(session *s, const char *name, const char *code, const char *wanted,
                      value *result);
