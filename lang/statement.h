// From a block of text to statements that are checked, compiled and ready to run.
#pragma once

#include "lang/library/scope.h"

typedef enum {
  STATEMENT_DECLARATIONS, // nothing to run
  STATEMENT_ACTION,
  STATEMENT_VALUE,
} statement_kind;

typedef struct {
  statement_kind kind;
  place place;
  value work;           // the action or value, not evaluated yet
  type *type;           // of the value, or of the action's result
  bool is_polymorphic;  // that type is only one of those that the expression may have
  value *result;        // where `x <- action` leaves its result; or NULL
  uint64_t fingerprint; // of an action or value
  scope *defined;       // what it defines, in front of the scope that it was read in

  // For warnings.
  place text;       // the block or piece that it was read from; the caller sets it
  node *expression; // NULL for declarations
  bindings definitions;
} statement;

typedef struct {
  int nesting_limit;
  table *origins;        // see fingerprint_actions
  bool prefers_patterns; // see infer_statement
} statement_options;

// Each of these fails the guard on an error, and changes no scope.

// NULL for a block with nothing in it.
node *statement_read(const scope *in, place block, const statement_options *options);

statement statement_prepare(const scope *in, node *tree, const statement_options *options);

// Placeholders for the names that a failed statement would have defined, so that their uses give no
// further errors.
scope *statement_placeholders(const node *tree);
