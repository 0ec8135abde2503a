// Sorting definitions into sets that use one another, so that each set can be checked on its own.
#pragma once

#include "lang/types/binding.h"

// A definition, and those made together with it that it mentions. The rest starts as zero.
typedef struct dependent {
  binding *binding;
  struct dependent **uses;
  size_t use_count;
  size_t order, lowest; // Tarjan's numbers; 0 before the visit
  bool is_sorted;
} dependent;

binding_groups groups_of(dependent *const *definitions, size_t count);
