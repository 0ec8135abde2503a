// A change is what one statement, or one load of a file, does to the stage. It is worked out on a
// draft, and handed over at one instant or not at all.
#include "runtime/scheduler/draft.h"

#include <math.h>

#include "runtime/base/hash.h"
#include "runtime/scheduler/change.h"
#include "runtime/value/heap.h"

static _Thread_local sequencer *current;

void sequencer_begin(sequencer *s, symbol owner) {
  static const record none;
  change *c = s->change = heap_new(sizeof *c);
  const record *earlier = owner ? table_get(&s->files, owner) : NULL;
  *c = (change){.owner = owner, .earlier = earlier ? earlier : &none};
  c->last_single = &c->cues.singles;
  c->failures = heap_new(sizeof *c->failures);
  current = s;
  if (owner)
    change_edit(s, (edit){EDIT_RELEASE});
}

void sequencer_set_origin(sequencer *s, uint64_t fingerprint, place where) {
  s->change->identity = fingerprint;
  s->change->where = where;
}

sequencer *sequencer_current(void) {
  if (!current)
    guard_fail("this can be done only by a statement, not inside a pattern");
  return current;
}

// ---- Editing ----

slot_table *draft_of(sequencer *s) {
  change *c = s->change;
  if (!c->draft) {
    c->base = sequencer_slot_table(s);
    c->draft = slot_table_copy(c->base);
  }
  return c->draft;
}

int draft_stream(sequencer *s, int stream_number) {
  if (stream_number == CHOSEN_STREAM)
    return draft_of(s)->chosen;
  if (stream_number < 0 || stream_number >= (int)draft_of(s)->stream_count)
    guard_fail("this stream was never started");
  return stream_number;
}

void change_edit(sequencer *s, edit made) {
  if (made.kind == EDIT_NUDGE && !(fabs(made.nudge) <= SEQUENCER_MAX_NUDGE))
    guard_fail("`nudgeAll` takes seconds, up to %d either way", SEQUENCER_MAX_NUDGE);
  made.owner = s->change->owner;
  made.stream = made.kind == EDIT_ROUTE ? made.stream : draft_stream(s, made.stream);
  HEAP_PUSH(s->change->edits, s->change->edit_count, made);
  slot_table *draft = draft_of(s);
  slot_table_edit(draft, &made);
  if (!s->settings.live || made.kind != EDIT_SET || draft->slot_count <= MAX_SLOTS)
    return;
  guard_poll(0);
  if (slot_table_count_playing(draft) > MAX_SLOTS)
    guard_exceed("no more than %d slots can play at once", MAX_SLOTS);
}

// ---- Telling new actions from old ----

// Identities are kept in tables of pointers.
static void *as_key(uint64_t identity) { return (void *)(uintptr_t)(identity | 1); }

bool draft_next_action(change *c) {
  if (!c->owner)
    return true;
  c->identity = hash_number(HASH_START, c->identity);
  size_t *repeats = table_get(&c->record.actions, as_key(c->identity));
  if (repeats)
    c->identity = hash_number(c->identity, ++*repeats);
  table_put(&c->record.actions, as_key(c->identity), heap_new(sizeof *repeats));
  return !table_get(&c->earlier->actions, as_key(c->identity));
}

bool draft_note_setting(change *c, symbol key) {
  if (!c->owner)
    return true;
  table_put(&c->record.settings, key, as_key(c->identity));
  return table_get(&c->earlier->settings, key) != as_key(c->identity);
}

// ---- Handing over ----

static const controls *settings_of(const change *c) {
  if (c->state.count == 0)
    return NULL;
  controls *made = controls_new(NULL, c->state.capacity);
  for (size_t i = 0; i < c->state.capacity; i++)
    if (c->state.entries[i].value)
      made->entries[made->count++] =
          (control){c->state.entries[i].key, *(value *)c->state.entries[i].value};
  return made;
}

static void open_streams(sequencer *s, const change *c) {
  const routing *first = c->draft->streams[0].routing;
  if (first->ordinal == 0 && !s->is_default_open && (c->draft->slot_count || c->cues.singles)) {
    s->is_default_open = true;
    s->opener.open(s->opener.data, first);
  }
  for (size_t i = 0; i < c->opened_count; i++)
    s->opener.open(s->opener.data, c->opened[i]);
}

static void redo(sequencer *s, change *c) {
  c->base = sequencer_slot_table(s);
  c->draft = slot_table_copy(c->base);
  for (size_t i = 0; i < c->edit_count; i++)
    slot_table_edit(c->draft, &c->edits[i]);
  slot_table_finish(c->draft);
}

static void hand_over(void *data) {
  sequencer *s = data;
  change *c = s->change;
  if (c->owner)
    change_edit(s, (edit){EDIT_SWEEP});
  slot_table_finish(draft_of(s));
  const controls *settings = settings_of(c);
  if (s->settings.live)
    sequencer_preflight(s, c->draft, settings, &c->cues);
  for (size_t i = 0; i < c->edit_count; i++) // once handed over, a take is not written to again
    if (c->edits[i].slot_version)
      c->edits[i].slot_version->is_rehearsed = true;
  if (s->opener.open)
    open_streams(s, c);
  while (!sequencer_publish(s, c->base, c->draft, settings, &c->cues))
    redo(s, c);
  c->opened_count = 0;
  if (c->owner)
    table_put(&s->files, c->owner, heap_copy(&c->record, sizeof c->record));
  if (c->turns_link && s->link.turn)
    s->link.turn(s->link.data, c->link_on);
}

void sequencer_commit(sequencer *s) {
  const change *c = s->change;
  current = NULL;
  failure failed;
  bool does_something =
      c->draft || c->cues.cps > 0 || c->cues.jumps || c->state.count || c->turns_link;
  // With no limits of its own, so that what remains of the statement's cannot cut it in half.
  if (does_something && !guard_run(&(guard_limits){0}, hand_over, s, &failed))
    failure_report(&failed);
  sequencer_abandon(s);
}

void sequencer_abandon(sequencer *s) {
  for (size_t i = 0; s->change && i < s->change->opened_count; i++)
    routing_close(s->change->opened[i]);
  s->change = NULL;
  current = NULL;
}
