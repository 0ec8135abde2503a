// A change is what one statement, or one load of a file, does to the sequencer. Its actions edit a
// draft of the slot table, which is then published at one instant or abandoned.
//
// Each action of a file has an identity, made from the statement's fingerprint. On a reload, an
// action whose identity was also in the last load is unchanged: a one-off action does not fire
// again, and a pattern keeps its state.
#include "runtime/scheduler/change.h"

#include <math.h>

#include "runtime/base/hash.h"
#include "runtime/pattern/build.h"
#include "runtime/pattern/node.h"
#include "runtime/scheduler/preflight.h"
#include "runtime/value/heap.h"

// What one load of a file did, so that the next load does not do it again.
typedef struct {
  table actions;  // the identities of all its actions
  table settings; // for the tempo and each key of the state, the identity of the last to set it
} load_record;

typedef struct {
  symbol owner;
  const load_record *earlier;
  load_record record;
  uint64_t identity; // of the latest action
  place where;
  int streams_started;

  const slot_table *base;
  slot_table *draft;
  edit *edits; // kept, to be made again if another thread publishes first
  size_t edit_count;
  pending_change pending;
  double stated_cps; // of its last `setcps`, even if that is unchanged and does not fire; or 0
  once_request **last_once;
  size_t once_count, new_keys;
  atomic_int *failures;
  table state; // the values that it sets
  bool turns_link, link_on;
  const routing **opened;
  size_t opened_count;
} change;

typedef struct editor {
  change *change; // the one that is being made, or NULL
  table files;    // each file's load_record
  uint64_t once_seed;
  bool is_default_open;
} editor;

// An IO action is called with no argument that could carry this.
static _Thread_local sequencer *current;

editor *editor_new(void) { return heap_new(sizeof(editor)); }

static change *change_of(const sequencer *s) { return sequencer_editor(s)->change; }

void sequencer_begin(sequencer *s, symbol owner) {
  static const load_record none;
  change *c = sequencer_editor(s)->change = heap_new(sizeof *c);
  const load_record *earlier = owner ? table_get(&sequencer_editor(s)->files, owner) : NULL;
  *c = (change){.owner = owner, .earlier = earlier ? earlier : &none};
  c->last_once = &c->pending.onces;
  c->failures = heap_new(sizeof *c->failures);
  current = s;
  if (owner)
    change_edit(s, (edit){EDIT_RELEASE});
}

void sequencer_set_origin(sequencer *s, uint64_t fingerprint, place where) {
  change_of(s)->identity = fingerprint;
  change_of(s)->where = where;
}

sequencer *sequencer_current(void) {
  if (!current)
    guard_fail("this can be done only by a statement, not inside a pattern");
  return current;
}

// ---- Editing ----

// The table that is being edited. It is copied from the sequencer's when it is first needed.
static slot_table *draft_of(sequencer *s) {
  change *c = change_of(s);
  if (!c->draft) {
    c->base = sequencer_slot_table(s);
    c->draft = slot_table_copy(c->base);
  }
  return c->draft;
}

// The stream that a number, or CHOSEN_STREAM, stands for. It fails the guard if there is none.
static int draft_stream(sequencer *s, int stream_number) {
  if (stream_number == CHOSEN_STREAM)
    return draft_of(s)->chosen;
  if (stream_number < 0 || stream_number >= (int)draft_of(s)->stream_count)
    guard_fail("this stream was never started");
  return stream_number;
}

void change_edit(sequencer *s, edit made) {
  if (made.kind == EDIT_NUDGE && !(fabs(made.nudge) <= SEQUENCER_MAX_NUDGE))
    guard_fail("`nudgeAll` takes seconds, up to %d either way", SEQUENCER_MAX_NUDGE);
  made.owner = change_of(s)->owner;
  made.stream = made.kind == EDIT_ROUTE ? made.stream : draft_stream(s, made.stream);
  HEAP_PUSH(change_of(s)->edits, change_of(s)->edit_count, made);
  slot_table *draft = draft_of(s);
  slot_table_edit(draft, &made);
  if (!sequencer_is_live(s) || made.kind != EDIT_SET || draft->slot_count <= MAX_SLOTS)
    return;
  guard_poll(0);
  if (slot_table_count_playing(draft) > MAX_SLOTS)
    guard_exceed("no more than %d slots can play at once", MAX_SLOTS);
}

