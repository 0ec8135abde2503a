// The answers that shared nodes have given in one query.
#pragma once

#include <stdint.h>

// An answer is stored just before it is needed again, so a small table in which newer answers
// replace older ones misses very few.
enum { ANSWER_BITS = 7 };

struct query_memory {
  struct answer_slot {
    uint64_t question; // a reset frees the answers
    const struct answer *answer;
  } slots[1 << ANSWER_BITS];
};
