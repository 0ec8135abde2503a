// Syntax trees, and reading them from text.
//
// This is the tree that the type checker sees: operators are resolved, and ranges, comprehensions,
// negation and `do` have become calls of library functions.
#pragma once

#include "runtime/value/place.h"
#include "runtime/value/value.h"

enum { DEFAULT_NESTING_LIMIT = 1000 };

typedef enum {
  // Expressions. Those marked * also serve as patterns.
  NODE_VARIABLE,    // * qualifier, name
  NODE_CONSTRUCTOR, // * qualifier, name; also ":", but never "[]" or "()". "(,)" for a bare tuple's
  NODE_NUMBER,      // * literal: a rational, negative only in a pattern; is_decimal
  NODE_CHARACTER,   // * literal
  NODE_STRING,      // * literal: a text, with escapes worked out. The place includes the quotes
  NODE_LIST,        // * items
  NODE_TUPLE,       // * items; none for ()
  NODE_APPLY,       // * left applied to items; is_infix if written `a op b`, `(a op)` or `-a`
  NODE_ANNOTATION,  // * left :: right
  NODE_RECORD,      // * left {items}: NODE_FIELDs; an update unless left is a constructor
  NODE_FIELD,       // * name = left
  NODE_SECTION,     // (left right): the operator, and its right operand
  NODE_FUNCTION, // items: NODE_CLAUSEs with equally many patterns, at least one; name, if defined
  NODE_CASE,     // case left of items: NODE_CLAUSEs with one pattern; a definition without
                 // arguments that has guards or `where` has no left, and a clause with no pattern
  NODE_IF,       // items: the condition and the two branches
  NODE_LET,      // let items in left
  // Patterns only.
  NODE_WILDCARD,
  NODE_AS, // name@left
  // Parts of functions.
  NODE_CLAUSE,  // items: patterns; left: the body, or NODE_GUARDS; a `where` is a NODE_LET round it
  NODE_GUARDS,  // items: NODE_GUARDEDs; when none holds, the next clause is tried
  NODE_GUARDED, // | items = left; each item is a condition or a NODE_BIND
  NODE_BIND,    // left <- right; also a statement
  // Types.
  NODE_TYPE_VARIABLE, // name
  NODE_TYPE_NAME,     // name, its qualifier dropped; also "->", "[]", "()", "(,)", ...
  NODE_TYPE_APPLY,    // left applied to items; also a -> b, [a] and (a, b)
  NODE_TYPE_CONTEXT,  // items => left; each item applies a class's name to one type
  // Declarations.
  NODE_DEFINITION,  // name = left, with all its clauses gathered in a NODE_FUNCTION
  NODE_DESTRUCTURE, // left = right, where left is a pattern
  NODE_SIGNATURE,   // name :: left; one for each name
  NODE_FIXITY,      // name, fixity; one for each name
  NODE_DATA,    // data (or newtype) left = items; left: the type's name applied to its variables
  NODE_VARIANT, // one of those items: name, items: NODE_SIGNATUREs, nameless unless a record's
  NODE_TYPE_SYNONYM, // type left = right
  NODE_IMPORT,       // name: the module; qualifier: its alias, or NULL; is_qualified
  NODE_INSTANCE,     // instance Tidally where items; any other class or instance is refused
  // A statement is an expression, a NODE_BIND, or this: a `let` without `in`, or bare declarations.
  // `default (...)`, `deriving`, pragmas and `module ... where` are read and dropped.
  NODE_DECLARATIONS, // items
  NODE_SURFACE,      // the first of the kinds that exist only while parsing
} node_kind;

typedef enum { ASSOCIATES_LEFT, ASSOCIATES_RIGHT, ASSOCIATES_NOT } associativity;

typedef struct {
  associativity associativity;
  int precedence;
} fixity;

typedef struct node {
  node_kind kind;
  place place;
  symbol name, qualifier;
  value literal;
  struct node *left, *right;
  struct node **items; // grown with HEAP_PUSH
  size_t count;
  fixity fixity;
  bool is_decimal, is_infix, is_qualified;
  bool is_bracketed; // it stood in ( ), which its place then includes
  // A name that the parser supplied, which means the library's whatever the user has defined:
  // negate, enumFrom, enumFromTo, enumFromThen, enumFromThenTo, concatMap, skipMisfit, and `>>` and
  // `>>=`, which for `do {a; b; c}` nest as `a >> (b >> c)`. Its place is that of the construct.
  bool is_implicit;
  const struct older_form *older; // of a name that has its meaning from an earlier Tidal; or NULL
  struct meaning *meaning;        // what the type checker found out
  uint64_t origin;                // of an action in a statement's own `do`: its fingerprint
} node;

// How the parser learns the fixity of an operator that the text itself does not define.
typedef struct {
  fixity (*find)(void *data, symbol qualifier, symbol name);
  void *data;
  int nesting_limit;
} syntax_context;

// Reads the text at a place as GHCi reads a block; NULL if it holds only space and comments.
// An error fails the guard. It must be quick for short texts, as each library name is read alone.
node *syntax_read_statement(place block, const syntax_context *context);

// Reads declarations, or a type with its context.
node *syntax_read_declarations(place block, const syntax_context *context);
node *syntax_read_type(place block);