// ---- Finding which actions are new ----

// Identities are kept in tables of pointers.
static void *as_key(uint64_t identity) { return (void *)(uintptr_t)(identity | 1); }

// Gives the next action an identity that differs from those of equal actions in the same file.
// False if the file's last load had the same action.
static bool next_action_is_new(change *c) {
  if (!c->owner)
    return true;
  c->identity = hash_number(HASH_START, c->identity);
  size_t *repeats = table_get(&c->record.actions, as_key(c->identity));
  if (repeats)
    c->identity = hash_number(c->identity, ++*repeats);
  table_put(&c->record.actions, as_key(c->identity), heap_new(sizeof *repeats));
  return !table_get(&c->earlier->actions, as_key(c->identity));
}

// In a file, the last action that sets a key wins. False if that is the action that won in the last
// load, so that the key is not set again.
static bool setting_is_new(change *c, symbol key) {
  if (!c->owner)
    return true;
  table_put(&c->record.settings, key, as_key(c->identity));
  return table_get(&c->earlier->settings, key) != as_key(c->identity);
}

// ---- Publishing ----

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
  if (first->ordinal == 0 && !sequencer_editor(s)->is_default_open &&
      (c->draft->slot_count || c->pending.onces)) {
    sequencer_editor(s)->is_default_open = true;
    sequencer_notify_stream_start(s, first);
  }
  for (size_t i = 0; i < c->opened_count; i++)
    sequencer_notify_stream_start(s, c->opened[i]);
}

static void redo(sequencer *s, change *c) {
  c->base = sequencer_slot_table(s);
  c->draft = slot_table_copy(c->base);
  for (size_t i = 0; i < c->edit_count; i++)
    slot_table_edit(c->draft, &c->edits[i]);
  slot_table_finish(c->draft);
}

// The tempo that the `cps` controls of a table's audible patterns set, or 0.
static double cps_of_patterns(const slot_table *in) {
  track_list audible = track_list_of(in, (track_list){0}, false);
  double fastest = 0;
  for (size_t i = 0; i < audible.count; i++) {
    const track *t = audible.tracks[i];
    fastest = fmax(fastest, t->version->cps);
    for (size_t k = 0; k < t->member_count; k++)
      fastest = fmax(fastest, t->members[k].version->cps);
  }
  return fastest;
}

// A tempo that a pattern has set with `cps` outlasts that pattern. But if it was a file's pattern,
// and no pattern sets the tempo after a reload, the file's own tempo comes back.
static void correct_tempo(sequencer *s, change *c) {
  tempo_source latest = sequencer_tempo_source(s);
  if (!latest.version)
    return;
  double patterned = cps_of_patterns(c->draft);
  if (patterned == 0 && c->owner && latest.version->owner == c->owner) {
    c->pending.cps = c->stated_cps > 0 ? c->stated_cps : latest.commanded;
    c->pending.is_urgent = true;
  } else if (c->pending.cps == 0 && cps_of_patterns(c->base) != patterned &&
             patterned > CORRECTION_RATIO * sequencer_cps(s)) {
    c->pending.cps = patterned;
  }
}

static void publish_change(void *data) {
  sequencer *s = data;
  change *c = change_of(s);
  if (c->owner)
    change_edit(s, (edit){EDIT_SWEEP});
  slot_table_finish(draft_of(s));
  const controls *settings = settings_of(c);
  if (sequencer_is_live(s)) {
    preflight_run(s, c->draft, settings, &c->pending);
    correct_tempo(s, c);
  }
  for (size_t i = 0; i < c->edit_count; i++) // a published version is not written to again
    if (c->edits[i].slot_version)
      c->edits[i].slot_version->has_preflight = true;
  open_streams(s, c);
  while (!sequencer_publish(s, c->base, c->draft, settings, &c->pending))
    redo(s, c);
  c->opened_count = 0;
  if (c->owner)
    table_put(&sequencer_editor(s)->files, c->owner, heap_copy(&c->record, sizeof c->record));
  if (c->turns_link)
    sequencer_switch_link(s, c->link_on);
}

