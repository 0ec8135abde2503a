// Patterns that must see the whole of a cycle to answer for any part of it.
#include "runtime/pattern/node.h"
#include "runtime/pattern/order.h"
#include "runtime/pattern/recent.h"
#include "runtime/pattern/transform.h"

typedef struct {
  pattern base;
  int64_t places; // for a rotation
  recents *built; // for the others
  const pattern *child;
} survey_node;

static bool fragments_touch(const event *a, const event *b) {
  return (rational_equal(a->part.end, b->part.begin) ||
          rational_equal(b->part.end, a->part.begin)) &&
         event_compare_wholes(a, b) == 0 && value_equal(a->value, b->value);
}

// Joins each fragment to the next of the same event that touches it. Tidal joins them only in
// pairs, and so what is left of a longer run counts as several events.
static void join_fragment_pairs(query *q, size_t first) {
  for (size_t i = first; i < q->count; i++) {
    event *e = &q->events[i];
    if (event_has_whole(e) && span_compare(&e->whole, &e->part) == 0)
      continue;
    for (size_t other = i + 1; other < q->count; other++) {
      guard_step();
      if (fragments_touch(e, &q->events[other])) {
        e->part = span_hull(&e->part, &q->events[other].part);
        query_remove(q, other, other + 1);
        break;
      }
    }
  }
}

static int compare_position(const position *a, const position *b) {
  if (a->begin_column != b->begin_column)
    return a->begin_column - b->begin_column;
  if (a->begin_line != b->begin_line)
    return a->begin_line - b->begin_line;
  if (a->end_column != b->end_column)
    return a->end_column - b->end_column;
  return a->end_line - b->end_line;
}

static int compare_positions(const positions *a, const positions *b) {
  size_t a_count = a ? a->count : 0;
  size_t b_count = b ? b->count : 0;
  for (size_t i = 0; i < a_count && i < b_count; i++) {
    int order = compare_position(a->items[i], b->items[i]);
    if (order)
      return order;
  }
  return (a_count > b_count) - (a_count < b_count);
}

static int compare_as_written(const event *a, const event *b) {
  int order = compare_positions(a->positions, b->positions);
  if (!order)
    order = event_compare_wholes(a, b);
  if (!order)
    order = span_compare(&a->part, &b->part);
  return order ? order : value_compare(a->value, b->value);
}

// Going back by more places than there are events moves nothing.
static size_t places_forward(int64_t places, size_t count) {
  if (places >= 0)
    return (size_t)places % count;
  return places < -(int64_t)count ? 0 : count - (size_t)-places;
}

static void ask_rotation(const pattern *self, query *q, const span *asked, want wanted) {
  const survey_node *node = (const survey_node *)self;
  for (cycle_walk walk = cycle_walk_over(asked); cycle_walk_next(&walk);) {
    size_t first = q->count;
    span cycle = span_of_cycle(walk.cycle);
    pattern_ask_with_positions(node->child, q, &cycle);
    join_fragment_pairs(q, first);
    query_sort(q, first, compare_as_written);
    size_t count = q->count - first;
    for (size_t i = 0; i < count; i++) {
      event e = q->events[first + i];
      if (!span_intersect(&e.part, &walk.piece, &e.part) || !event_is_wanted(&e, wanted))
        continue;
      e.value = q->events[first + (i + places_forward(node->places, count)) % count].value;
      if (!q->keeps_positions)
        e.positions = NULL;
      *query_push(q) = e;
    }
    query_remove(q, first, first + count);
  }
}

// The events travel as a set of controls with no keys, three for each, by which they are
// recognised.
static value build_from_survey(const void *build, const value *survey) {
  value events = list_empty();
  for (uint32_t i = survey->controls->count; i > 0; i -= 3) {
    const control *last = &survey->controls->entries[i - 1];
    events =
        list_prepend(tuple_of(3, (value[]){last[-2].value, last[-1].value, last->value}), events);
  }
  return from_pattern(to_pattern(apply1(*(const value *)build, events)));
}

static void ask_survey(const pattern *self, query *q, const span *asked, want wanted) {
  const survey_node *node = (const survey_node *)self;
  for (cycle_walk walk = cycle_walk_over(asked); cycle_walk_next(&walk);) {
    size_t first = q->count;
    pattern_ask_cycle(node->child, q, walk.cycle);
    controls *survey = controls_new(&q->arena, 3 * (q->count - first));
    for (const event *e = q->events + first; e < q->events + q->count; e++) {
      span whole = event_whole_or_part(e);
      survey->entries[survey->count++] = (control){NULL, from_rational(whole.begin)};
      survey->entries[survey->count++] = (control){NULL, from_rational(whole.end)};
      survey->entries[survey->count++] = (control){NULL, value_keep(e->value)};
    }
    q->count = first;
    value key = from_controls(survey);
    pattern_ask(recents_recall(node->built, &key).pattern, q, &walk.piece, wanted);
  }
}

static value build_zoom(const void *p, const value *ends) {
  return from_pattern(pattern_zoom((span){to_rational(ends[0]), to_rational(ends[1])}, p));
}

static void ask_stretch(const pattern *self, query *q, const span *asked, want wanted) {
  const survey_node *node = (const survey_node *)self;
  for (cycle_walk walk = cycle_walk_over(asked); cycle_walk_next(&walk);) {
    size_t first = q->count;
    pattern_ask_cycle(node->child, q, walk.cycle);
    if (q->count == first)
      continue;
    span used = event_whole_or_part(&q->events[first]);
    for (; q->count > first; q->count--) {
      span whole = event_whole_or_part(&q->events[q->count - 1]);
      used = span_hull(&used, &whole);
    }
    span window = span_in_first_cycle(&used);
    value ends[] = {from_rational(window.begin), from_rational(window.end)};
    pattern_ask(recents_recall(node->built, ends).pattern, q, &walk.piece, wanted);
  }
}

static survey_node *survey_node_new(ask_function *ask, const pattern *p) {
  survey_node *node = node_new(sizeof *node, ask);
  node->child = p;
  node_set_steps(&node->base, pattern_steps(p));
  return node;
}

const pattern *pattern_rotate(int64_t places, const pattern *p) {
  if (places == 0)
    return p;
  survey_node *node = survey_node_new(ask_rotation, p);
  node->base.traits = p->traits;
  node->base.is_steady = p->traits & TRAIT_DISCRETE; // it cuts what is asked out of whole cycles
  node->places = places;
  return pattern_ahead(&node->base);
}

const pattern *pattern_survey(value build, const pattern *p) {
  survey_node *node = survey_node_new(ask_survey, p);
  node->built = recents_new(build_from_survey, heap_copy(&build, sizeof build), 1, true);
  return &node->base;
}

const pattern *pattern_stretch(const pattern *p) {
  survey_node *node = survey_node_new(ask_stretch, pattern_share(p));
  node->built = recents_new(build_zoom, node->child, 2, true);
  return &node->base;
}
