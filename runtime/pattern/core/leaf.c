// Patterns with no children: silence, a repeated value, and signals.
#include "runtime/pattern/core/shapes.h"
#include "runtime/value/heap.h"

void silence_ask(const pattern *self, query *q, const span *asked, want wanted) {
  (void)self, (void)q, (void)asked, (void)wanted;
}

const pattern *pattern_silence(void) {
  static const pattern silence = {silence_ask,       sizeof(pattern),
                                  TRAITS_ALL,        .is_steady = true,
                                  .has_steps = true, .steps = {.numerator = 1, .denominator = 1}};
  return &silence;
}

const pattern *pattern_nothing(void) {
  static const pattern nothing = {silence_ask,       sizeof(pattern),
                                  TRAITS_ALL,        .is_steady = true,
                                  .has_steps = true, .steps = {.numerator = 0, .denominator = 1}};
  return &nothing;
}

// The slow path, for times too large to count in ticks.
__attribute__((noinline)) static void ask_far_leaf(const leaf *l, query *q, const span *asked) {
  size_t first = q->count;
  span scaled = span_scale(asked, rational_whole(l->rate));
  for (cycle_walk walk = cycle_walk_over(&scaled); cycle_walk_next(&walk);) {
    event made = {span_of_cycle(walk.cycle), walk.piece, l->item, leaf_positions(l, q)};
    *query_push(q) = made;
  }
  query_move(q, first, rational_of(1, l->rate), rational_whole(0));
}

void leaf_ask(const pattern *self, query *q, const span *asked, want wanted) {
  const leaf *l = (const leaf *)self;
  tick_range ticks;
  if (!ticks_over(asked, l->rate, &ticks)) {
    ask_far_leaf(l, q, asked);
    return;
  }
  for (int64_t i = ticks.first; i <= ticks.last; i++) {
    guard_step();
    push_constant(l, q, i, i + 1, l->rate, cut_before(&ticks, i, asked),
                  cut_after(&ticks, i + 1, asked), wanted);
  }
}

static leaf *leaf_new(value item) {
  item = value_keep(force(item));
  leaf *made = node_new(sizeof *made, leaf_ask);
  made->base.traits = TRAITS_ALL;
  node_set_steps(&made->base, pattern_steps(pattern_silence()));
  made->base.is_steady = true;
  made->item = item;
  made->rate = 1;
  made->is_literal = true;
  return made;
}

const pattern *pattern_pure(value item) { return &leaf_new(item)->base; }

bool pattern_is_constant(const pattern *p, value *item) {
  const leaf *l = as_constant(p);
  if (l)
    *item = l->item;
  return l != NULL;
}

bool pattern_is_pure(const pattern *p, value *item) {
  return pattern_is_constant(p, item) && as_leaf(p)->is_literal && !as_leaf(p)->positions;
}

const pattern *pattern_atom(value item, const position *where) {
  positions *one = heap_new(sizeof *one + sizeof(const position *));
  one->count = 1;
  one->items[0] = heap_copy(where, sizeof *where);
  leaf *made = leaf_new(item);
  made->positions = one;
  return &made->base;
}

void signal_ask(const pattern *self, query *q, const span *asked, want wanted) {
  const continuous *node = (const continuous *)self;
  if (wanted != WANT_ALL || rational_less(asked->end, asked->begin))
    return;
  value sampled =
      node->sample(node->data, time_move(span_sample_time(asked), node->scale, node->offset));
  *query_push(q) = (event){span_none(), *asked, sampled, NULL};
}

const pattern *pattern_signal(signal_function sample, const void *data) {
  continuous *made = node_new(sizeof *made, signal_ask);
  made->base.traits = TRAIT_WITHIN_CYCLE;
  made->base.is_continuous = true;
  made->sample = sample;
  made->data = data;
  made->scale = rational_whole(1);
  made->offset = rational_whole(0);
  return &made->base;
}
