// The compiled forms of global names: one for each set of types that a name is used at.
#pragma once

#include "lang/compile/code.h"
#include "lang/types/binding.h"
#include "runtime/value/table.h"

typedef struct instance {
  type **arguments; // for the binding's parameters
  value value;
  struct instance *next; // of the same binding
  binding *binding;
  routine *routine; // still to be given its body; or NULL
} instance;

// The instances that one compilation makes. They are added to their bindings only when all are
// complete. Starts as {0}.
typedef struct {
  instance **items;
  size_t count;
  table newest; // binding to instance
} instances;

// Finds or starts an instance. `where` is the user's code that needs it.
value instances_need(instances *made, binding *global, type **arguments, place where);

void instances_publish(const instances *made);

// Whether two sets of a binding's parameters would compile to the same.
bool instances_agree(const binding *general, type *const *a, type *const *b);
