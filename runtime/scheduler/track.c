// Asking a take for a slice, and putting the events in order.
#include "runtime/scheduler/track.h"

#include <math.h>

#include "runtime/pattern/node.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"
#include "runtime/value/memo.h"

// Of the slots that one statement or one save sets, no more than the usual sixteen are reported.
enum { MAX_REPORTS = 16 };

track *track_new(slot_version *played, symbol name, int stream_number) {
  track *v = heap_new(sizeof *v);
  *v = (track){
      .slot_version = played, .name = name, .stream = stream_number, .window_end = -INFINITY};
  v->query = query_new();
  return v;
}

// ---- The stack that `all` is applied to ----

typedef struct {
  pattern base;
  track *track;
} ensemble;

static void ask_ensemble(const pattern *self, query *q, const span *asked, want wanted) {
  track *v = ((const ensemble *)self)->track;
  const controls *state = q->state;
  for (member *each = v->members; each < v->members + v->member_count; each++) {
    size_t first = q->count;
    each->asked_at = asked->begin;
    v->asking = each;
    guard_note(&each->slot_version->where);
    q->state = slot_version_state(each->slot_version, &q->arena, state);
    pattern_ask(slot_version_pattern(each->slot_version), q, asked, wanted);
    value label = from_text(heap_copy(&(text){strlen(each->name), each->name}, sizeof(text)));
    for (size_t i = first; i < q->count; i++)
      q->events[i].value = from_controls(
          controls_with(&q->arena, to_controls(q->events[i].value), SYMBOL("_id_"), label));
  }
  q->state = state;
  v->asking = NULL;
  guard_note(&v->slot_version->where);
}

const char *track_slot_of(track *v, event *e) {
  const value *label = v->members ? controls_find(e->value.controls, SYMBOL("_id_")) : NULL;
  if (!label || !has_kind(*label, KIND_TEXT))
    return v->name;
  e->value = from_controls(controls_without(&v->query->arena, e->value.controls, SYMBOL("_id_")));
  return label->text->bytes;
}

static const pattern *pattern_of(track *v) {
  if (!v->members)
    return slot_version_pattern(v->slot_version);
  ensemble *stack = node_new(sizeof *stack, ask_ensemble);
  stack->track = v;
  return to_pattern(apply1(from_function(v->slot_version->function), from_pattern(&stack->base)));
}

// ---- Order ----

static inline bool is_before(const entry *a, const entry *b) {
  return a->at < b->at ||
         (a->at == b->at && rational_less(a->event->part.begin, b->event->part.begin));
}

void entries_sort(entry *entries, entry *spare, size_t count) {
  if (count < 2)
    return;
  size_t half = count / 2;
  entries_sort(entries, spare, half);
  entries_sort(entries + half, spare, count - half);
  if (!is_before(&entries[half], &entries[half - 1]))
    return;
  guard_step();
  memcpy(spare, entries, half * sizeof(entry));
  for (size_t left = 0, right = half, to = 0; left < half; to++)
    entries[to] = right < count && is_before(&entries[right], &spare[left]) ? entries[right++]
                                                                            : spare[left++];
}

// ---- Asking ----

static void note_controls(entry *made, const controls *of, bool is_onset) {
  symbol cps = SYMBOL("cps");
  for (const control *each = of->entries; each < of->entries + of->count; each++) {
    made->is_stateful |= has_kind(each->value, KIND_STATEFUL);
    if (each->key == cps && is_onset)
      made->cps = &each->value;
  }
}

static void count_onsets(track *v, const question *asked, size_t onsets) {
  double begin = rational_to_double(asked->asked.begin);
  if (begin >= v->window_end || begin < v->counted_at) {
    v->window_end = begin + asked->window;
    v->onsets = 0;
  } else if (begin == v->counted_at) {
    v->onsets -= v->latest_onsets;
  }
  v->counted_at = begin;
  v->latest_onsets = onsets;
  v->onsets += onsets;
  if ((double)v->onsets > asked->most_onsets)
    guard_exceed("%s", asked->too_many);
}

