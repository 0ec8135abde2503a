// The constant that a number or a string stands for, once its type is known.
#pragma once

#include "lang/types/binding.h"

// False if the type is not known yet, or is one that the library's `fromInteger`, `fromRational`
// or `fromString` must convert to. Bad mini-notation fails the guard.
bool constant_of_literal(const node *literal, const type *t, value *result);
