// Messages for syntax errors. Each syntax_fail function raises an error, and does not return.
#pragma once

#include "lang/syntax/token.h"

// The text at a place, cut short to fit in a message; and the same in backticks.
const char *syntax_excerpt(place where);
const char *syntax_quote(place where);

static inline const char *token_quote(const token *t) { return syntax_quote(t->place); }

// For a token that the lexer did not recognise.
_Noreturn void syntax_fail_unreadable(const token *t);

// `met` is the closer of an outer bracket that came first, or NULL.
_Noreturn void syntax_fail_unclosed(const token *opener, const token *met);

// `open` is the bracket of another kind that is open there, or NULL.
_Noreturn void syntax_fail_unopened(const token *closer, const token *open);

// For an operator with nothing after it.
_Noreturn void syntax_fail_unfinished(place op);

// For a name that is being defined, and has a qualifier.
_Noreturn void syntax_fail_qualified(place name);

// For a token that the grammar does not accept. `is_offside` means that its column ends a layout
// block too early. Defined in mistakes.c.
_Noreturn void syntax_fail_at_token(tokens all, const token *t, bool is_offside);
