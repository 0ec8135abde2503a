// The weighted sequence: `timecat`, and so most of mini-notation.
//
// By definition it is a stack of its steps, each compressed into its window of the cycle. This node
// gives the same events in the same order, but faster. It divides the cycle into ticks, so that
// each step is a whole number of them, and can then go straight to the steps that a query meets.
#include "runtime/pattern/core/shapes.h"
#include "runtime/pattern/core/squeeze.h"
#include "runtime/value/heap.h"

typedef struct {
  const pattern *item;
  int64_t start, length; // in ticks
} step;

typedef struct {
  tick_node time;
  int64_t count, ticks; // in one pass through the steps, which is a cycle unless it is sped up
  step steps[];
} sequence;

// One step in one pass through the sequence.
typedef struct {
  int64_t cycle, index;
} step_in_cycle;

static inline step_in_cycle step_at(const sequence *node, int64_t tick) {
  division at = divide_down(tick + node->time.shift, node->ticks);
  if (node->ticks == node->count)
    return (step_in_cycle){at.quotient, at.remainder};
  int64_t low = 0, high = node->count;
  while (high - low > 1) {
    int64_t middle = (low + high) / 2;
    if (node->steps[middle].start <= at.remainder)
      low = middle;
    else
      high = middle;
  }
  return (step_in_cycle){at.quotient, low};
}

// While a step plays its own cycle number `cycle`, its own time t falls at the tick t * length +
// origin.
static inline int64_t step_origin(const sequence *node, const step *s, int64_t cycle) {
  return cycle * (node->ticks - s->length) + s->start - node->time.shift;
}

// From a step's own time to the sequence's. Nearly every span begins in the cycle that was asked.
static void move_span_into_step(const sequence *node, const step *s, int64_t cycle, span *inner) {
  if (tick_at(inner->begin, 1).quotient == cycle) {
    *inner = span_rescale(inner, s->length, step_origin(node, s, cycle), node->time.rate);
    return;
  }
  span squeezed =
      span_squeeze(inner, rational_of(s->start, node->ticks), rational_of(s->length, node->ticks));
  *inner = span_rescale(&squeezed, node->ticks, -node->time.shift, node->time.rate);
}

// `begin` and `end` are where the query cuts the step, or NULL on a side where it does not.
__attribute__((noinline)) static void ask_step(const sequence *node, const step *s, int64_t cycle,
                                               const rational *begin, const rational *end, query *q,
                                               want wanted) {
  int64_t origin = step_origin(node, s, cycle), rate = node->time.rate;
  span inner = {begin ? rescale(*begin, rate, -origin, s->length) : rational_whole(cycle),
                end ? rescale(*end, rate, -origin, s->length) : rational_whole(cycle + 1)};
  size_t first = q->count;
  pattern_ask(s->item, q, &inner, squeezed_want(s->item, wanted));
  if (q->count > first && s->item->is_steady && s->item->traits & TRAIT_WITHIN_CYCLE &&
      !span_is_instant(&inner)) { // all spans begin in that cycle
    query_rescale(q, first, s->length, origin, rate);
    return;
  }
  for (size_t i = first; i < q->count; i++) {
    event *e = &q->events[i];
    if (event_has_whole(e))
      move_span_into_step(node, s, cycle, &e->whole);
    move_span_into_step(node, s, cycle, &e->part);
  }
}

__attribute__((always_inline)) static inline void play_step(const sequence *node, step_in_cycle now,
                                                            const tick_range *ticks, query *q,
                                                            const span *asked, want wanted) {
  const step *s = &node->steps[now.index];
  int64_t start = now.cycle * node->ticks + s->start - node->time.shift, stop = start + s->length;
  const rational *begin = cut_before(ticks, start, asked), *end = cut_after(ticks, stop, asked);
  if (as_constant(s->item)) // a plain value fills its step, so there is nothing to ask
    push_constant(as_leaf(s->item), q, start, stop, node->time.rate, begin, end, wanted);
  else if (!is_silent(s->item))
    ask_step(node, s, now.cycle, begin, end, q, wanted);
}

