// Querying a slot version for a slice, sorting its events, and finding the cause of a failure.
#include "runtime/scheduler/track.h"

#include <math.h>

#include "runtime/pattern/node.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"
#include "runtime/value/memo.h"

// Of the slots that one statement or one save sets, no more than the usual sixteen are reported.
enum { MAX_REPORTS = 16 };

track *track_new(slot_version *played, symbol name, int stream_number) {
  track *t = heap_new(sizeof *t);
  *t = (track){.version = played, .name = name, .stream = stream_number, .window_end = -INFINITY};
  t->query = query_new();
  return t;
}

// ---- The stack that `all` is applied to ----

typedef struct {
  pattern base;
  track *track;
} member_stack;

static void ask_members(const pattern *self, query *q, const span *asked, want wanted) {
  track *t = ((const member_stack *)self)->track;
  const controls *state = q->state;
  for (member *each = t->members; each < t->members + t->member_count; each++) {
    size_t first = q->count;
    each->asked_at = asked->begin;
    t->asking = each;
    guard_note(&each->version->where);
    q->state = slot_version_state(each->version, &q->arena, state);
    pattern_ask(slot_version_pattern(each->version), q, asked, wanted);
    value label = from_text(heap_copy(&(text){strlen(each->name), each->name}, sizeof(text)));
    for (size_t i = first; i < q->count; i++)
      q->events[i].value = from_controls(
          controls_with(&q->arena, to_controls(q->events[i].value), SYMBOL("_id_"), label));
  }
  q->state = state;
  t->asking = NULL;
  guard_note(&t->version->where);
}

const char *track_slot_of(track *t, event *e) {
  const value *label = t->members ? controls_find(e->value.controls, SYMBOL("_id_")) : NULL;
  if (!label || !has_kind(*label, KIND_TEXT))
    return t->name;
  e->value = from_controls(controls_without(&t->query->arena, e->value.controls, SYMBOL("_id_")));
  return label->text->bytes;
}

