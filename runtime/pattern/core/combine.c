// Combining the values of two patterns: the applicatives, and the operators such as `#` and `|+`.
//
// One side, the *leader*, is asked first. The other side, the *follower*, is then asked once for
// each of the leader's events. The `structure` decides which side leads, and where the wholes come
// from. Each of the three ways has a section below.
#include "runtime/pattern/cache.h"
#include "runtime/pattern/core/follow.h"
#include "runtime/pattern/core/join.h"
#include "runtime/value/heap.h"

typedef struct {
  pattern base;
  const pattern *leader, *follower;
  bool right_leads;
  bool checks_right_first; // see left_want
  join_kind join;          // of the structures that are joins
  combine_function combine;
  const void *data;
} combination;

static inline value combined(const combination *node, query *q, value leading, value following) {
  return node->right_leads ? node->combine(node->data, &q->arena, following, leading)
                           : node->combine(node->data, &q->arena, leading, following);
}

static inline const positions *both_positions(const combination *node, query *q,
                                              const positions *leading,
                                              const positions *following) {
  return node->right_leads ? positions_join(q, following, leading)
                           : positions_join(q, leading, following);
}

// ---- The whole is the leader's ----

void ask_follower(const pattern *follower, query *q, size_t index, bool is_intact, want wanted) {
  size_t first = q->count, kept = first;
  // What lies outside the part is cut off below, so a steady follower need not be asked for it.
  const event *lead = &q->events[index];
  span over = is_intact && follower->is_steady ? lead->part : event_whole_or_part(lead);
  pattern_ask(follower, q, &over, WANT_ALL);
  lead = &q->events[index];
  for (size_t i = first; i < q->count; i++) {
    event *piece = &q->events[i];
    piece->whole = lead->whole;
    // The follower was then asked for exactly the part, and a steady one gives nothing outside
    // that.
    bool fits = is_intact && follower->is_steady;
    if ((fits || span_intersect(&lead->part, &piece->part, &piece->part)) &&
        event_is_wanted(piece, wanted) && kept++ != i)
      q->events[kept - 1] = *piece;
  }
  q->count = kept;
}

static inline bool follow(const pattern *self, query *q, size_t index, const span *asked,
                          want wanted) {
  (void)asked;
  const combination *node = (const combination *)self;
  event *lead = &q->events[index];
  if (!event_is_wanted(lead, wanted))
    return false;
  const leaf *constant = as_constant(node->follower);
  bool is_intact = node->follower->is_steady && stays_in_one_piece(lead);
  if (constant && is_intact) {
    lead->value = combined(node, q, lead->value, constant->item);
    lead->positions = both_positions(node, q, lead->positions, leaf_positions(constant, q));
    return true;
  }
  size_t first = q->count;
  ask_follower(node->follower, q, index, is_intact, wanted);
  lead = &q->events[index];
  for (event *piece = q->events + first; piece < q->events + q->count; piece++) {
    piece->value = combined(node, q, lead->value, piece->value);
    piece->positions = both_positions(node, q, lead->positions, piece->positions);
  }
  return false;
}

__attribute__((noinline)) static void follow_all(const pattern *self, query *q, size_t first,
                                                 want wanted) {
  query_expand(q, first, follow, self, NULL, wanted);
}

static void ask_one_sided(const pattern *self, query *q, const span *asked, want wanted) {
  size_t first = q->count;
  pattern_ask(((const combination *)self)->leader, q, asked, wanted);
  if (q->count > first)
    follow_all(self, q, first, wanted);
}

// ---- The whole is the overlap; the left leads ----

// Combines `one` with each event from `first` up that overlaps it. Signals among those are dropped,
// unless `takes_signals` is set.
static void combine_overlaps(const combination *node, query *q, size_t first, const event *one,
                             bool is_left, bool takes_signals, want wanted) {
  size_t kept = first;
  for (size_t i = first; i < q->count; i++) {
    event made = q->events[i];
    if ((!takes_signals && !event_has_whole(&made)) || !overlap_wholes(&made, one) ||
        !span_intersect(&made.part, &one->part, &made.part) || !event_is_wanted(&made, wanted))
      continue;
    const event *left = is_left ? one : &q->events[i], *right = is_left ? &q->events[i] : one;
    made.value = node->combine(node->data, &q->arena, left->value, right->value);
    made.positions = positions_join(q, left->positions, right->positions);
    q->events[kept++] = made;
  }
  q->count = kept;
}

