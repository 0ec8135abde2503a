// The state that all slots share. It is a set of controls that is replaced whole, so that nobody
// holds a lock while working with it.
#include "runtime/clock/backstage.h"

#include "runtime/value/heap.h"

static const controls *read_state(stage *s, size_t *posted_count) {
  pthread_mutex_lock(&s->lock);
  const controls *state = s->state;
  *posted_count = s->posted_count;
  pthread_mutex_unlock(&s->lock);
  return state;
}

// False if the state is no longer `old`. `is_news` has the scheduler ask its slices again.
static bool swap_state(stage *s, const controls *old, const controls *made, bool is_news) {
  pthread_mutex_lock(&s->lock);
  bool is_current = s->state == old;
  if (is_current)
    s->state = made;
  if (is_current && is_news) {
    s->has_new_state = true;
    stage_wake(s);
  }
  pthread_mutex_unlock(&s->lock);
  return is_current;
}

static bool absorb_posted(stage *s, const controls *old, size_t count) {
  controls *made = controls_copy(NULL, old, count);
  pthread_mutex_lock(&s->lock);
  bool fits = s->state == old && s->posted_count <= count;
  if (fits) {
    for (size_t i = 0; i < s->posted_count; i++)
      controls_set(made, (control){s->posted[i].key, from_double(s->posted[i].number)});
    s->state = made;
    s->posted_count = 0;
  }
  pthread_mutex_unlock(&s->lock);
  return fits;
}

const controls *stage_state(stage *s) {
  size_t posted_count = 0;
  const controls *state = read_state(s, &posted_count);
  for (bool absorbed = false; posted_count && !absorbed; state = read_state(s, &posted_count))
    absorbed = absorb_posted(s, state, posted_count);
  return state;
}

const controls *stage_coming_state(stage *s) {
  pthread_mutex_lock(&s->lock);
  const controls *waiting = s->cues.settings;
  pthread_mutex_unlock(&s->lock);
  return waiting ? controls_union(NULL, waiting, stage_state(s)) : stage_state(s);
}

void stage_lay_over_state(stage *s, const controls *settings) {
  for (;;) {
    const controls *old = stage_state(s);
    if (swap_state(s, old, controls_union(NULL, settings, old), true))
      return;
  }
}

void stage_set_number(stage *s, const char *key, double number) {
  symbol name = symbol_of(key);
  pthread_mutex_lock(&s->lock);
  size_t i = 0;
  while (i < s->posted_count && s->posted[i].key != name)
    i++;
  if (i < POSTED_LIMIT) {
    s->posted[i] = (posted_number){name, number};
    s->posted_count += i == s->posted_count;
  }
  s->has_new_state = true;
  stage_wake(s);
  pthread_mutex_unlock(&s->lock);
}

static bool has_room_for(const controls *state, const char *key) {
  for (uint32_t i = 0; state->count >= KEY_LIMIT && i < state->count; i++)
    if (strcmp(state->entries[i].key, key) == 0)
      return true;
  return state->count < KEY_LIMIT;
}

void stage_set_state(stage *s, const char *key, value item) {
  for (;;) {
    const controls *old = stage_state(s);
    if (!has_room_for(old, key)) {
      log_warning_once("no more than %d control names can be kept; new ones are ignored",
                       KEY_LIMIT);
      return;
    }
    if (swap_state(s, old, controls_with(NULL, old, symbol_of(key), item), true))
      return;
  }
}

typedef struct {
  stage *stage;
  voice *voice;
  event *event;
} settling;

static value advance(stage *s, value stateful) {
  for (;;) {
    const controls *old = stage_state(s);
    const datum *result = to_data(apply1(from_function(stateful.function), from_controls(old)));
    const controls *made = value_keep(from_controls(to_controls(result->fields[0]))).controls;
    value settled = control_value(result->fields[1]);
    if (swap_state(s, old, made, false))
      return settled;
  }
}

static void settle(void *data) {
  const settling *job = data;
  guard_note(&job->voice->take->where);
  guard_attribute(job->voice->take);
  const controls *sorted = controls_sorted(&job->voice->query->arena, job->event->value.controls);
  controls *made = controls_new(&job->voice->query->arena, sorted->count);
  for (uint32_t i = 0; i < sorted->count; i++) {
    control each = sorted->entries[i];
    while (has_kind(each.value, KIND_STATEFUL) && event_has_onset(job->event)) {
      guard_step();
      each.value = advance(job->stage, each.value);
    }
    if (!has_kind(each.value, KIND_STATEFUL))
      made->entries[made->count++] = each;
  }
  job->event->value = from_controls(made);
}

bool stage_settle(stage *s, voice *v, event *e, const guard_limits *limits, failure *failed) {
  size_t before = guard_now.left_behind;
  bool settled = guard_run(limits, settle, &(settling){s, v, e}, failed);
  v->left_behind += guard_now.left_behind - before;
  return settled;
}
