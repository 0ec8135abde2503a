// Weaving patterns into cloth, and finding whether it holds together.
#include "runtime/draw/cloth.h"

#include <stdlib.h>

#include "runtime/value/heap.h"

enum { LONGEST_REST = 1024 }; // cycles without a colour, after which no more are looked for

// Simultaneous onsets keep the order of their layers.
static int compare_onsets(const void *a, const void *b) {
  const event *left = *(const event *const *)a, *right = *(const event *const *)b;
  int order = rational_compare(left->part.begin, right->part.begin);
  return order ? order : (left > right) - (left < right);
}

// They last until the query is next used.
static const event **onsets_of_cycle(const pattern *asked, query *q, int64_t cycle, size_t *count) {
  query_reset(q);
  pattern_ask(asked, q, &(span){rational_whole(cycle), rational_whole(cycle + 1)}, WANT_ONSETS);
  const event **onsets = heap_new_array(q->count + 1, sizeof(const event *));
  *count = 0;
  for (size_t i = 0; i < q->count; i++)
    if (event_has_onset(&q->events[i]))
      onsets[(*count)++] = &q->events[i];
  qsort(onsets, *count, sizeof(const event *), compare_onsets);
  return onsets;
}

bool *cloth_interlace(const pattern *structure, size_t ends, size_t picks) {
  bool *crossings = heap_new_bytes(ends * picks * sizeof(bool));
  query *q = query_new();
  for (size_t pick = 0; pick < picks; pick++) {
    size_t count = 0;
    const event **onsets = onsets_of_cycle(structure, q, (int64_t)pick, &count);
    for (size_t end = 0; end < ends; end++)
      crossings[pick * ends + end] = count && to_bool(onsets[end % count]->value);
  }
  return crossings;
}

rgb *cloth_dye(const pattern *colours, size_t threads) {
  rgb *inks = heap_new_bytes(threads * sizeof(rgb));
  query *q = query_new();
  size_t dyed = 0;
  for (int64_t cycle = 0, rest = 0; dyed < threads && rest < LONGEST_REST; cycle++) {
    size_t count = 0;
    const event **onsets = onsets_of_cycle(colours, q, cycle, &count);
    for (size_t i = 0; i < count && dyed < threads; i++)
      inks[dyed++] = rgb_of_value(force(onsets[i]->value));
    rest = count ? 0 : rest + 1;
  }
  if (dyed == 0)
    guard_fail("this pattern has no onsets, and each thread needs one for its colour");
  for (size_t i = dyed; i < threads; i++)
    inks[i] = inks[i - dyed];
  return inks;
}

// Tarjan's search for strongly connected components. Threads are numbered with the ends first.
typedef struct {
  const cloth *cloth;
  size_t *reached; // when the search came to each, from 1; SIZE_MAX once it is in a group
  size_t *stack;
  size_t depth, clock, groups;
} search;

// Gives the earliest time of any unsettled thread that can be reached from this one.
static size_t visit(search *s, size_t thread) {
  guard_descend();
  const cloth *c = s->cloth;
  size_t earliest = s->reached[thread] = ++s->clock, base = s->depth;
  s->stack[s->depth++] = thread;
  bool is_end = thread < c->ends;
  for (size_t i = 0; i < (is_end ? c->picks : c->ends); i++) {
    size_t other = is_end ? c->ends + i : i;
    if (is_end ? cloth_weft_is_over(c, thread, i) : !cloth_weft_is_over(c, i, thread - c->ends))
      continue;
    size_t found = s->reached[other] ? s->reached[other] : visit(s, other);
    earliest = found < earliest ? found : earliest;
  }
  if (earliest == s->reached[thread]) {
    while (s->depth > base)
      s->reached[s->stack[--s->depth]] = SIZE_MAX;
    s->groups++;
  }
  return earliest;
}

size_t cloth_layers(const cloth *c) {
  size_t threads = c->ends + c->picks;
  search s = {c, heap_new_array(threads, sizeof(size_t)), heap_new_array(threads, sizeof(size_t))};
  for (size_t thread = 0; thread < threads; thread++)
    if (!s.reached[thread])
      visit(&s, thread);
  return s.groups;
}