static void list_entries(track *v, const question *asked) {
  const query *q = v->query;
  if (q->count > v->capacity) {
    v->entries = heap_new_array(2 * (q->count + q->count / 2), sizeof(entry));
    v->capacity = q->count + q->count / 2;
    v->spare = v->entries + v->capacity;
  }
  size_t count = 0, onsets = 0;
  bool is_sorted = true, has_slot = v->name || v->members || v->progress.is_once;
  for (event *e = q->events; e < q->events + q->count; e++) {
    // In Tidal a slot's pattern is combined with its name, which cuts each part to its whole.
    if (has_slot && event_has_whole(e) && !span_intersect(&e->part, &e->whole, &e->part))
      continue;
    bool is_onset = event_has_onset(e);
    if (!is_onset && asked->wanted == WANT_ONSETS)
      continue;
    onsets += is_onset;
    entry *made = &v->entries[count++];
    *made = (entry){.at = rational_to_double(e->part.begin), .event = e, .track = v};
    if (has_slot && !has_kind(e->value, KIND_CONTROLS))
      e->value = from_controls(controls_from_map(e->value));
    if (has_kind(e->value, KIND_CONTROLS))
      note_controls(made, e->value.controls, is_onset);
    is_sorted &= count == 1 || !is_before(made, made - 1);
  }
  if (onsets)
    count_onsets(v, asked, onsets);
  if (!is_sorted)
    entries_sort(v->entries, v->spare, count);
  v->count = count;
}

typedef struct {
  track *track;
  const question *asked;
} asking;

static void refresh_state(track *v, const question *asked) {
  const controls *state =
      controls_with(NULL, asked->state, SYMBOL("_cps"), from_double(asked->cps));
  state = controls_with(NULL, state, SYMBOL("_t_pattern"), from_rational(asked->trigger));
  v->query->state = slot_version_state(v->slot_version, NULL, state);
  v->shared = asked->state;
  v->cps = asked->cps;
}

static void ask(void *data) {
  track *v = ((asking *)data)->track;
  const question *asked = ((asking *)data)->asked;
  query *q = v->query;
  guard_note(&v->slot_version->where);
  guard_attribute(v->slot_version);
  v->count = 0;
  query_reset(q);
  if (v->shared != asked->state || v->cps != asked->cps)
    refresh_state(v, asked);
  if (!v->played)
    v->played = pattern_of(v);
  q->keeps_positions = asked->positions;
  q->most_events = asked->most_events;
  q->too_many = asked->too_many;
  pattern_ask(v->played, q, &asked->asked, asked->wanted);
  if (q->count)
    list_entries(v, asked);
}

bool track_ask(track *v, const question *asked, const guard_limits *limits, failure *failed) {
  v->asking = NULL;
  size_t before = guard_now.left_behind;
  bool succeeded = guard_run(limits, ask, &(asking){v, asked}, failed);
  v->left_behind += guard_now.left_behind - before;
  if (!succeeded)
    v->shared = NULL; // a node may have been cut short while it had swapped the state
  return succeeded;
}

// ---- Failure ----

static bool fails_alone(const track *v, const member *suspect, const question *asked,
                        const guard_limits *limits, failure *failed) {
  question alone = *asked;
  rational width = rational_subtract(asked->asked.end, asked->asked.begin);
  alone.asked = (span){suspect->asked_at, rational_add(suspect->asked_at, width)};
  return !track_ask(track_new(suspect->slot_version, suspect->name, v->stream), &alone, limits,
                    failed);
}

// A limit may be reached inside a harmless slot because `all` asks too much of it, so a slot is
// blamed for that only if it also fails by itself. NULL means that `all` is at fault.
static const member *find_culprit(const track *v, const question *asked, const guard_limits *limits,
                                  failure *failed) {
  if (failed->kind == FAILURE_ERROR)
    return v->asking;
  guard_limits brief = *limits;
  brief.seconds /= 3;
  if (v->asking)
    return fails_alone(v, v->asking, asked, &brief, failed) ? v->asking : NULL;
  for (size_t i = 0; i < v->member_count; i++)
    if (fails_alone(v, &v->members[i], asked, &brief, failed))
      return &v->members[i];
  return NULL;
}

void track_blame(track *v, const question *asked, const guard_limits *limits, failure failed) {
  const member *culprit = v->members ? find_culprit(v, asked, limits, &failed) : NULL;
  slot_version *at_fault = culprit ? culprit->slot_version : v->slot_version;
  symbol name = culprit ? culprit->name : v->name;
  if (!slot_version_fail(at_fault))
    return;
  if (failed.kind == FAILURE_LIMIT)
    memo_forget(at_fault);
  int earlier = (*at_fault->failures)++;
  if (earlier == MAX_REPORTS)
    log_notice("more of the slots that were set together have failed, and are not reported");
  if (earlier >= MAX_REPORTS)
    return;
  if (!failed.place.source || (failed.kind != FAILURE_ERROR && at_fault->where.source))
    failed.place = at_fault->where;
  if (!failed.hint && name && asked->is_live)
    failed.hint = string_format("slot %s goes back to what it played before", name);
  failure_report(&failed);
}
