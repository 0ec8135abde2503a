// Recognising one token of mini-notation. What a word looks like depends on its type.
#pragma once

#include "lang/notation/tree.h"

// Both read at `token->begin` and fill in the rest of the token.

// False if no such word starts there.
bool notation_lex_word(const notation_string *string, word_kind words, item *token);

// Anything else: gives the grammar's code for it, or 0 if there is none.
int notation_lex_symbol(const notation_string *string, item *token);