void sequencer_commit(sequencer *s) {
  const change *c = change_of(s);
  current = NULL;
  failure failed;
  bool does_something =
      c->draft || c->pending.cps > 0 || c->pending.jumps || c->state.count || c->turns_link;
  // With no limits of its own, so that the statement's limits cannot stop it halfway.
  if (does_something && !guard_run(&(guard_limits){0}, publish_change, s, &failed))
    failure_report(&failed);
  sequencer_abandon(s);
}

void sequencer_abandon(sequencer *s) {
  for (size_t i = 0; change_of(s) && i < change_of(s)->opened_count; i++)
    routing_close(change_of(s)->opened[i]);
  sequencer_editor(s)->change = NULL;
  current = NULL;
}

// A stream's sockets and threads last until the end, so a loop must not start them without limit.
enum { MAX_STREAMS = 64 };

// `once` picks among as many cycles as Tidal's does.
enum { RANDOM_CYCLES = 8193 };

// The version for the latest action. `d1 silence` needs no track, so the scheduler can sleep.
static slot_version *new_version(const change *c, const pattern *plain) {
  slot_version *made = heap_new(sizeof *made);
  made->plain = plain == pattern_silence() ? NULL : plain;
  made->where = c->where;
  made->failures = c->failures;
  made->owner = c->owner;
  made->identity = c->owner ? c->identity : 0;
  return made;
}

// ---- Slots ----

void change_set(sequencer *s, int stream_number, symbol name, const pattern *played) {
  next_action_is_new(change_of(s));
  change_edit(
      s, (edit){EDIT_SET, stream_number, name, .slot_version = new_version(change_of(s), played)});
}

void sequencer_set_bare(sequencer *s, const pattern *bare, place where) {
  slot_version *made = new_version(change_of(s), bare);
  made->plain = bare;
  made->where = where;
  change_edit(s, (edit){EDIT_BARE, .slot_version = made});
}

static value patterns_of(const pattern *newest, const history *past) {
  value list = past ? list_empty() : list_prepend(from_pattern(pattern_silence()), list_empty());
  for (size_t i = past ? past->count : 0; i-- > 0;) {
    const slot_version *each = past->versions[i];
    if (!each->failed && !each->is_overlay)
      list = list_prepend(from_pattern(each->plain ? each->plain : pattern_silence()), list);
  }
  return list_prepend(from_pattern(newest), list);
}

void change_transition(sequencer *s, int stream_number, symbol name, const pattern *played,
                       value transition, bool stays) {
  change *c = change_of(s);
  bool fires = next_action_is_new(c);
  const slot *found = slot_table_find(draft_of(s), draft_stream(s, stream_number), name);
  if (!stays && found &&
      found->is_stale) // an `all` is not applied to slots that the file no longer sets
    change_edit(s, (edit){EDIT_SET, stream_number, name, .slot_version = new_version(c, NULL)});
  const history *past = !found ? NULL : stays ? slot_past(found) : found->history;
  slot_version *made = new_version(c, played);
  if (!stays) {
    const slot_version *under = past ? history_playing(past) : NULL;
    made->is_overlay = true;
    made->plain = under ? under->plain : NULL;
    made->identity = hash_number(made->identity, under ? under->identity : 0);
    made->trigger = under ? under->trigger : NULL;
    if (under && under->owner != c->owner && !fires)
      return;
    made->owner = under ? under->owner : c->owner; // the slot keeps its owner
  }
  if (fires) {
    rational now = c->pending.jumps ? c->pending.cycle : sequencer_next_instant(s);
    made->transition =
        to_pattern(apply2(transition, from_rational(now), patterns_of(played, past)));
  }
  change_edit(s, (edit){EDIT_SET, stream_number, name, .slot_version = made});
}

static void ask_nothing(const pattern *self, query *q, const span *asked, want wanted) {
  (void)self, (void)q, (void)asked, (void)wanted;
}

