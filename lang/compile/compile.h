// Compiling checked trees to closure trees. A polymorphic definition is compiled once for each set
// of types that its classes are used at, so nothing is looked up or parsed while music plays.
#pragma once

#include "lang/types/binding.h"

// A thunk for the expression. Everything that it uses is compiled before this returns.
value compile_expression(node *tree);

// Compiles a global definition now, if it needs no types, so that its faults are found now.
void compile_definition(binding *global);
