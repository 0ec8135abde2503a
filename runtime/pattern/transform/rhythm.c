// Giving a pattern's values another rhythm.
#include "runtime/pattern/node.h"
#include "runtime/pattern/transform.h"
#include "runtime/value/heap.h"

static value left_value(const void *data, arena *from, value left, value right) {
  (void)data, (void)from, (void)right;
  return left;
}

static value right_value(const void *data, arena *from, value left, value right) {
  return left_value(data, from, right, left);
}

static bool is_on(const void *data, query *q, event *e) {
  (void)data, (void)q;
  return e->value.integer != 0;
}

const pattern *pattern_struct(const pattern *switches, const pattern *p) {
  return pattern_combine(STRUCTURE_LEFT, right_value, NULL,
                         pattern_filter_wholes(is_on, NULL, switches), p);
}

const pattern *pattern_mask(const pattern *switches, const pattern *p) {
  return pattern_combine(STRUCTURE_LEFT, left_value, NULL, p,
                         pattern_filter_wholes(is_on, NULL, switches));
}

static value side_for_switch(const void *data, arena *from, value item) {
  (void)from;
  return from_pattern(((const pattern *const *)data)[item.integer != 0]);
}

// Unlike a mask, it reads a signal once a slice, as any other patterned argument does.
const pattern *pattern_sew(const pattern *switches, const pattern *on, const pattern *off) {
  value is_true;
  if (pattern_is_literal(switches, &is_true))
    return is_true.integer ? on : off;
  const pattern *sides[] = {off, on};
  const pattern *chosen = pattern_map(side_for_switch, heap_copy(sides, sizeof sides), switches);
  return pattern_with_steps(NULL, pattern_join(JOIN_INNER, chosen));
}

const pattern *pattern_segment(rational rate, const pattern *p) {
  const pattern *pulse = pattern_fast(rate, pattern_pure(value_unit()));
  return pattern_with_steps(&rate, pattern_combine(STRUCTURE_LEFT, right_value, NULL, pulse, p));
}

const pattern *pattern_fill(const pattern *rhythm, const pattern *p) {
  return pattern_combine(STRUCTURE_SQUEEZE, left_value, NULL, p, rhythm);
}

typedef struct {
  pattern base;
  int64_t count;
  piece_function change;
  const pattern *child;
} subdivide_node;

static void push_piece(const subdivide_node *node, query *q, event *piece, int64_t index) {
  if (node->change)
    piece->value = node->change(&q->arena, piece->value, index, node->count);
  *query_push(q) = *piece;
}

// Only the pieces that the event's part touches are visited.
static void push_pieces(const subdivide_node *node, query *q, event e, want wanted) {
  if (!event_has_whole(&e) || span_is_instant(&e.whole)) {
    push_piece(node, q, &e, 0);
    return;
  }
  rational length = rational_multiply(span_length(&e.whole), rational_of(1, node->count));
  int64_t index = first_piece_touched(e.whole.begin, length, node->count, e.part.begin);
  rational begin = rational_add(e.whole.begin, rational_multiply(length, rational_whole(index)));
  for (; index < node->count; index++) {
    guard_step();
    event piece = e;
    piece.whole = (span){begin, rational_add(begin, length)};
    if (span_intersect(&piece.whole, &e.part, &piece.part) && event_is_wanted(&piece, wanted))
      push_piece(node, q, &piece, index);
    begin = piece.whole.end;
    if (!rational_less(begin, e.part.end))
      break;
  }
}

static void ask_subdivide(const pattern *self, query *q, const span *asked, want wanted) {
  const subdivide_node *node = (const subdivide_node *)self;
  size_t first = q->count;
  pattern_ask(node->child, q, asked, WANT_ALL);
  size_t end = q->count;
  for (size_t i = first; i < end; i++)
    push_pieces(node, q, q->events[i], wanted);
  query_remove(q, first, end);
}

const pattern *pattern_subdivide(int64_t count, piece_function change, const pattern *p) {
  if (count < 1)
    return pattern_silence();
  subdivide_node *node = steady_node_like(p, sizeof *node, ask_subdivide);
  *node = (subdivide_node){node->base, count, change, pattern_cache_cycles(p)};
  return &node->base;
}
