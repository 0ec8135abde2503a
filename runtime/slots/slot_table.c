// Editing what is set to play, with the rules by which a file replaces what it set before.
#include "runtime/slots/slot_table.h"

#include <stdlib.h>

#include "runtime/pattern/build.h"
#include "runtime/value/heap.h"

slot_table *slot_table_new(const routing *first) {
  slot_table *made = heap_new(sizeof *made);
  HEAP_PUSH(made->streams, made->stream_count, (stream){.routing = first});
  return made;
}

static slot *add_slot(slot_table *draft, slot added) {
  HEAP_PUSH(draft->slots, draft->slot_count, added);
  table_put(&draft->streams[added.stream].index, added.name, (void *)draft->slot_count);
  return &draft->slots[draft->slot_count - 1];
}

slot *slot_table_find(const slot_table *draft, int stream_number, symbol name) {
  size_t position = (size_t)table_get(&draft->streams[stream_number].index, name);
  return position ? &draft->slots[position - 1] : NULL;
}

slot_table *slot_table_copy(const slot_table *original) {
  slot_table *draft = heap_new(sizeof *draft);
  *draft = (slot_table){.chosen = original->chosen, .bare = original->bare};
  for (size_t i = 0; i < original->stream_count; i++)
    HEAP_PUSH(draft->streams, draft->stream_count, original->streams[i]);
  for (size_t i = 0; i < original->slot_count; i++)
    add_slot(draft, original->slots[i]);
  return draft;
}

static int by_stream_and_name(const void *a, const void *b) {
  const slot *left = a, *right = b;
  return left->stream != right->stream ? left->stream - right->stream
                                       : strcmp(left->name, right->name);
}

static void drop_silent(slot_table *draft) {
  size_t kept = 0;
  for (const slot *s = draft->slots; s && s < draft->slots + draft->slot_count; s++)
    if (history_playing(s->history) || s->muted.on || s->solo.on)
      draft->slots[kept++] = *s;
  draft->slot_count = kept;
}

void slot_table_finish(slot_table *draft) {
  if (draft->slot_count > MAX_SLOTS)
    drop_silent(draft);
  if (draft->slot_count > 1)
    qsort(draft->slots, draft->slot_count, sizeof(slot), by_stream_and_name);
  for (size_t i = 0; i < draft->stream_count; i++)
    draft->streams[i].index = (table){0};
}

static value unchanged(const function *self, value *arguments) {
  (void)self;
  return arguments[0];
}

// Another thread may be about to read the patterns, so they become silence rather than NULL.
bool slot_version_fail(slot_version *t) {
  static const function identity = {unchanged, 1};
  if (atomic_exchange(&t->failed, true))
    return false;
  t->plain = t->transition = pattern_silence();
  t->function = &identity;
  return true;
}

const controls *slot_version_state(const slot_version *t, arena *from, const controls *shared) {
  const rational *trigger = t->trigger;
  return trigger ? controls_with(from, shared, SYMBOL("_t_pattern"), from_rational(*trigger))
                 : shared;
}

slot_version *history_playing(const history *past) {
  for (size_t i = 0; i < past->count; i++)
    if (!past->versions[i]->failed)
      return past->versions[i]->plain || past->versions[i]->transition ? past->versions[i] : NULL;
  return NULL;
}

slot_version *stream_all(const stream *of) {
  if (of->all && of->all->failed)
    return of->former_all && !of->former_all->failed ? of->former_all : NULL;
  return of->all;
}

size_t slot_table_count_playing(const slot_table *in) {
  size_t count = 0;
  for (size_t i = 0; i < in->slot_count; i++)
    count += !in->slots[i].is_stale && history_playing(in->slots[i].history);
  return count;
}

bool slot_table_has_solo(const slot_table *in, int stream_number) {
  for (size_t i = 0; i < in->slot_count; i++)
    if (in->slots[i].stream == stream_number && in->slots[i].solo.on)
      return true;
  return false;
}

// `newest` is added in front of `past`, which may be NULL.
static const history *history_after(const history *past, slot_version *newest) {
  history *made = heap_new(sizeof *made);
  made->versions[made->count++] = newest;
  for (size_t i = 0; past && i < past->count && made->count < HISTORY_DEPTH; i++)
    if (!past->versions[i]->failed && !past->versions[i]->is_overlay)
      made->versions[made->count++] = past->versions[i];
  return made;
}

static bool is_unchanged(const slot *s, const slot_version *newest) {
  const slot_version *playing = s->before ? s->before->versions[0] : NULL;
  return playing && !playing->failed && playing->owner == newest->owner &&
         playing->identity == newest->identity;
}

