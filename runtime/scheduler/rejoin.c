// Putting together again the parts of an event that the grid has cut.
#include "runtime/scheduler/rejoin.h"

#include "runtime/base/hash.h"
#include "runtime/pattern/node.h"
#include "runtime/value/heap.h"
#include "runtime/value/table.h"

typedef struct open_event {
  struct open_event *later;     // in the order of output
  struct open_event *next_open; // with the same whole
  const char *slot;
  event event;
  value unresolved;
  uint64_t open_after; // the slice at whose end it was last cut, or 0
} open_event;

// Equal events come in the same order in every slice, so the first in a queue is the right one.
typedef struct {
  open_event *first, **last;
} queue;

struct rejoiner {
  sequencer_visitor *visit;
  void *data;
  open_event *oldest, **newest;
  span slice;
  uint64_t slice_number;
  table open, opening; // queues by whole: of those cut before this slice, and at its end
};

rejoiner *rejoiner_new(sequencer_visitor *visit, void *data) {
  rejoiner *r = heap_new(sizeof *r);
  *r = (rejoiner){.visit = visit, .data = data, .newest = &r->oldest, .slice_number = 1};
  return r;
}

static void pass_on(rejoiner *r) {
  while (r->oldest && r->oldest->open_after != r->slice_number) {
    open_event *done = r->oldest;
    r->oldest = done->later;
    done->later = NULL;
    r->visit(r->data, done->slot, &done->event);
  }
  if (!r->oldest)
    r->newest = &r->oldest;
}

void rejoiner_begin_slice(rejoiner *r, span slice) {
  pass_on(r);
  r->slice = slice;
  r->slice_number++;
  r->open = r->opening;
  r->opening = (table){0};
}

void rejoiner_finish(rejoiner *r) {
  r->slice_number++;
  pass_on(r);
}

static const void *key_of(const event *e) {
  uint64_t hash = HASH_START;
  if (event_has_whole(e)) {
    hash = hash_number(hash, (uint64_t)from_double(rational_to_double(e->whole.begin)).integer);
    hash = hash_number(hash, (uint64_t)from_double(rational_to_double(e->whole.end)).integer);
  }
  return (const void *)(uintptr_t)(hash | 1);
}

typedef struct {
  value a, b;
  bool equal;
} comparison;

static void compare(void *data) {
  comparison *job = data;
  job->equal = value_equal(job->a, job->b);
}

static bool are_alike(value a, value b);

static bool controls_are_alike(const controls *a, const controls *b) {
  for (uint32_t i = 0; a->count == b->count && i < a->count; i++) {
    const value *other = controls_find(b, a->entries[i].key);
    if (!other || !are_alike(a->entries[i].value, *other))
      return false;
  }
  return a->count == b->count;
}

// Functions are created again for every slice, and cannot be compared.
static bool are_alike(value a, value b) {
  if (value_identical(a, b) || kind_of(a) != kind_of(b))
    return value_identical(a, b);
  if (has_kind(a, KIND_CONTROLS))
    return controls_are_alike(a.controls, b.controls);
  if (has_kind(a, KIND_STATEFUL) || has_kind(a, KIND_FUNCTION) || has_kind(a, KIND_PATTERN))
    return true;
  comparison job = {a, b, false};
  return guard_run(&(guard_limits){.seconds = 1}, compare, &job, &(failure){0}) && job.equal;
}

static bool continues(const open_event *cut, const char *slot, const event *e, value unresolved) {
  const event *first = &cut->event;
  bool same_whole = event_has_whole(e) ? event_has_whole(first) &&
                                             rational_equal(first->whole.begin, e->whole.begin) &&
                                             rational_equal(first->whole.end, e->whole.end)
                                       : !event_has_whole(first);
  bool same_slot = slot && cut->slot ? strcmp(slot, cut->slot) == 0 : slot == cut->slot;
  return same_whole && same_slot && are_alike(cut->unresolved, unresolved);
}

static open_event *take_open(rejoiner *r, const char *slot, const event *e, value unresolved) {
  if (event_has_onset(e) || !rational_equal(e->part.begin, r->slice.begin))
    return NULL;
  queue *same = table_get(&r->open, key_of(e));
  for (open_event **link = same ? &same->first : NULL; link && *link; link = &(*link)->next_open) {
    open_event *cut = *link;
    if (continues(cut, slot, e, unresolved)) {
      *link = cut->next_open;
      return cut;
    }
  }
  return NULL;
}

static void keep_open(rejoiner *r, open_event *cut) {
  const void *key = key_of(&cut->event);
  queue *same = table_get(&r->opening, key);
  if (!same) {
    same = heap_new(sizeof *same);
    same->last = &same->first;
    table_put(&r->opening, key, same);
  }
  cut->open_after = r->slice_number;
  cut->next_open = NULL;
  *same->last = cut;
  same->last = &cut->next_open;
}

void rejoiner_add(rejoiner *r, const char *slot, const event *e, value unresolved, bool is_wanted) {
  open_event *joined = take_open(r, slot, e, unresolved);
  if (!joined && !is_wanted)
    return;
  if (!joined) {
    joined = heap_new(sizeof *joined);
    *joined = (open_event){.slot = slot, .event = *e, .unresolved = value_keep(unresolved)};
    joined->event.value =
        value_identical(e->value, unresolved) ? joined->unresolved : value_keep(e->value);
    joined->event.positions = e->positions ? positions_keep(e->positions) : NULL;
    *r->newest = joined;
    r->newest = &joined->later;
  }
  joined->event.part.end = e->part.end;
  if (rational_equal(e->part.end, r->slice.end) &&
      !(event_has_whole(e) && rational_equal(e->part.end, e->whole.end)))
    keep_open(r, joined);
}
