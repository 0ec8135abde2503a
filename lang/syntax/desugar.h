// From the surface tree to the one in syntax.h. Each function may reuse the nodes that it is given.
#pragma once

#include "lang/syntax/fixity.h"
#include "lang/syntax/surface.h"

// ---- desugar.c ----

node *desugar_expression(fixity_scope *scope, node *expression);

// The names that a statement binds stay in the scope. `deferred` is as for a pattern.
node *desugar_statement(fixity_scope *scope, node *statement, node *deferred);

// ---- patterns.c ----

// Checks that an expression is a pattern, and binds its names. A lazy pattern `~p` becomes a
// variable, and a declaration that takes it apart is added to `deferred`; with NULL, `~` is
// ignored.
node *desugar_pattern(fixity_scope *scope, node *pattern, node *deferred);

// Adds a NODE_VARIABLE to `names` for each name that a finished pattern binds.
void pattern_names(const node *pattern, node *names);

// A variable that no user can write, and that differs for each place and number.
node *generated_variable(place where, size_t number);

// ---- declarations.c ----

// Finishes the items of `group`, whose names stay in the scope.
void desugar_declarations(fixity_scope *scope, node *group, bool is_top_level);

// Adds a NODE_VARIABLE to `names` for each name that a finished declaration defines.
void declaration_names(const node *declaration, node *names);
