// A node for a pattern that has several parents. It caches its child's answers until the query is
// reset. Without it, each level of `sometimes` or `fix` would double the work.
//
// An answer depends only on the fields of `answer` before `count`, so those are the cache's key.
#include "runtime/pattern/core/shapes.h"
#include "runtime/value/heap.h"

// In the query's arena.
typedef struct {
  const pattern *child;
  span asked;
  const controls *state;
  want wanted;
  bool keeps_positions;
  size_t count;
  event events[];
} answer;

// An answer is stored just before it is needed again, so a small table in which newer answers
// replace older ones misses very few.
enum { ANSWER_BITS = 7 };

struct answer_cache {
  struct answer_entry {
    uint64_t question; // a reset frees the answers
    const answer *answer;
  } entries[1 << ANSWER_BITS];
};

static struct answer_entry *entry_for(query *q, const pattern *child, const span *asked,
                                      want wanted) {
  const uint64_t mixer = UINT64_C(0x9e3779b97f4a7c15);
  uint64_t hash = ((uintptr_t)child + wanted) * mixer;
  hash = (hash ^ (uint64_t)asked->begin.numerator) * mixer;
  hash = (hash ^ (uint64_t)asked->end.denominator) * mixer;
  return &q->answers->entries[hash >> (64 - ANSWER_BITS)];
}

// Equal times with different bits do not match, which only costs a second answer.
static bool is_answer_to(const answer *known, const pattern *child, const query *q,
                         const span *asked, want wanted) {
  return known && known->child == child && known->wanted == wanted && known->state == q->state &&
         known->keeps_positions == q->keeps_positions && span_identical(&known->asked, asked);
}

static void ask_shared(const pattern *self, query *q, const span *asked, want wanted) {
  const pattern *child = node_child(self);
  if (!q->answers)
    q->answers = heap_new(sizeof *q->answers);
  struct answer_entry *entry = entry_for(q, child, asked, wanted);
  if (entry->question == q->question && is_answer_to(entry->answer, child, q, asked, wanted)) {
    for (size_t i = 0; i < entry->answer->count; i++) {
      guard_step();
      *query_push(q) = entry->answer->events[i];
    }
    return;
  }
  size_t first = q->count;
  pattern_ask(child, q, asked, wanted);
  size_t count = q->count - first;
  answer *made = arena_new(&q->arena, sizeof *made + count * sizeof(event));
  *made = (answer){child, *asked, q->state, wanted, q->keeps_positions, count};
  for (size_t i = 0; i < count; i++)
    made->events[i] = q->events[first + i];
  *entry = (struct answer_entry){q->question, made};
}

const pattern *pattern_share(const pattern *p) {
  if (p->ask == ask_shared || as_leaf(p) || is_silent(p))
    return p;
  return steady_node_around(p, ask_shared);
}
