// Record syntax, rewritten in place as constructors applied to their fields in order.
#pragma once

#include "lang/library/scope.h"

// `C {f = x}`, in an expression or a pattern; the constructor has been resolved.
void records_construct(node *record, bool is_pattern);

// `r {f = x}`
void records_update(const scope *in, node *record);
