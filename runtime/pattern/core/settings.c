// A run of `#`, `|+` and the like, each with one control on its right: most of what people write.
//
// It gives what a chain of combinations would, in the same order. But an empty slice passes through
// one node, and an event's controls are copied once and then changed in place.
#include <string.h>

#include "runtime/pattern/core/follow.h"

// Each link of a chain copies those before it, so a longer one starts again.
enum { LONGEST_RUN = 24 };

typedef struct {
  pattern base;
  const pattern *leader;
  size_t count;
  setting steps[];
} settings;

static inline void apply_setting(controls *own, const setting *step, value item) {
  control entry = {step->key, has_kind(item, KIND_CONS) ? control_value(item) : item};
  if (step->which == OPERATION_RIGHT)
    controls_set(own, entry);
  else
    controls_operate(own, step->which, entry);
}

static bool follow_steps(const settings *node, const setting *step, query *q, size_t index,
                         controls *own, want wanted);

// `step` has cut the event at `index` into the pieces from `first` up. Each goes on by itself.
static void follow_pieces(const settings *node, const setting *step, query *q, size_t index,
                          size_t first, want wanted) {
  size_t last = q->count, room = (size_t)(node->steps + node->count - step);
  for (size_t i = first; i < last; i++) {
    event *piece = &q->events[i];
    controls *own = controls_copy(&q->arena, q->events[index].value.controls, room);
    apply_setting(own, step, piece->value);
    piece->positions = positions_join(q, q->events[index].positions, piece->positions);
    if (follow_steps(node, step + 1, q, i, own, wanted)) {
      event *top = query_push(q);
      *top = q->events[i];
    }
  }
  query_remove(q, first, last);
}

// Takes the event at `index` through the steps from `step` on. As an expand_function, it either
// changes the event and gives true, or pushes those that take its place.
static bool follow_steps(const settings *node, const setting *step, query *q, size_t index,
                         controls *own, want wanted) {
  const setting *end = node->steps + node->count;
  event *lead = &q->events[index];
  lead->value = from_controls(own);
  // Cutting a part shorter can spoil this only by leaving it no width.
  bool is_intact = survives_constant(lead);
  for (; step < end; step++) {
    const leaf *constant = as_constant(step->values);
    if (constant && is_intact) {
      apply_setting(own, step, constant->item);
      lead->positions = positions_join(q, lead->positions, leaf_positions(constant, q));
      continue;
    }
    size_t first = q->count;
    ask_follower(step->values, q, index, is_intact, wanted);
    if (q->count != first + 1) {
      follow_pieces(node, step, q, index, first, wanted);
      return false;
    }
    const event *other = &q->events[--q->count];
    lead = &q->events[index];
    apply_setting(own, step, other->value);
    lead->positions = positions_join(q, lead->positions, other->positions);
    lead->part = other->part;
    is_intact = is_intact && !span_is_instant(&lead->part);
  }
  return true;
}

static inline bool follow_run(const pattern *self, query *q, size_t index, const span *asked,
                              want wanted) {
  (void)asked;
  const settings *node = (const settings *)self;
  if (!event_is_wanted(&q->events[index], wanted))
    return false;
  controls *own = controls_copy(&q->arena, to_controls(q->events[index].value), node->count);
  return follow_steps(node, node->steps, q, index, own, wanted);
}

__attribute__((noinline)) static void follow_runs(const pattern *self, query *q, size_t first,
                                                  want wanted) {
  query_expand(q, first, follow_run, self, NULL, wanted);
}

static void ask_settings(const pattern *self, query *q, const span *asked, want wanted) {
  size_t first = q->count;
  pattern_ask(((const settings *)self)->leader, q, asked, wanted);
  if (q->count > first)
    follow_runs(self, q, first, wanted);
}

pattern *settings_new(const pattern *leader, setting last) {
  const settings *run = leader->ask == ask_settings ? (const settings *)leader : NULL;
  size_t before = run && run->count < LONGEST_RUN ? run->count : 0;
  settings *made =
      steady_node_like(leader, sizeof *made + (before + 1) * sizeof(setting), ask_settings);
  made->leader = before ? run->leader : leader;
  if (before)
    memcpy(made->steps, run->steps, before * sizeof(setting));
  made->steps[before] = last;
  made->count = before + 1;
  return &made->base;
}