static void set_slot(slot_table *draft, const edit *change) {
  slot *s = slot_table_find(draft, change->stream, change->name);
  if (!s)
    s = add_slot(draft, (slot){.stream = change->stream, .name = change->name});
  s->is_stale = false;
  if (is_unchanged(s, change->slot_version))
    s->history = s->before;
  else
    s->history = history_after(change->slot_version->is_overlay ? s->history : slot_past(s),
                               change->slot_version);
}

static void silence_slot(slot *s, symbol owner) {
  const slot_version *newest = s->history->versions[0];
  if (newest->plain || newest->transition)
    s->history =
        history_after(s->history, heap_copy(&(slot_version){.owner = owner}, sizeof(slot_version)));
}

static void forget_past(slot *s) {
  slot_version *playing = history_playing(s->history);
  s->history = history_after(NULL, playing ? playing : heap_new(sizeof(slot_version)));
}

static void release_flag(flag *held, symbol owner) {
  if (held->owner == owner)
    *held = (flag){0};
}

static void edit_slot(slot *s, const edit *change) {
  switch (change->kind) {
  case EDIT_SILENCE:
    silence_slot(s, change->owner);
    break;
  case EDIT_MUTE:
  case EDIT_UNMUTE:
    s->muted = (flag){change->kind == EDIT_MUTE, change->owner};
    break;
  case EDIT_SOLO:
  case EDIT_UNSOLO:
    s->solo = (flag){change->kind == EDIT_SOLO, change->owner};
    break;
  case EDIT_FORGET:
    forget_past(s);
    break;
  default:
    break;
  }
}

// On a first load, a slot does not exist until the file sets it.
static bool is_open_to(const slot *s, const edit *change) {
  if (!change->owner)
    return true;
  return !s->is_stale && (change->name || s->history->versions[0]->owner == change->owner);
}

static void edit_slots(slot_table *draft, const edit *change) {
  if (change->name && change->stream != EVERY_STREAM) {
    slot *s = slot_table_find(draft, change->stream, change->name);
    if (s && is_open_to(s, change))
      edit_slot(s, change);
    return;
  }
  for (slot *s = draft->slots; s && s < draft->slots + draft->slot_count; s++) {
    guard_step();
    if ((change->stream == EVERY_STREAM || change->stream == s->stream) &&
        (!change->name || change->name == s->name) && is_open_to(s, change))
      edit_slot(s, change);
  }
}

static void release(slot_table *draft, symbol owner) {
  for (size_t i = 0; i < draft->slot_count; i++) {
    slot *s = &draft->slots[i];
    const slot_version *playing = history_playing(s->history);
    s->before = playing ? s->history : NULL;
    s->is_stale = s->history->versions[0]->owner == owner || (playing && playing->owner == owner);
    release_flag(&s->muted, owner);
    release_flag(&s->solo, owner);
  }
  for (size_t i = 0; i < draft->stream_count; i++) {
    stream *each = &draft->streams[i];
    each->former_all = stream_all(each);
    if (each->all && each->all->owner == owner)
      each->all = NULL;
    if (each->nudge_owner == owner)
      each->nudge = 0;
  }
}

static void sweep(slot_table *draft, symbol owner) {
  for (size_t i = 0; i < draft->slot_count; i++) {
    slot *s = &draft->slots[i];
    if (s->is_stale)
      silence_slot(s, owner);
    s->is_stale = false;
    s->before = NULL;
  }
}

static void edit_stream(stream *edited, const edit *change) {
  if (change->kind == EDIT_ALL) {
    if (!change->owner)
      edited->former_all = stream_all(edited);
    edited->all = change->slot_version;
  } else if (change->kind == EDIT_NUDGE) {
    edited->nudge = change->nudge;
    edited->nudge_owner = change->owner;
  } else {
    edited->routing = change->routing;
  }
}

void slot_table_edit(slot_table *draft, const edit *change) {
  switch (change->kind) {
  case EDIT_SET:
    set_slot(draft, change);
    break;
  case EDIT_ROUTE:
  case EDIT_ALL:
  case EDIT_NUDGE:
    if (change->stream == (int)draft->stream_count)
      HEAP_PUSH(draft->streams, draft->stream_count, (stream){0});
    for (int i = 0; i < (int)draft->stream_count; i++)
      if (change->stream == i || change->stream == EVERY_STREAM)
        edit_stream(&draft->streams[i], change);
    break;
  case EDIT_CHOOSE:
    draft->chosen = change->stream;
    break;
  case EDIT_BARE:
    draft->bare = change->slot_version;
    break;
  case EDIT_RELEASE:
    release(draft, change->owner);
    break;
  case EDIT_SWEEP:
    sweep(draft, change->owner);
    break;
  default:
    edit_slots(draft, change);
  }
}