static const pattern *pattern_of(track *t) {
  if (!t->members)
    return slot_version_pattern(t->version);
  member_stack *stack = node_new(sizeof *stack, ask_members);
  stack->track = t;
  return to_pattern(apply1(from_function(t->version->function), from_pattern(&stack->base)));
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

// ---- Querying ----

static void note_controls(entry *made, const controls *of, bool is_onset) {
  symbol cps = SYMBOL("cps");
  for (const control *each = of->entries; each < of->entries + of->count; each++) {
    made->is_stateful |= has_kind(each->value, KIND_STATEFUL);
    if (each->key == cps && is_onset)
      made->cps = &each->value;
  }
}

static void count_onsets(track *t, const slice_request *asked, size_t onsets) {
  double begin = rational_to_double(asked->asked.begin);
  if (begin >= t->window_end || begin < t->counted_at) {
    t->window_end = begin + asked->window;
    t->onsets = 0;
  } else if (begin == t->counted_at) {
    t->onsets -= t->latest_onsets;
  }
  t->counted_at = begin;
  t->latest_onsets = onsets;
  t->onsets += onsets;
  if ((double)t->onsets > asked->max_onsets)
    guard_exceed("%s", asked->too_many);
}

static void list_entries(track *t, const slice_request *asked) {
  const query *q = t->query;
  if (q->count > t->capacity) {
    t->entries = heap_new_array(2 * (q->count + q->count / 2), sizeof(entry));
    t->capacity = q->count + q->count / 2;
    t->spare = t->entries + t->capacity;
  }
  size_t count = 0, onsets = 0;
  bool is_sorted = true, has_slot = t->name || t->members || t->progress.is_once;
  for (event *e = q->events; e < q->events + q->count; e++) {
    // In Tidal a slot's pattern is combined with its name, which cuts each part to its whole.
    if (has_slot && event_has_whole(e) && !span_intersect(&e->part, &e->whole, &e->part))
      continue;
    bool is_onset = event_has_onset(e);
    if (!is_onset && asked->wanted == WANT_ONSETS)
      continue;
    onsets += is_onset;
    entry *made = &t->entries[count++];
    *made = (entry){.at = rational_to_double(e->part.begin), .event = e, .track = t};
    if (has_slot && !has_kind(e->value, KIND_CONTROLS))
      e->value = from_controls(controls_from_map(e->value));
    if (has_kind(e->value, KIND_CONTROLS))
      note_controls(made, e->value.controls, is_onset);
    is_sorted &= count == 1 || !is_before(made, made - 1);
  }
  if (onsets)
    count_onsets(t, asked, onsets);
  if (!is_sorted)
    entries_sort(t->entries, t->spare, count);
  t->count = count;
}

typedef struct {
  track *track;
  const slice_request *asked;
} asking;

static void refresh_state(track *t, const slice_request *asked) {
  const controls *state =
      controls_with(NULL, asked->state, SYMBOL("_cps"), from_double(asked->cps));
  state = controls_with(NULL, state, SYMBOL("_t_pattern"), from_rational(asked->trigger));
  t->query->state = slot_version_state(t->version, NULL, state);
  t->shared = asked->state;
  t->cps = asked->cps;
}

static void ask(void *data) {
  track *t = ((asking *)data)->track;
  const slice_request *asked = ((asking *)data)->asked;
  query *q = t->query;
  guard_note(&t->version->where);
  guard_attribute(t->version);
  t->count = 0;
  query_reset(q);
  if (t->shared != asked->state || t->cps != asked->cps)
    refresh_state(t, asked);
  if (!t->played)
    t->played = pattern_of(t);
  q->keeps_positions = asked->positions;
  q->max_events = asked->max_events;
  q->too_many = asked->too_many;
  pattern_ask(t->played, q, &asked->asked, asked->wanted);
  if (q->count)
    list_entries(t, asked);
}

bool track_ask(track *t, const slice_request *asked, const guard_limits *limits, failure *failed) {
  t->asking = NULL;
  size_t before = guard_now.retained_bytes;
  bool succeeded = guard_run(limits, ask, &(asking){t, asked}, failed);
  t->retained_bytes += guard_now.retained_bytes - before;
  if (!succeeded)
    t->shared = NULL; // a node may have been stopped while it had swapped the state
  return succeeded;
}

// ---- Failure ----

static bool fails_alone(const track *t, const member *suspect, const slice_request *asked,
                        const guard_limits *limits, failure *failed) {
  slice_request alone = *asked;
  rational width = rational_subtract(asked->asked.end, asked->asked.begin);
  alone.asked = (span){suspect->asked_at, rational_add(suspect->asked_at, width)};
  return !track_ask(track_new(suspect->version, suspect->name, t->stream), &alone, limits, failed);
}

// A limit may be reached inside a harmless slot because `all` asks too much of it, so a slot is
// held responsible only if it also fails by itself. NULL means that `all` is at fault.
static const member *find_failed_member(const track *t, const slice_request *asked,
                                        const guard_limits *limits, failure *failed) {
  if (failed->kind == FAILURE_ERROR)
    return t->asking;
  guard_limits brief = *limits;
  brief.seconds /= 3;
  if (t->asking)
    return fails_alone(t, t->asking, asked, &brief, failed) ? t->asking : NULL;
  for (size_t i = 0; i < t->member_count; i++)
    if (fails_alone(t, &t->members[i], asked, &brief, failed))
      return &t->members[i];
  return NULL;
}

void track_fail(track *t, const slice_request *asked, const guard_limits *limits, failure failed) {
  const member *cause = t->members ? find_failed_member(t, asked, limits, &failed) : NULL;
  slot_version *at_fault = cause ? cause->version : t->version;
  symbol name = cause ? cause->name : t->name;
  if (!slot_version_fail(at_fault))
    return;
  if (failed.kind == FAILURE_LIMIT)
    memo_forget(at_fault);
  if (!failed.place.source || (failed.kind != FAILURE_ERROR && at_fault->where.source))
    failed.place = at_fault->where;
  at_fault->failure = heap_copy(&failed, sizeof failed);
  int earlier = (*at_fault->failures)++;
  if (earlier == MAX_REPORTS)
    log_notice("more of the slots that were set together have failed, and are not reported");
  if (earlier >= MAX_REPORTS)
    return;
  if (!failed.hint && name && asked->is_live)
    failed.hint = string_format("slot %s goes back to what it played before", name);
  failure_report(&failed);
}

// ---- A track's place on the timeline ----

void track_seek(track *t, double cycle) {
  progress *p = &t->progress;
  p->from = cycle;
  p->slice = (int64_t)floor((cycle - p->start + p->origin) * SLICES_PER_CYCLE);
  p->is_placed = true;
  p->is_asked = p->is_deferred = false;
}

bool track_is_over(const track *t) {
  const progress *p = &t->progress;
  return p->is_once && !track_has_entry(t) &&
         (double)(p->slice + p->is_asked) >= (p->origin + 1) * SLICES_PER_CYCLE;
}

// ---- Lists of tracks ----

static void add_track(track_list *made, const table *old, slot_version *played, symbol name,
                      int stream_number) {
  track *kept = table_get(old, played);
  HEAP_PUSH(made->tracks, made->count, kept ? kept : track_new(played, name, stream_number));
}

static bool has_members(const track *t, const member *members, size_t count) {
  for (size_t i = 0; count == t->member_count && i < count; i++)
    if (t->members[i].version != members[i].version)
      return false;
  return count == t->member_count;
}

static void add_all_track(track_list *made, const table *old, slot_version *all, int stream_number,
                          member *members, size_t count) {
  track *t = table_get(old, all);
  if (!t || !has_members(t, members, count)) {
    t = track_new(all, NULL, stream_number);
    t->members = members;
    t->member_count = count;
  }
  HEAP_PUSH(made->tracks, made->count, t);
}

static void add_stream_tracks(track_list *made, const slot_table *in, int number,
                              const table *old) {
  slot_version *all = stream_all(&in->streams[number]);
  member *members = all ? heap_new_array(in->slot_count + 1, sizeof(member)) : NULL;
  size_t count = 0;
  bool has_solo = slot_table_has_solo(in, number);
  for (size_t i = 0; i < in->slot_count; i++) {
    const slot *s = &in->slots[i];
    bool is_audible = s->stream == number && slot_is_audible(s, has_solo);
    slot_version *playing = is_audible ? history_playing(s->history) : NULL;
    if (playing && all)
      members[count++] = (member){s->name, playing, rational_whole(0)};
    else if (playing)
      add_track(made, old, playing, s->name, number);
  }
  if (all)
    add_all_track(made, old, all, number, members, count);
}

track_list track_list_of(const slot_table *in, track_list old, bool with_bare) {
  table by_version = {0};
  for (size_t i = 0; i < old.count; i++)
    table_put(&by_version, old.tracks[i]->version, old.tracks[i]);
  track_list made = {0};
  for (size_t i = 0; i < in->stream_count; i++)
    add_stream_tracks(&made, in, (int)i, &by_version);
  if (with_bare && in->bare && !in->bare->failed)
    add_track(&made, &by_version, in->bare, NULL, 0);
  return made;
}
