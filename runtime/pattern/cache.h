// The results of a pure function for recent arguments. Any thread may use them, with no lock.
#pragma once

#include "runtime/value/arena.h"
#include "runtime/value/value.h"

// It must be pure. Its arguments are safe to keep, and so must its result be.
typedef value recalled_function(const void *data, const value *items);

typedef struct result_cache result_cache;

// For a function of `count` values, at most MAX_ARGUMENTS. Unless it `forgets`, the first results
// stay for good: that suits a cheap function, for which a stream of new values should cost nothing.
result_cache *result_cache_new(recalled_function *work_out, const void *data, size_t count,
                               bool forgets);

// The items are forced, and may be in a query's arena.
value result_cache_recall(result_cache *known, const value *items);

// The same for a function of one value, in the form of a map_function.
value result_cache_recall_one(const void *known, arena *from, value item);