// `all id` gives the slots their own tracks back.
void change_all(sequencer *s, int stream_number, value transformation) {
  next_action_is_new(change_of(s));
  slot_version *made = new_version(change_of(s), NULL);
  made->function = transformation.function;
  const pattern *probe = node_new(sizeof *probe, ask_nothing);
  bool does_nothing = to_pattern(apply1(transformation, from_pattern(probe))) == probe;
  change_edit(s, (edit){EDIT_ALL, stream_number, .slot_version = does_nothing ? NULL : made});
}

void change_hush(sequencer *s, int stream_number) {
  change_of(s)->pending.hushes |= next_action_is_new(change_of(s));
  change_edit(s, (edit){EDIT_SILENCE, stream_number});
}

// ---- Tempo and state ----

static void set_cps(change *c, double cps) {
  if (!sequencer_allows_cps(cps))
    guard_fail_at((place){0}, "`setcps (120/60/4)` is 120 beats a minute", "%s",
                  sequencer_tempo_fault(cps));
  c->stated_cps = cps;
  c->pending.cps = setting_is_new(c, SYMBOL("_cps")) ? cps : 0;
}

void change_cps(sequencer *s, double cps) {
  next_action_is_new(change_of(s));
  set_cps(change_of(s), cps);
}

void change_cycle(sequencer *s, rational cycle) {
  if (fabs(rational_to_double(cycle)) > SEQUENCER_LAST_CYCLE)
    guard_fail("the clock cannot count past cycle %.0f", SEQUENCER_LAST_CYCLE);
  if (!next_action_is_new(change_of(s)))
    return;
  change_of(s)->pending.jumps = change_of(s)->pending.is_urgent = true;
  change_of(s)->pending.cycle = cycle;
}

void change_state(sequencer *s, symbol key, value item) {
  change *c = change_of(s);
  next_action_is_new(c);
  const controls *state = sequencer_coming_state(s);
  if (!table_get(&c->state, key) && !controls_find(state, key) &&
      state->count + ++c->new_keys > MAX_STATE_KEYS)
    guard_exceed("no more than %d control names can be kept", MAX_STATE_KEYS);
  table_put(&c->state, key, setting_is_new(c, key) ? heap_copy(&item, sizeof item) : NULL);
}

void change_link(sequencer *s, bool on) {
  if (!next_action_is_new(change_of(s)))
    return;
  change_of(s)->turns_link = true;
  change_of(s)->link_on = on;
}

// ---- once ----

static int64_t random_cycle(editor *s) {
  s->once_seed = s->once_seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
  return (int64_t)((s->once_seed >> 33) % RANDOM_CYCLES);
}

static bool is_panic(const controls *values) {
  const value *sound = controls_find(values, SYMBOL("s"));
  return sound && has_kind(*sound, KIND_TEXT) && strcmp(sound->text->bytes, "superpanic") == 0;
}

// Boot files define `setcps` and `panic` with `once`, so those are recognised by their events. True
// if the pattern only sets the tempo.
static bool read_tempo_or_panic(sequencer *s, const once_request *played, bool fires) {
  track *t = track_new(played->version, NULL, played->stream);
  t->progress.is_once = true;
  slice_request asked =
      sequencer_slice_request(s, sequencer_coming_state(s), change_get_cps(s), SLICE_LENGTH);
  asked.asked = slice_span(played->cycle * SLICES_PER_CYCLE);
  asked.wanted = WANT_ONSETS;
  guard_limits limits = sequencer_slice_limits(s);
  if (!track_ask(t, &asked, &limits, &(failure){0}) || t->count == 0)
    return false;
  const entry *first = &t->entries[0];
  const event *e = first->event;
  change_of(s)->pending.is_urgent |= fires && is_panic(e->value.controls);
  double cps = 0;
  if (first->at != (double)played->cycle || !control_number(first->cps, &cps))
    return false;
  set_cps(change_of(s), cps);
  rational end = rational_whole(played->cycle + 1);
  if (t->count > 1 || e->value.controls->count > 1 || !rational_equal(e->whole.end, end))
    return false;
  asked.asked.end = end;
  return track_ask(t, &asked, &limits, &(failure){0}) && t->count == 1;
}

