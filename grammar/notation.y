// The grammar of mini-notation: brackets, layers, and operators that have their operands. Brackets
// arrive already matched. What each operator applies to is settled in lang/notation/binding.c.

%name notation_parser
%token_prefix NOTATION_
%token_type {item *}
%default_type {item *}
%extra_argument {notation_outcome *outcome}
%stack_size 0
%syntax_error { (void)yymajor, (void)yyminor; outcome->refused = true; }

%include {
#include <gc.h>
#include <stdlib.h>

#include "grammar/notation_parser.h"
#include "runtime/value/heap.h"

// The stack holds the tree so far and is abandoned on an error, so it belongs to the collector.
#define malloc heap_new
#define realloc GC_realloc
#define free GC_free
#define NDEBUG
#define YYNOERRORRECOVERY
#define notation_parser_ENGINEALWAYSONSTACK
#pragma GCC diagnostic ignored "-Wmissing-prototypes"
#pragma GCC diagnostic ignored "-Wunused-parameter"
#pragma GCC diagnostic ignored "-Wunused-variable"

static item *item_new(item_kind kind) {
  item *made = heap_new(sizeof *made);
  made->kind = kind;
  made->plain = true;
  return made;
}

static item *add(item *parent, item *child) {
  *(parent->last ? &parent->last->next : &parent->first) = child;
  parent->last = child;
  parent->plain = parent->plain && child->plain;
  return parent;
}

static item *enclose(item *opener, const item *layers) {
  opener->first = layers->first;
  opener->last = layers->last;
  opener->plain = layers->plain;
  return opener;
}
}

%code {
void *notation_parser_new(void) {
  yyParser *parser = heap_new(sizeof *parser);
  notation_parserInit(parser);
  return parser;
}
}

string ::= layers(L). { outcome->tree = L; }

layers(A) ::= stack(A).
layers(A) ::= choice(A).

stack(A) ::= layer(L). { A = add(item_new(ITEM_STACK), L); }
stack(A) ::= stack(A) COMMA layer(L). { add(A, L); }

choice(A) ::= layer(K) BAR layer(L). { A = add(add(item_new(ITEM_CHOICE), K), L); }
choice(A) ::= choice(A) BAR layer(L). { add(A, L); }

layer(A) ::= . { A = item_new(ITEM_LAYER); }
layer(A) ::= layer(A) step(S). { add(A, S); }
layer(A) ::= layer(A) MARK(M). { add(A, M); }
layer(A) ::= layer(A) OPERATOR(O) step(S). { add(add(A, O), S); }
layer(A) ::= layer(A) euclid(E) CLOSE. { E->plain = true; add(A, E); }

step(A) ::= WORD(A).
step(A) ::= OPEN_GROUP(A) layers(L) CLOSE. { enclose(A, L)->kind = L->kind; }
step(A) ::= OPEN_METER(A) stack(L) CLOSE. { enclose(A, L); }

pulses_and_steps(A) ::= OPEN_EUCLID(A) layer(P) COMMA layer(S). { add(add(A, P), S); }
euclid(A) ::= pulses_and_steps(A).
euclid(A) ::= pulses_and_steps(A) COMMA layer(R). { add(A, R); }
