// The language's grammar. Layout has already become OPEN, SEMICOLON and CLOSE. Operators are left
// in flat chains and patterns are read as expressions; lang/syntax/surface.h describes the result.

%include {
#define NDEBUG 1
// A refused token leaves the parser as it was, which is what the layout rule needs.
#define YYNOERRORRECOVERY 1

#include <gc.h>
#include <stdlib.h>

#include "lang/syntax/surface.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

// An error unwinds past the parser, so its stack must be the collector's.
#define malloc(size) heap_new(size)
#define realloc(memory, size) GC_REALLOC(memory, size)
#define free(memory) ((void)(memory))

#pragma GCC diagnostic ignored "-Wmissing-prototypes"
#pragma GCC diagnostic ignored "-Wunused-parameter"
#pragma GCC diagnostic ignored "-Wunused-variable"

static node *starting(node *n, const token *first) {
  n->place.begin = first->place.begin;
  return n;
}

static node *prefixed(int kind, const token *first, node *left) {
  node *made = tree_new(kind, place_spanning(first->place, left->place));
  made->left = left;
  return made;
}

static node *with_left(node *n, int kind, node *left, place where) {
  n->left = left;
  return tree_recast(n, kind, where);
}

static node *named(node *n, const token *name) {
  n->name = name->name;
  return n;
}

static node *no_items(void) { return tree_new(SURFACE_ITEMS, (place){0}); }
}

%code {
void parser_start(parser *fresh) { *fresh = (parser){.engine = languageAlloc(heap_new)}; }

bool parser_offer(parser *to, int kind, const token *offered) {
  to->has_refused = false;
  language(to->engine, kind, offered, to);
  return !to->has_refused;
}
}

%name language
%token_prefix TOKEN_
%token_type {const token *}
%default_type {node *}
%extra_argument {parser *state}
%stack_size 0
%stack_overflow { guard_exceed("there is not enough memory to read this"); }
%syntax_error { state->has_refused = true; }

// No rule takes these.
%token BACKTICK CLASS FOREIGN MODULE STRAY UNCLOSED_COMMENT UNCLOSED_STRING.

// In `case x of _ | y :: a -> b`, the arrow belongs to the type.
%nonassoc WHOLE_TYPE.
%right ARROW.

goal ::= WANT_STATEMENT statement(S).       { state->result = S; }
goal ::= WANT_DECLARATIONS declarations(D). { state->result = D; }
goal ::= WANT_TYPE scheme(T).               { state->result = T; }

// ---- Statements ----

statement(A) ::= expression(A).
statement(A) ::= expression(P) LEFT_ARROW expression(E). { A = tree_pair(NODE_BIND, P, E); }
statement(A) ::= LET(L) declarations(D).                 { A = starting(D, L); }

statements(A) ::= .                                     { A = no_items(); }
statements(A) ::= statement(S).                         { A = tree_around(SURFACE_ITEMS, S); }
statements(A) ::= statements(A) SEMICOLON.
statements(A) ::= statements(A) SEMICOLON statement(S). { tree_add(A, S); }

qualifiers(A) ::= statement(S).                     { A = tree_around(SURFACE_ITEMS, S); }
qualifiers(A) ::= qualifiers(A) COMMA statement(S). { tree_add(A, S); }

// ---- Expressions ----

expression(A) ::= operation(A).
expression(A) ::= closed(E) HAS_TYPE scheme(T). { A = tree_pair(NODE_ANNOTATION, E, T); }

// A lambda, `let` or `if` reaches as far right as it can, so only the last operand may be one.
operation(A) ::= closed(A).
operation(A) ::= open_ended(A).
operation(A) ::= pending(A) open_ended(E). { tree_add(A, E); }

closed(A) ::= operand(A).
closed(A) ::= pending(A) operand(E). { tree_add(A, E); }

// A chain that waits for an operand.
pending(A) ::= minus(M).                    { A = tree_around(SURFACE_CHAIN, M); }
pending(A) ::= pending(A) minus(M).         { tree_add(A, M); }
pending(A) ::= closed(E) OPERATOR|MINUS(O). { A = surface_operate(E, O); }

minus(A) ::= MINUS(M). { A = surface_named(SURFACE_MINUS, M); }

open_ended(A) ::= LAMBDA(L) arguments(P) ARROW expression(E). {
  A = starting(tree_around(NODE_FUNCTION, surface_clause(P, E)), L);
}
open_ended(A) ::= LET(L) declarations(D) IN expression(E). {
  A = with_left(D, NODE_LET, E, place_spanning(L->place, E->place));
}
open_ended(A) ::= IF(I) expression(C) THEN expression(Y) ELSE expression(N). {
  A = tree_add(tree_add(tree_add(tree_new(NODE_IF, I->place), C), Y), N);
}

