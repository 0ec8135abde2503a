// The parser that Lemon makes of notation.y. It lives on the heap, and so needs no freeing.
#pragma once

#include "lang/notation/tree.h"

typedef struct {
  item *tree; // set once the end of the string, code 0, has been fed
  bool refused;
} notation_outcome;

void *notation_parser_new(void);
void notation_parser(void *parser, int code, item *token, notation_outcome *outcome);
