// The state that all slots share. It is a set of controls that is replaced whole, so that nobody
// holds a lock while working with it.
#include "runtime/scheduler/internal.h"

#include "runtime/value/heap.h"

static const controls *read_state(sequencer *s, size_t *posted_count) {
  mutex_lock(&s->lock);
  const controls *state = s->state;
  *posted_count = s->posted_count;
  mutex_unlock(&s->lock);
  return state;
}

// False if the state is no longer `old`. `is_news` has the scheduler ask its slices again.
static bool swap_state(sequencer *s, const controls *old, const controls *made, bool is_news) {
  mutex_lock(&s->lock);
  bool is_current = s->state == old;
  if (is_current)
    s->state = made;
  if (is_current && is_news) {
    s->has_new_state = true;
    sequencer_wake(s);
  }
  mutex_unlock(&s->lock);
  return is_current;
}

static bool absorb_posted(sequencer *s, const controls *old, size_t count) {
  controls *made = controls_copy(NULL, old, count);
  mutex_lock(&s->lock);
  bool fits = s->state == old && s->posted_count <= count;
  if (fits) {
    for (size_t i = 0; i < s->posted_count; i++)
      controls_set(made, (control){s->posted[i].key, from_double(s->posted[i].number)});
    s->state = made;
    s->posted_count = 0;
  }
  mutex_unlock(&s->lock);
  return fits;
}

const controls *sequencer_state(sequencer *s) {
  size_t posted_count = 0;
  const controls *state = read_state(s, &posted_count);
  for (bool absorbed = false; posted_count && !absorbed; state = read_state(s, &posted_count))
    absorbed = absorb_posted(s, state, posted_count);
  return state;
}

const controls *sequencer_coming_state(sequencer *s) {
  mutex_lock(&s->lock);
  const controls *waiting = s->cues.settings;
  mutex_unlock(&s->lock);
  return waiting ? controls_union(NULL, waiting, sequencer_state(s)) : sequencer_state(s);
}

void sequencer_lay_over_state(sequencer *s, const controls *settings) {
  for (;;) {
    const controls *old = sequencer_state(s);
    if (swap_state(s, old, controls_union(NULL, settings, old), true))
      return;
  }
}

void sequencer_set_number(sequencer *s, const char *key, double number) {
  symbol name = symbol_of(key);
  mutex_lock(&s->lock);
  size_t i = 0;
  while (i < s->posted_count && s->posted[i].key != name)
    i++;
  if (i < MAX_POSTED_NUMBERS) {
    s->posted[i] = (posted_number){name, number};
    s->posted_count += i == s->posted_count;
  }
  s->has_new_state = true;
  sequencer_wake(s);
  mutex_unlock(&s->lock);
}

static bool has_room_for(const controls *state, const char *key) {
  for (uint32_t i = 0; state->count >= MAX_STATE_KEYS && i < state->count; i++)
    if (strcmp(state->entries[i].key, key) == 0)
      return true;
  return state->count < MAX_STATE_KEYS;
}

void sequencer_set_state(sequencer *s, const char *key, value item) {
  for (;;) {
    const controls *old = sequencer_state(s);
    if (!has_room_for(old, key)) {
      log_warning_once("no more than %d control names can be kept; new ones are ignored",
                       MAX_STATE_KEYS);
      return;
    }
    if (swap_state(s, old, controls_with(NULL, old, symbol_of(key), item), true))
      return;
  }
}

typedef struct {
  sequencer *sequencer;
  track *track;
  event *event;
} settling;

static value advance(sequencer *s, value stateful) {
  for (;;) {
    const controls *old = sequencer_state(s);
    const datum *result = to_data(apply1(from_function(stateful.function), from_controls(old)));
    const controls *made = value_keep(from_controls(to_controls(result->fields[0]))).controls;
    value settled = control_value(result->fields[1]);
    if (swap_state(s, old, made, false))
      return settled;
  }
}

static void settle(void *data) {
  const settling *job = data;
  guard_note(&job->track->slot_version->where);
  guard_attribute(job->track->slot_version);
  const controls *sorted = controls_sorted(&job->track->query->arena, job->event->value.controls);
  controls *made = controls_new(&job->track->query->arena, sorted->count);
  for (uint32_t i = 0; i < sorted->count; i++) {
    control each = sorted->entries[i];
    while (has_kind(each.value, KIND_STATEFUL) && event_has_onset(job->event)) {
      guard_step();
      each.value = advance(job->sequencer, each.value);
    }
    if (!has_kind(each.value, KIND_STATEFUL))
      made->entries[made->count++] = each;
  }
  job->event->value = from_controls(made);
}

bool sequencer_settle(sequencer *s, track *v, event *e, const guard_limits *limits,
                      failure *failed) {
  size_t before = guard_now.left_behind;
  bool settled = guard_run(limits, settle, &(settling){s, v, e}, failed);
  v->left_behind += guard_now.left_behind - before;
  return settled;
}
