// The tree as the grammar builds it, before operators are resolved and sugar is taken out, and the
// functions that build it. Patterns are still expressions here.
#pragma once

#include "lang/syntax/syntax.h"
#include "lang/syntax/token.h"

typedef enum {
  SURFACE_ITEMS = NODE_SURFACE, // items, on their way into another node
  SURFACE_CHAIN,                // items: operands, operators (which are is_infix) and minus signs
  SURFACE_MINUS,                // one that negates
  SURFACE_HOLE,                 // what a section or a tuple leaves out
  SURFACE_DO,                   // items: statements
  SURFACE_COMPREHENSION,        // [left | items]
  SURFACE_WHERE,                // left where items
  SURFACE_STRICT,               // !left
  SURFACE_LAZY,                 // ~left
  SURFACE_EQUATION,             // left = right; no right if there was no `=`
} surface_kind;

static inline bool tree_is(const node *n, int kind) { return (int)n->kind == kind; }

// `kind` is a node_kind or a surface_kind.
node *tree_new(int kind, place where);

// A node with these two parts, which it spans.
node *tree_pair(int kind, node *left, node *right);

// Adds an item, and stretches the parent's place to its end. Returns the parent.
node *tree_add(node *parent, node *item);

// A node whose first item this is.
node *tree_around(int kind, node *item);

// Turns a node into another kind, at another place.
node *tree_recast(node *n, int kind, place where);

// A deep copy of a tree that has not been checked; NULL for NULL.
node *tree_copy(const node *tree);
// A call, as yet without arguments, of a library function that the parser supplies.
node *tree_implicit_call(symbol name, place where);

static inline place between(const token *first, const token *last) {
  return place_spanning(first->place, last->place);
}

node *surface_named(int kind, const token *name);

// A variable or a constructor.
node *surface_name(const token *name);

// A number, a character or a string (literals.c).
node *surface_literal(const token *literal);

node *surface_bracketed(node *inner, place where);

// `kind` is NODE_APPLY or NODE_TYPE_APPLY.
node *surface_apply(int kind, node *callee, node *argument);

// Adds an operator to an operand or a chain; the result is a chain.
node *surface_operate(node *before, const token *op);

node *surface_left_section(node *chain, place where);
node *surface_right_section(const token *op, node *operand, place where);
node *surface_tuple(node *slots, place where);

// `then` and `last` may be NULL.
node *surface_range(node *first, node *then, node *last, place where);

node *surface_clause(node *patterns, node *body);

node *surface_type_name(symbol name, place where);
symbol surface_tuple_name(size_t size, place where);
node *surface_tuple_type(node *types, place where);
node *surface_function_type(node *from, const token *arrow, node *to);
node *surface_context(node *constraints, node *type);

// These give SURFACE_ITEMS, with a declaration for each name.
node *surface_signatures(node *names, node *type);
node *surface_fixities(const token *keyword, const token *precedence, node *names);

// `name :: Type = body`, as SURFACE_ITEMS: the signature and the equation.
node *surface_signed_equation(node *signatures, node *body);

// A constructor of a `data`, from the type that it looks like.
node *surface_variant(node *type);

node *surface_data(const token *keyword, node *head, node *variants);
node *surface_synonym(const token *keyword, node *head, node *type);
node *surface_import(const token *keyword, node *words);
node *surface_instance(const token *keyword, node *head);

// Adds a declaration, or all those in a SURFACE_ITEMS.
node *surface_declare(node *group, node *declaration);

// ---- The parser (grammar/language.y), and what feeds it (layout.c) ----

typedef struct {
  void *engine;
  node *result;
  bool has_refused;
} parser;

void parser_start(parser *fresh);

// Offers a token as one of the given kind. If the grammar has no place for it, the answer is false,
// and another may be offered instead.
bool parser_offer(parser *to, int kind, const token *offered);

// Parses tokens, putting in the braces and semicolons that their layout stands for. `goal` is
// TOKEN_WANT_STATEMENT, TOKEN_WANT_DECLARATIONS or TOKEN_WANT_TYPE.
node *layout_parse(tokens all, int goal, int nesting_limit);
