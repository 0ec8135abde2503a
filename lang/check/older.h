// Older forms: names that had another meaning in an earlier Tidal, such as `scale 1 2 sine`.
#pragma once

#include "lang/types/binding.h"

typedef struct older_form {
  const char *name;
  const char *meaning; // the library entry that has the older meaning
  const char *advice;  // how it is written today
  bool is_preferred;   // as a whole statement, the older meaning is tried before today's
} older_form;

// Calls `check` on the tree. If that fails, tries the older meanings of its names, each time on a
// new copy of the tree. Raises the error that remains, if any.
void older_forms_try(node *tree, void (*check)(node *tree, void *data), void *data);

// For a name that is marked with an older form: the binding of its older meaning. `found` is its
// meaning today, or NULL. If that is not Tidal's function, removes the mark and returns `found`.
binding *older_form_resolve(node *name, binding *found);