void change_once(sequencer *s, int stream_number, const pattern *played, bool at_random) {
  change *c = change_of(s);
  bool fires = next_action_is_new(c);
  stream_number = draft_stream(s, stream_number);
  const slot_version *all = stream_all(&draft_of(s)->streams[stream_number]);
  once_request *made = heap_new(sizeof *made);
  *made = (once_request){.version = new_version(c, NULL), .stream = stream_number};
  made->version->plain =
      all ? to_pattern(apply1(from_function(all->function), from_pattern(played))) : played;
  made->cycle = at_random && fires ? random_cycle(sequencer_editor(s)) : 0;
  if (!read_tempo_or_panic(s, made, fires) && fires) {
    if (sequencer_is_live(s) && ++c->once_count > MAX_SLOTS)
      guard_exceed(TOO_MANY_ONCES_FORMAT, MAX_SLOTS);
    *c->last_once = made;
    c->last_once = &made->next;
  }
}

// ---- Streams ----

// The stream that stood at this place in the file on its last load, or -1.
static int previous_stream(sequencer *s) {
  const slot_table *draft = draft_of(s);
  for (size_t i = 0; change_of(s)->owner && i < draft->stream_count; i++) {
    const routing *each = draft->streams[i].routing;
    if (each->owner == change_of(s)->owner && each->ordinal == change_of(s)->streams_started)
      return (int)i;
  }
  return -1;
}

int change_find_stream(sequencer *s) {
  change *c = change_of(s);
  next_action_is_new(c);
  c->streams_started++;
  int old = previous_stream(s);
  return old >= 0 && draft_of(s)->streams[old].routing->identity == c->identity ? old : -1;
}

// A boot file's stream replaces the default one. A stream that is started beside music, or that a
// script starts for something other than sounds, is a second one.
static bool replaces_default(sequencer *s, bool has_sampler) {
  const slot_table *draft = draft_of(s);
  return draft->streams[0].routing->ordinal == 0 && draft->stream_count == 1 &&
         (has_sampler || (!change_of(s)->owner && draft->slot_count == 0));
}

int change_start_stream(sequencer *s, routing *made, bool has_sampler) {
  change *c = change_of(s);
  HEAP_PUSH(c->opened, c->opened_count, made);
  made->owner = c->owner;
  made->ordinal = c->streams_started;
  made->identity = c->identity;
  int number = previous_stream(s);
  if (number >= 0)
    c->pending.replaced =
        heap_copy(&(routing_list){c->pending.replaced, draft_of(s)->streams[number].routing},
                  sizeof(routing_list));
  else
    number = replaces_default(s, has_sampler) ? 0 : (int)draft_of(s)->stream_count;
  if (number == MAX_STREAMS)
    guard_fail("no more than %d streams can be started", MAX_STREAMS);
  change_edit(s, (edit){EDIT_ROUTE, number, .routing = made});
  return number;
}

// ---- Reading ----

double change_get_cps(sequencer *s) {
  return change_of(s)->pending.cps > 0 ? change_of(s)->pending.cps : sequencer_cps(s);
}

rational change_get_cycle(sequencer *s) {
  return change_of(s)->pending.jumps ? change_of(s)->pending.cycle : sequencer_cycle(s);
}

bool change_get_state(sequencer *s, symbol key, value *item) {
  value cps = from_double(change_get_cps(s));
  const value *found = key == SYMBOL("_cps") ? &cps : table_get(&change_of(s)->state, key);
  found = found ? found : controls_find(sequencer_coming_state(s), key);
  if (found)
    *item = *found;
  return found != NULL;
}

const routing *change_get_routing(sequencer *s, int stream_number) {
  stream_number = draft_stream(s, stream_number);
  return draft_of(s)->streams[stream_number].routing;
}

const slot_table *change_get_slot_table(sequencer *s, int *stream_number) {
  *stream_number = draft_stream(s, *stream_number);
  slot_table *copy = slot_table_copy(draft_of(s));
  slot_table_finish(copy);
  return copy;
}