operand(A) ::= application(A).
operand(A) ::= DO(D) OPEN statements(S) CLOSE(C). { A = tree_recast(S, SURFACE_DO, between(D, C)); }
operand(A) ::= CASE(K) expression(E) OF OPEN choices(L) CLOSE(C). {
  A = with_left(L, NODE_CASE, E, between(K, C));
}
operand(A) ::= LAMBDA(K) CASE OPEN choices(L) CLOSE(C). {
  A = tree_recast(L, NODE_FUNCTION, between(K, C));
}

application(A) ::= argument(A).
application(A) ::= application(F) argument(X). { A = surface_apply(NODE_APPLY, F, X); }

arguments(A) ::= argument(X).              { A = tree_around(SURFACE_ITEMS, X); }
arguments(A) ::= arguments(A) argument(X). { tree_add(A, X); }

argument(A) ::= atom(A).
argument(A) ::= VARIABLE(V) AT argument(P). { A = named(prefixed(NODE_AS, V, P), V); }
argument(A) ::= STRICT(M) argument(P).      { A = prefixed(SURFACE_STRICT, M, P); }
argument(A) ::= LAZY(M) argument(P).        { A = prefixed(SURFACE_LAZY, M, P); }

atom(A) ::= VARIABLE(N).                { A = surface_name(N); }
atom(A) ::= CONSTRUCTOR(N).             { A = surface_name(N); }
atom(A) ::= NUMBER|CHARACTER|STRING(L). { A = surface_literal(L); }
atom(A) ::= UNDERSCORE(U).              { A = tree_new(NODE_WILDCARD, U->place); }
atom(A) ::= atom(R) LEFT_CURLY fields(F) RIGHT_CURLY(C). {
  A = with_left(F, NODE_RECORD, R, place_spanning(R->place, C->place));
}

atom(A) ::= LEFT_ROUND(L) RIGHT_ROUND(R). { A = tree_new(NODE_TUPLE, between(L, R)); }
atom(A) ::= LEFT_ROUND(L) expression(E) RIGHT_ROUND(R). { A = surface_bracketed(E, between(L, R)); }
atom(A) ::= LEFT_ROUND(L) slots(S) RIGHT_ROUND(R).      { A = surface_tuple(S, between(L, R)); }
atom(A) ::= LEFT_ROUND(L) OPERATOR(O) RIGHT_ROUND(R). {
  A = surface_bracketed(surface_name(O), between(L, R));
}
atom(A) ::= LEFT_ROUND(L) pending(C) RIGHT_ROUND(R). { A = surface_left_section(C, between(L, R)); }
atom(A) ::= LEFT_ROUND(L) OPERATOR(O) operation(E) RIGHT_ROUND(R). {
  A = surface_right_section(O, E, between(L, R));
}

atom(A) ::= LEFT_SQUARE(L) RIGHT_SQUARE(R). { A = tree_new(NODE_LIST, between(L, R)); }
atom(A) ::= LEFT_SQUARE(L) expression(E) RIGHT_SQUARE(R). {
  A = tree_recast(tree_around(NODE_LIST, E), NODE_LIST, between(L, R));
}
atom(A) ::= LEFT_SQUARE(L) elements(E) RIGHT_SQUARE(R). {
  A = tree_recast(E, NODE_LIST, between(L, R));
}
atom(A) ::= LEFT_SQUARE(L) expression(F) DOTS bound(B) RIGHT_SQUARE(R). {
  A = surface_range(F, NULL, B, between(L, R));
}
atom(A) ::= LEFT_SQUARE(L) expression(F) COMMA expression(T) DOTS bound(B) RIGHT_SQUARE(R). {
  A = surface_range(F, T, B, between(L, R));
}
atom(A) ::= LEFT_SQUARE(L) expression(E) BAR qualifiers(Q) RIGHT_SQUARE(R). {
  A = with_left(Q, SURFACE_COMPREHENSION, E, between(L, R));
}

elements(A) ::= expression(X) COMMA expression(Y). { A = tree_add(tree_around(NODE_LIST, X), Y); }
elements(A) ::= elements(A) COMMA expression(X).   { tree_add(A, X); }

bound(A) ::= . { A = NULL; }
bound(A) ::= expression(A).

