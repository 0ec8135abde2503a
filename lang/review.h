// Reviewing what the user will be told. The rule for hints is enforced here: an edit that a hint
// offers is shown only if the edited code is accepted.
#pragma once

#include "lang/advice/warnings.h"
#include "lang/statement.h"

// Sets the error's hint to the first of its hints that works in the block, or to none. It must run
// under a guard.
void review_error(const scope *in, place block, int nesting_limit, failure *failed);

// Reports the warnings and notes for a statement that has been accepted, and whose definitions are
// not in the scope yet. It must run under a guard.
void review_statement(const scope *in, const statement *accepted, int nesting_limit,
                      warning_context *context);
