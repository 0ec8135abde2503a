// What a number or a string means at a type.
#pragma once

#include "lang/check/binding.h"

// False if the type is not known yet, or is one that the library's `fromInteger`, `fromRational`
// or `fromString` must convert to. Bad mini-notation fails the guard.
bool literal_value(const node *literal, const type *t, value *result);