static bool combine_left_event(const pattern *self, query *q, size_t index, const span *asked,
                               want wanted) {
  (void)asked;
  const combination *node = (const combination *)self;
  event left = q->events[index];
  if (wanted != WANT_ALL && !event_has_whole(&left))
    return false;
  size_t first = q->count;
  // As in ask_follower.
  span over = node->follower->is_steady && stays_in_one_piece(&left) ? left.part
                                                                     : event_whole_or_part(&left);
  pattern_ask(node->follower, q, &over, overlap_want(&left, wanted));
  combine_overlaps(node, q, first, &left, true, !event_has_whole(&left), wanted);
  return false;
}

static bool combine_right_signal(const pattern *self, query *q, size_t index, const span *asked,
                                 want wanted) {
  (void)asked;
  const combination *node = (const combination *)self;
  event right = q->events[index];
  if (event_has_whole(&right))
    return false;
  size_t first = q->count;
  pattern_ask(node->leader, q, &right.part, WANT_ALL);
  combine_overlaps(node, q, first, &right, false, false, wanted);
  return false;
}

// What to ask of the left. An overlap starts only where one of its two events does. So in a slice
// where the right has no onset, only the left's onsets are needed. The same holds for ends.
static want left_want(const combination *node, query *q, const span *asked, want wanted) {
  if (wanted == WANT_ALL || !node->checks_right_first)
    return WANT_ALL;
  size_t first = q->count;
  pattern_ask(node->follower, q, asked, wanted);
  bool has_any = q->count > first;
  q->count = first;
  return has_any ? WANT_ALL : wanted;
}

// Whether a signal on the right may meet an event on the left that has a whole.
static bool needs_right_signals(const combination *node) {
  return !(node->follower->traits & TRAIT_DISCRETE) && !node->leader->is_continuous;
}

static void ask_both(const pattern *self, query *q, const span *asked, want wanted) {
  const combination *node = (const combination *)self;
  size_t first = q->count;
  pattern_ask(node->leader, q, asked, left_want(node, q, asked, wanted));
  query_expand(q, first, combine_left_event, self, asked, wanted);
  // What a signal on the right gives has no whole, and so neither onset nor end.
  if (wanted != WANT_ALL || !needs_right_signals(node))
    return;
  first = q->count;
  pattern_ask(node->follower, q, asked, WANT_ALL);
  query_expand(q, first, combine_right_signal, self, asked, wanted);
}

// ---- The follower is joined to each of the leader's events ----

static bool join_follower(const pattern *self, query *q, size_t index, const span *asked,
                          want wanted) {
  const combination *node = (const combination *)self;
  event outer = q->events[index];
  size_t first = q->count;
  join_event(node->join, q, &outer, node->follower, asked, wanted);
  for (size_t i = first; i < q->count; i++)
    q->events[i].value = combined(node, q, outer.value, q->events[i].value);
  return false;
}

static void ask_joined(const pattern *self, query *q, const span *asked, want wanted) {
  size_t first = q->count;
  pattern_ask(((const combination *)self)->leader, q, asked, WANT_ALL);
  query_expand(q, first, join_follower, self, asked, wanted);
}

// ---- Building ----

// Two constants have the same wholes, so they give a constant. As in Tidal, it is not a literal.
static pattern *fold_constants(const combination *node, const leaf *left, const leaf *right) {
  leaf *made = node_copy(&left->base);
  made->positions = positions_keep_both(left->positions, right->positions);
  made->item = node->combine(node->data, NULL, left->item, right->item);
  made->is_literal = false;
  node_set_steps(&made->base, pattern_steps(&node->base));
  return &made->base;
}

// Whether it is a leaf, a sequence or a `cat`, perhaps with its values mapped.
static bool is_cheap_to_ask(const pattern *p) {
  while (as_mapping(p))
    p = as_mapping(p)->child;
  return as_leaf(p) || p->ask == sequence_ask || p->ask == cat_ask;
}

