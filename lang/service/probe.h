// A probe: the statement at a cursor, checked as far as possible even if it is half typed.
// It is private to this folder.
#pragma once

#include "lang/service/document.h"
#include "lang/syntax/token.h"

// A node, with the way back to the root of its tree.
typedef struct ancestry {
  const node *node;
  const struct ancestry *parent; // NULL for the root
} ancestry;

typedef struct {
  const scope *scope;   // the top-level definitions that the statement sees
  const source *source; // a repaired copy of the document's, in which the tree's places are
  const ancestry *at;   // the smallest node at the cursor; NULL if the statement cannot be parsed
  bindings locals;      // the names that the statement binds around the cursor, the innermost first
  type *wanted;         // what a hole must be; a variable if that is not known
} probe;

// These two call document_try themselves. The first looks at the character at a source offset.
probe probe_at(document *d, uint32_t at);

// The second puts a *hole*, a name that may have any type, in place of a word, which may be empty.
probe probe_hole(document *d, place word);

// The innermost call by juxtaposition or `$`, from `*from` outwards, that holds the cursor in an
// argument. Gives the function's binding, and moves `*from` to the call. NULL if there is none.
const binding *probe_next_call(const ancestry **from, size_t *argument_index);

// The last token of a source that starts before an offset; of kind TOKEN_END if there is none.
token token_before(const source *text, uint32_t at);

// Whether a token's text is this.
bool token_spells(const token *t, const char *text);

// The path on a `:script` or `:load` line, without an opening quote; nowhere for any other line.
place command_path(place line);

// A binding's type as text; "" if it is not known.
const char *binding_type_text(const binding *named);

// Where the name stands in a user's definition.
place binding_name_place(const binding *named);
