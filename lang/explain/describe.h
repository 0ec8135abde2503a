// Types and classes in plain words.
#pragma once

#include "lang/types/classes.h"

// "a pattern of whole numbers"
const char *describe_type(const type *t);

// "a whole number", for what belongs to a class.
const char *describe_class(type_class which);

// Example code of that type, for a hint; NULL if there is none.
const char *describe_example(const type *t);

const char *describe_ordinal(size_t index);