static void choose_both(combination *made) {
  const pattern *left = made->leader, *right = made->follower;
  // A constant's whole is its cycle, which cuts nothing off a whole that lies within one.
  if (!as_constant(right) || !(left->traits & TRAIT_WITHIN_CYCLE))
    made->base.ask = ask_both;
  // Each whole lies inside one of the left's, and so does each part unless the right is a signal.
  made->base.traits &= right->traits & TRAIT_DISCRETE ? TRAITS_ALL : right->traits;
  made->base.is_steady &= right->is_steady;
  // left_want is valid only if the left's parts lie inside the query. It asks the right a second
  // time, so the right must be simple, or the cost would double at each level of nesting.
  made->checks_right_first = (left->is_steady || left->traits & TRAIT_WITHIN_CYCLE) &&
                             right->is_steady && is_cheap_to_ask(right);
  node_set_common_steps(&made->base, left, right);
  // The left is asked again for each signal on the right, and the right for the whole query.
  if (needs_right_signals(made))
    made->leader = pattern_share(left), made->follower = pattern_share(right);
}

static void choose_join(combination *made, structure how) {
  made->base.ask = ask_joined;
  made->base.is_steady = false;
  made->base.traits &= made->follower->traits;
  made->join = how == STRUCTURE_RESET     ? JOIN_RESET
               : how == STRUCTURE_RESTART ? JOIN_RESTART
                                          : JOIN_SQUEEZE;
  made->base.has_steps &= made->join == JOIN_SQUEEZE && made->follower->has_steps;
  if (made->base.has_steps)
    made->base.steps = rational_multiply(made->leader->steps, made->follower->steps);
}

const pattern *pattern_combine(structure how, combine_function combine, const void *data,
                               const pattern *left, const pattern *right) {
  combination *made = node_new(sizeof *made, ask_one_sided);
  made->right_leads = how != STRUCTURE_BOTH && how != STRUCTURE_LEFT && how != STRUCTURE_SQUEEZE;
  made->leader = made->right_leads ? right : left;
  made->follower = made->right_leads ? left : right;
  made->combine = combine;
  made->data = data;
  made->base.traits = made->leader->traits;
  made->base.is_steady = made->leader->is_steady; // the follower is asked over wholes
  made->base.is_continuous = made->leader->is_continuous;
  node_set_steps(&made->base, pattern_steps(made->leader));
  if (how == STRUCTURE_BOTH)
    choose_both(made);
  else if (how != STRUCTURE_LEFT && how != STRUCTURE_RIGHT)
    choose_join(made, how);
  const leaf *a = as_constant(left), *b = as_constant(right);
  if (made->base.ask == ask_one_sided && a && b)
    return fold_constants(made, a, b);
  return &made->base;
}

static value call_left(const void *data, const value *items) {
  (void)data;
  return apply1(items[0], items[1]);
}

static value cached_call(const void *cache, arena *from, value left, value right) {
  (void)from;
  return result_cache_get((result_cache *)cache, (value[]){left, right});
}

const pattern *pattern_apply(structure how, const pattern *functions, const pattern *arguments) {
  return pattern_combine(how, cached_call, result_cache_new(call_left, NULL, 2, false), functions,
                         arguments);
}

static value operate(const void *data, arena *from, value left, value right) {
  return value_operate(from, *(const operation *)data, left, right);
}

static value set_control(const void *key, arena *from, value left, value right) {
  value item = has_kind(right, KIND_CONS) ? control_value(right) : right;
  return from_controls(controls_with(from, to_controls(left), key, item));
}

// The values and the key of a pattern of single controls, if it is known to be one.
static const pattern *single_key_values(const pattern *p, symbol *key) {
  const leaf *l = as_leaf(p);
  if (!l || !has_kind(l->item, KIND_CONTROLS) || l->item.controls->count != 1)
    return control_values(p, key);
  leaf *values = node_copy(p);
  *key = l->item.controls->entries[0].key;
  values->item = l->item.controls->entries[0].value;
  return &values->base;
}

bool pattern_is_one_control(const pattern *p) { return single_key_values(p, &(symbol){0}) != NULL; }

const pattern *pattern_operate(structure how, operation which, const pattern *left,
                               const pattern *right) {
  // A right side of one key can be used directly, without making a set of controls for it first.
  setting one = {.which = which};
  if (which == OPERATION_RIGHT || which < OPERATION_JOIN)
    one.values = single_key_values(right, &one.key);
  const pattern *plain =
      one.values && which == OPERATION_RIGHT
          ? pattern_combine(how, set_control, one.key, left,
                            pattern_with_steps(pattern_steps(right), one.values))
          : pattern_combine(how, operate, heap_copy(&which, sizeof which), left, right);
  if (!one.values || plain->ask != ask_one_sided || how == STRUCTURE_RIGHT)
    return plain;
  pattern *chain = settings_new(left, one);
  node_set_steps(chain, pattern_steps(plain));
  return chain;
}