// The slow path, for times too large to count in ticks.
__attribute__((noinline)) static void ask_every_step(const sequence *node, query *q,
                                                     const span *asked, want wanted) {
  size_t first = q->count;
  span own_time = span_rescale(asked, node->time.rate, node->time.shift, node->ticks);
  for (const step *s = node->steps; s < node->steps + node->count; s++)
    ask_squeezed(s->item, rational_of(s->start, node->ticks), rational_of(s->length, node->ticks),
                 q, &own_time, wanted);
  query_rescale(q, first, node->ticks, -node->time.shift, node->time.rate);
}

// In the order of a stack: all the cycles of the first step, then all those of the second, and so
// on.
__attribute__((noinline)) static void play_steps(const sequence *node, const tick_range *ticks,
                                                 query *q, const span *asked, want wanted) {
  step_in_cycle first = step_at(node, ticks->first), last = step_at(node, ticks->last);
  bool wraps = last.cycle > first.cycle;
  int64_t final = wraps ? node->count - 1 : last.index;
  for (int64_t i = wraps ? 0 : first.index; i <= final; i++) {
    if (last.cycle == first.cycle + 1 && i > last.index && i < first.index)
      i = first.index;
    int64_t last_cycle = last.cycle - (i > last.index);
    for (int64_t cycle = first.cycle + (i < first.index); cycle <= last_cycle; cycle++) {
      guard_step();
      play_step(node, (step_in_cycle){cycle, i}, ticks, q, asked, wanted);
    }
  }
}

void sequence_ask(const pattern *self, query *q, const span *asked, want wanted) {
  const sequence *node = (const sequence *)self;
  tick_range ticks;
  if (!ticks_over(asked, node->time.rate, &ticks))
    ask_every_step(node, q, asked, wanted);
  else if (ticks.last == ticks.first)
    play_step(node, step_at(node, ticks.first), &ticks, q, asked, wanted);
  else if (ticks.last > ticks.first)
    play_steps(node, &ticks, q, asked, wanted);
}

// The slow path, for weights that cannot be counted in ticks. A negative weight makes the total
// smaller, and so the other steps wider; one that then reaches outside the cycle is silent.
static const pattern *stack_of_steps(size_t count, const rational *weights,
                                     const pattern *const *items, rational total) {
  if (rational_sign(total) == 0)
    return pattern_silence();
  const pattern **layers = heap_new_array(count, sizeof(const pattern *));
  span window = {.end = rational_whole(0)};
  for (size_t i = 0; i < count; i++) {
    rational width = rational_divide(rational_max(weights[i], rational_whole(0)), total);
    window = (span){window.end, rational_add(window.end, width)};
    layers[i] = pattern_compress(window, items[i]);
  }
  return pattern_stack(count, layers);
}

const pattern *pattern_sequence(size_t count, const rational *weights,
                                const pattern *const *items) {
  if (count == 1)
    return items[0];
  rational total = rational_whole(0), tick = total;
  bool any_negative = false;
  for (size_t i = 0; i < count; i++) {
    guard_step();
    total = rational_add(total, weights[i]);
    tick = rational_gcd(weights[i], tick);
    any_negative |= rational_sign(weights[i]) < 0;
  }
  if (any_negative || rational_sign(total) == 0 ||
      rational_less(rational_multiply(tick, rational_whole(MAX_TICK_RATE)), total))
    return pattern_with_steps(&total, stack_of_steps(count, weights, items, total));
  sequence *made = node_new(sizeof *made + count * sizeof(step), sequence_ask);
  pattern *base = &made->time.base;
  base->traits = TRAITS_ALL;
  base->is_steady = true;
  for (size_t i = 0; i < count; i++) {
    int64_t length = rational_to_int(rational_divide(weights[i], tick));
    if (length == 0)
      continue;
    made->steps[made->count++] = (step){items[i], made->ticks, length};
    made->ticks += length;
    base->traits &= items[i]->traits;
    base->is_steady &= items[i]->is_steady;
  }
  made->time.rate = made->ticks;
  made->time.has_single_ticks = made->ticks == made->count;
  node_set_steps(base, &total);
  return base;
}