slots(A) ::= slot(X) COMMA slot(Y).  { A = tree_add(tree_around(NODE_TUPLE, X), Y); }
slots(A) ::= slots(A) COMMA slot(X). { tree_add(A, X); }

slot(A) ::= . { A = tree_new(SURFACE_HOLE, (place){0}); }
slot(A) ::= expression(A).

fields(A) ::= . { A = no_items(); }
fields(A) ::= some_fields(A).

some_fields(A) ::= field(F).                      { A = tree_around(SURFACE_ITEMS, F); }
some_fields(A) ::= some_fields(A) COMMA field(F). { tree_add(A, F); }

field(A) ::= VARIABLE(N) EQUALS expression(E). { A = named(prefixed(NODE_FIELD, N, E), N); }

// ---- The choices of a `case` ----

choices(A) ::= .                               { A = no_items(); }
choices(A) ::= choice(C).                      { A = tree_around(SURFACE_ITEMS, C); }
choices(A) ::= choices(A) SEMICOLON.
choices(A) ::= choices(A) SEMICOLON choice(C). { tree_add(A, C); }

choice(A) ::= closed(P) outcome(B). { A = surface_clause(tree_around(SURFACE_ITEMS, P), B); }

outcome(A) ::= bare_outcome(A).
outcome(A) ::= bare_outcome(B) WHERE declarations(D). {
  A = with_left(D, SURFACE_WHERE, B, place_spanning(B->place, D->place));
}

bare_outcome(A) ::= ARROW expression(E). { A = E; }
bare_outcome(A) ::= outcome_guards(A).

outcome_guards(A) ::= outcome_guard(G).                   { A = tree_around(NODE_GUARDS, G); }
outcome_guards(A) ::= outcome_guards(A) outcome_guard(G). { tree_add(A, G); }

outcome_guard(A) ::= BAR(B) qualifiers(Q) ARROW expression(E). {
  A = with_left(Q, NODE_GUARDED, E, place_spanning(B->place, E->place));
}

// ---- Declarations ----

declarations(A) ::= OPEN(O) group(G) CLOSE(C). {
  A = tree_recast(G, NODE_DECLARATIONS, between(O, C));
}

group(A) ::= .                                  { A = no_items(); }
group(A) ::= declaration(D).                    { A = surface_declare(no_items(), D); }
group(A) ::= group(A) SEMICOLON.
group(A) ::= group(A) SEMICOLON declaration(D). { surface_declare(A, D); }

declaration(A) ::= closed(L) body(R). { A = tree_pair(SURFACE_EQUATION, L, R); }
// This is an error, but a better message can be given once the whole line is known.
declaration(A) ::= closed(L). { A = tree_new(SURFACE_EQUATION, L->place); A->left = L; }
declaration(A) ::= signature(A).
declaration(A) ::= signature(S) body(R).            { A = surface_signed_equation(S, R); }
declaration(A) ::= INFIX(K) operators(N).           { A = surface_fixities(K, NULL, N); }
declaration(A) ::= INFIX(K) NUMBER(P) operators(N). { A = surface_fixities(K, P, N); }
declaration(A) ::= DATA(K) applied_type(H) deriving. { A = surface_data(K, H, no_items()); }
declaration(A) ::= DATA(K) applied_type(H) EQUALS variants(V) deriving. {
  A = surface_data(K, H, V);
}
declaration(A) ::= TYPE(K) applied_type(H) EQUALS type(T). { A = surface_synonym(K, H, T); }
declaration(A) ::= IMPORT(K) import_words(W).              { A = surface_import(K, W); }
declaration(A) ::= IMPORT(K) import_words(W) import_list.  { A = surface_import(K, W); }
declaration(A) ::= instance(A).
declaration(A) ::= instance(I) WHERE declarations(D). {
  A = tree_recast(D, NODE_INSTANCE, place_spanning(I->place, D->place));
}
declaration(A) ::= DEFAULT simple_type.      { A = no_items(); }
declaration(A) ::= DERIVING INSTANCE scheme. { A = no_items(); }

instance(A) ::= INSTANCE(K) scheme(H). { A = surface_instance(K, H); }

signature(A) ::= names(N) HAS_TYPE scheme(T). { A = surface_signatures(N, T); }

names(A) ::= closed(N).                { A = tree_around(SURFACE_ITEMS, N); }
names(A) ::= names(A) COMMA closed(N). { tree_add(A, N); }

operators(A) ::= OPERATOR|MINUS(O). { A = tree_around(SURFACE_ITEMS, surface_name(O)); }
operators(A) ::= operators(A) COMMA OPERATOR|MINUS(O). { tree_add(A, surface_name(O)); }

