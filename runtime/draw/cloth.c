// Weaving patterns into cloth, and finding whether it holds together.
#include "runtime/draw/cloth.h"

#include <stdlib.h>

#include "runtime/value/heap.h"

enum { MAX_EMPTY_CYCLES = 1024 }; // cycles without a colour, after which no more are looked for

// Simultaneous onsets keep the order of their layers.
static int compare_onsets(const void *a, const void *b) {
  const event *left = *(const event *const *)a, *right = *(const event *const *)b;
  int order = rational_compare(left->part.begin, right->part.begin);
  return order ? order : (left > right) - (left < right);
}

// The events are valid until the query is used again.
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

rgb *cloth_thread_colours(const pattern *yarns, size_t threads) {
  rgb *colours = heap_new_bytes(threads * sizeof(rgb));
  query *q = query_new();
  size_t filled = 0;
  for (int64_t cycle = 0, rest = 0; filled < threads && rest < MAX_EMPTY_CYCLES; cycle++) {
    size_t count = 0;
    const event **onsets = onsets_of_cycle(yarns, q, cycle, &count);
    for (size_t i = 0; i < count && filled < threads; i++)
      colours[filled++] = rgb_of_value(force(onsets[i]->value));
    rest = count ? 0 : rest + 1;
  }
  if (filled == 0)
    guard_fail("this pattern has no onsets, and each thread needs one for its colour");
  for (size_t i = filled; i < threads; i++)
    colours[i] = colours[i - filled];
  return colours;
}

// Layers are found with Tarjan's algorithm for strongly connected components. The graph has a node
// for each thread, with the ends first, and an edge to each thread that it lies over. So a layer is
// complete only after all layers below it.
typedef struct {
  const cloth *cloth;
  size_t *reached; // when the search came to each, from 1; SIZE_MAX once it has a layer
  size_t *stack;
  size_t depth, clock;
  cloth_layers layers;
} search;

// Gives the earliest visiting time of any thread that is reachable from this one and has no layer
// yet.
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
    while (s->depth > base) {
      size_t member = s->stack[--s->depth];
      s->reached[member] = SIZE_MAX;
      s->layers.of_thread[member] = s->layers.count;
    }
    s->layers.count++;
  }
  return earliest;
}

cloth_layers cloth_find_layers(const cloth *c) {
  size_t threads = c->ends + c->picks;
  search s = {c, heap_new_array(threads, sizeof(size_t)), heap_new_array(threads, sizeof(size_t)),
              .layers.of_thread = heap_new_array(threads, sizeof(size_t))};
  for (size_t thread = 0; thread < threads; thread++)
    if (!s.reached[thread])
      visit(&s, thread);
  return s.layers;
}

// Copies the colours of a layer's ends or picks, and gives their number.
static size_t select_threads(const size_t *layer_of, size_t layer, const rgb *colours, size_t count,
                             rgb **selected) {
  size_t kept = 0;
  *selected = heap_new_bytes(count * sizeof(rgb));
  for (size_t i = 0; i < count; i++)
    if (layer_of[i] == layer)
      (*selected)[kept++] = colours[i];
  return kept;
}

cloth cloth_of_layer(const cloth *c, const cloth_layers *layers, size_t layer) {
  const size_t *of_end = layers->of_thread, *of_pick = layers->of_thread + c->ends;
  cloth part = {0};
  part.ends = select_threads(of_end, layer, c->warp, c->ends, &part.warp);
  part.picks = select_threads(of_pick, layer, c->weft, c->picks, &part.weft);
  bool *next = part.crossings = heap_new_bytes(part.ends * part.picks * sizeof(bool) + 1);
  for (size_t pick = 0; pick < c->picks; pick++)
    for (size_t end = 0; of_pick[pick] == layer && end < c->ends; end++)
      if (of_end[end] == layer)
        *next++ = cloth_weft_is_over(c, end, pick);
  return part;
}
