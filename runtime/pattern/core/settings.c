// A chain of `#`, `|+` and similar operators, each with one control on its right. This is most of
// what people write.
//
// It gives the same events, in the same order, as one node of combine.c for each operator. It is
// faster because an empty slice passes through only one node, and because an event's controls are
// copied once and then changed in place.
#include <string.h>

#include "runtime/pattern/core/follow.h"

// Adding a setting copies those before it, so a longer chain is split into several nodes.
enum { MAX_CHAIN_LENGTH = 24 };

typedef struct {
  pattern base;
  const pattern *leader;
  size_t count;
  setting items[];
} settings;

static inline void apply_setting(controls *own, const setting *current, value item) {
  control entry = {current->key, has_kind(item, KIND_CONS) ? control_value(item) : item};
  if (current->which == OPERATION_RIGHT)
    controls_set(own, entry);
  else
    controls_operate(own, current->which, entry);
}

static bool apply_settings(const settings *node, const setting *current, query *q, size_t index,
                           controls *own, want wanted);

// `current` has cut the event at `index` into the pieces from `first` up. This applies the rest of
// the chain to each piece.
static void apply_to_pieces(const settings *node, const setting *current, query *q, size_t index,
                            size_t first, want wanted) {
  size_t last = q->count, room = (size_t)(node->items + node->count - current);
  for (size_t i = first; i < last; i++) {
    event *piece = &q->events[i];
    controls *own = controls_copy(&q->arena, q->events[index].value.controls, room);
    apply_setting(own, current, piece->value);
    piece->positions = positions_join(q, q->events[index].positions, piece->positions);
    if (apply_settings(node, current + 1, q, i, own, wanted)) {
      event *top = query_push(q);
      *top = q->events[i];
    }
  }
  query_remove(q, first, last);
}

// Applies the settings from `current` on to the event at `index`. Like an expand_function, it
// either changes the event and returns true, or pushes the events that replace it.
static bool apply_settings(const settings *node, const setting *current, query *q, size_t index,
                           controls *own, want wanted) {
  const setting *end = node->items + node->count;
  event *lead = &q->events[index];
  lead->value = from_controls(own);
  // Shortening the part can make this false only by leaving it no width.
  bool is_intact = stays_in_one_piece(lead);
  for (; current < end; current++) {
    const leaf *constant = as_constant(current->values);
    if (constant && is_intact) {
      apply_setting(own, current, constant->item);
      lead->positions = positions_join(q, lead->positions, leaf_positions(constant, q));
      continue;
    }
    size_t first = q->count;
    ask_follower(current->values, q, index, is_intact, wanted);
    if (q->count != first + 1) {
      apply_to_pieces(node, current, q, index, first, wanted);
      return false;
    }
    const event *other = &q->events[--q->count];
    lead = &q->events[index];
    apply_setting(own, current, other->value);
    lead->positions = positions_join(q, lead->positions, other->positions);
    lead->part = other->part;
    is_intact = is_intact && !span_is_instant(&lead->part);
  }
  return true;
}

static inline bool apply_chain(const pattern *self, query *q, size_t index, const span *asked,
                               want wanted) {
  (void)asked;
  const settings *node = (const settings *)self;
  if (!event_is_wanted(&q->events[index], wanted))
    return false;
  controls *own = controls_copy(&q->arena, to_controls(q->events[index].value), node->count);
  return apply_settings(node, node->items, q, index, own, wanted);
}

__attribute__((noinline)) static void apply_chain_to_all(const pattern *self, query *q,
                                                         size_t first, want wanted) {
  query_expand(q, first, apply_chain, self, NULL, wanted);
}

static void ask_settings(const pattern *self, query *q, const span *asked, want wanted) {
  size_t first = q->count;
  pattern_ask(((const settings *)self)->leader, q, asked, wanted);
  if (q->count > first)
    apply_chain_to_all(self, q, first, wanted);
}

pattern *settings_new(const pattern *leader, setting last) {
  const settings *chain = leader->ask == ask_settings ? (const settings *)leader : NULL;
  size_t before = chain && chain->count < MAX_CHAIN_LENGTH ? chain->count : 0;
  settings *made =
      steady_node_like(leader, sizeof *made + (before + 1) * sizeof(setting), ask_settings);
  made->leader = before ? chain->leader : leader;
  if (before)
    memcpy(made->items, chain->items, before * sizeof(setting));
  made->items[before] = last;
  made->count = before + 1;
  return &made->base;
}