body(A) ::= bare_body(A).
body(A) ::= bare_body(B) WHERE declarations(D). {
  A = with_left(D, SURFACE_WHERE, B, place_spanning(B->place, D->place));
}

bare_body(A) ::= EQUALS expression(E). { A = E; }
bare_body(A) ::= guards(A).

guards(A) ::= guard(G).           { A = tree_around(NODE_GUARDS, G); }
guards(A) ::= guards(A) guard(G). { tree_add(A, G); }

guard(A) ::= BAR(B) qualifiers(Q) EQUALS expression(E). {
  A = with_left(Q, NODE_GUARDED, E, place_spanning(B->place, E->place));
}

variants(A) ::= variant(V).                 { A = tree_around(SURFACE_ITEMS, V); }
variants(A) ::= variants(A) BAR variant(V). { tree_add(A, V); }

variant(A) ::= applied_type(T). { A = surface_variant(T); }
variant(A) ::= applied_type(L) OPERATOR(O) applied_type(R). {
  node *name = surface_type_name(O->name, O->place);
  A = surface_variant(tree_add(surface_apply(NODE_TYPE_APPLY, name, L), R));
}
variant(A) ::= CONSTRUCTOR(N) LEFT_CURLY record(F) RIGHT_CURLY(C). {
  A = named(tree_recast(F, NODE_VARIANT, between(N, C)), N);
}

record(A) ::= . { A = no_items(); }
record(A) ::= record_fields(A).

record_fields(A) ::= signature(A).
record_fields(A) ::= record_fields(A) COMMA signature(S). { surface_declare(A, S); }

deriving ::= .
deriving ::= DERIVING simple_type.

// `qualified`, `as` and `hiding` are not reserved, so they are told apart afterwards.
import_words(A) ::= . { A = no_items(); }
import_words(A) ::= import_words(A) VARIABLE|CONSTRUCTOR(W). { tree_add(A, surface_name(W)); }
import_words(A) ::= import_words(A) STRING.

import_list ::= LEFT_ROUND imported RIGHT_ROUND.

imported ::= .
imported ::= imported VARIABLE|CONSTRUCTOR|OPERATOR|MINUS|COMMA|DOTS|TYPE.
imported ::= imported import_list.

// ---- Types ----

scheme(A) ::= type(A).
scheme(A) ::= applied_type(C) IMPLIES scheme(T). { A = surface_context(C, T); }

type(A) ::= applied_type(A). [WHOLE_TYPE]
type(A) ::= applied_type(F) ARROW(O) type(T). { A = surface_function_type(F, O, T); }

applied_type(A) ::= simple_type(A).
applied_type(A) ::= applied_type(F) simple_type(X). { A = surface_apply(NODE_TYPE_APPLY, F, X); }

simple_type(A) ::= VARIABLE(N).           { A = surface_named(NODE_TYPE_VARIABLE, N); }
simple_type(A) ::= CONSTRUCTOR(N).        { A = surface_type_name(N->name, N->place); }
simple_type(A) ::= STRICT simple_type(T). { A = T; }
simple_type(A) ::= LEFT_ROUND(L) RIGHT_ROUND(R). {
  A = surface_type_name(SYMBOL("()"), between(L, R));
}
simple_type(A) ::= LEFT_ROUND(L) ARROW RIGHT_ROUND(R). {
  A = surface_type_name(SYMBOL("->"), between(L, R));
}
simple_type(A) ::= LEFT_ROUND(L) commas(N) RIGHT_ROUND(R). {
  A = surface_type_name(surface_tuple_name(N + 1, between(L, R)), between(L, R));
}
simple_type(A) ::= LEFT_ROUND(L) types(T) RIGHT_ROUND(R). {
  A = surface_tuple_type(T, between(L, R));
}
simple_type(A) ::= LEFT_SQUARE(L) RIGHT_SQUARE(R). {
  A = surface_type_name(SYMBOL("[]"), between(L, R));
}
simple_type(A) ::= LEFT_SQUARE(L) type(T) RIGHT_SQUARE(R). {
  node *list = surface_type_name(SYMBOL("[]"), between(L, R));
  A = with_left(tree_around(SURFACE_ITEMS, T), NODE_TYPE_APPLY, list, list->place);
}

types(A) ::= type(T).                { A = tree_around(SURFACE_ITEMS, T); }
types(A) ::= types(A) COMMA type(T). { tree_add(A, T); }

%type commas {size_t}
commas(A) ::= COMMA.           { A = 1; }
commas(A) ::= commas(A) COMMA. { A++; }
