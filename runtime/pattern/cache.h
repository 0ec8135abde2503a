// The results of a pure function for recent arguments. Any thread may use them, with no lock.
#pragma once

#include "runtime/value/arena.h"
#include "runtime/value/value.h"

// It must be pure. Its arguments are safe to keep, and so must its result be.
typedef value cached_function(const void *data, const value *items);

typedef struct result_cache result_cache;

// For a function of `count` values, at most MAX_ARGUMENTS. Unless it `forgets`, the first results
// stay for ever: that suits a cheap function, for which a stream of new values should cost nothing.
result_cache *result_cache_new(cached_function *compute, const void *data, size_t count,
                               bool forgets);

// The items are forced, and may be in a query's arena.
value result_cache_get(result_cache *cache, const value *items);

// The same for a function of any number of values, in a cache that `forgets`. The first item is an
// Int that counts the others.
value result_cache_get_array(result_cache *cache, const value *items);

// The same for a function of one value, in the form of a map_function.
value result_cache_get_one(const void *cache, arena *from, value item);
