// What each stream command does to the change that is under way.
#include "runtime/scheduler/change.h"

#include <math.h>

#include "runtime/base/hash.h"
#include "runtime/pattern/build.h"
#include "runtime/pattern/node.h"
#include "runtime/scheduler/draft.h"
#include "runtime/value/heap.h"

// A stream's sockets and threads last until the end, so a loop must not start them without limit.
enum { MAX_STREAMS = 64 };

// `once` picks among as many cycles as Tidal's does.
enum { RANDOM_CYCLES = 8193 };

// The take of the latest action. `d1 silence` needs no voice, so that the clock can rest.
static slot_version *new_take(const change *c, const pattern *plain) {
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
  draft_next_action(s->change);
  change_edit(s,
              (edit){EDIT_SET, stream_number, name, .slot_version = new_take(s->change, played)});
}

void sequencer_set_bare(sequencer *s, const pattern *bare, place where) {
  slot_version *made = new_take(s->change, bare);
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
  change *c = s->change;
  bool fires = draft_next_action(c);
  const slot *found = slot_table_find(draft_of(s), draft_stream(s, stream_number), name);
  if (!stays && found && found->is_stale) // what the file no longer sets is not played under it
    change_edit(s, (edit){EDIT_SET, stream_number, name, .slot_version = new_take(c, NULL)});
  const history *past = !found ? NULL : stays ? slot_past(found) : found->history;
  slot_version *made = new_take(c, played);
  if (!stays) {
    const slot_version *under = past ? history_playing(past) : NULL;
    made->is_overlay = true;
    made->plain = under ? under->plain : NULL;
    made->identity = hash_number(made->identity, under ? under->identity : 0);
    made->trigger = under ? under->trigger : NULL;
    if (under && under->owner != c->owner && !fires)
      return;
    made->owner = under ? under->owner : c->owner; // the slot stays whose it was
  }
  if (fires) {
    rational now = c->cues.jumps ? c->cues.cycle : sequencer_next_instant(s);
    made->blend = to_pattern(apply2(transition, from_rational(now), patterns_of(played, past)));
  }
  change_edit(s, (edit){EDIT_SET, stream_number, name, .slot_version = made});
}

static void ask_nothing(const pattern *self, query *q, const span *asked, want wanted) {
  (void)self, (void)q, (void)asked, (void)wanted;
}

// `all id` gives the slots their own voices back.
void change_all(sequencer *s, int stream_number, value transformation) {
  draft_next_action(s->change);
  slot_version *made = new_take(s->change, NULL);
  made->function = transformation.function;
  const pattern *probe = node_new(sizeof *probe, ask_nothing);
  bool does_nothing = to_pattern(apply1(transformation, from_pattern(probe))) == probe;
  change_edit(s, (edit){EDIT_ALL, stream_number, .slot_version = does_nothing ? NULL : made});
}

void change_hush(sequencer *s, int stream_number) {
  s->change->cues.hushes |= draft_next_action(s->change);
  change_edit(s, (edit){EDIT_SILENCE, stream_number});
}

// ---- Tempo and state ----

static void set_cps(change *c, double cps) {
  if (!sequencer_allows_cps(cps))
    guard_fail_at((place){0}, "`setcps (120/60/4)` is 120 beats a minute", "%s",
                  sequencer_tempo_fault(cps));
  c->cues.cps = draft_note_setting(c, SYMBOL("_cps")) ? cps : 0;
}

void change_cps(sequencer *s, double cps) {
  draft_next_action(s->change);
  set_cps(s->change, cps);
}

void change_cycle(sequencer *s, rational cycle) {
  if (fabs(rational_to_double(cycle)) > SEQUENCER_LAST_CYCLE)
    guard_fail("the clock cannot count past cycle %.0f", SEQUENCER_LAST_CYCLE);
  if (!draft_next_action(s->change))
    return;
  s->change->cues.jumps = s->change->cues.is_urgent = true;
  s->change->cues.cycle = cycle;
}

void change_state(sequencer *s, symbol key, value item) {
  change *c = s->change;
  draft_next_action(c);
  const controls *state = sequencer_coming_state(s);
  if (!table_get(&c->state, key) && !controls_find(state, key) &&
      state->count + ++c->new_keys > MAX_STATE_KEYS)
    guard_exceed("no more than %d control names can be kept", MAX_STATE_KEYS);
  table_put(&c->state, key, draft_note_setting(c, key) ? heap_copy(&item, sizeof item) : NULL);
}

void change_link(sequencer *s, bool on) {
  if (!draft_next_action(s->change))
    return;
  s->change->turns_link = true;
  s->change->link_on = on;
}

// ---- once ----

static int64_t random_cycle(sequencer *s) {
  s->once_seed = s->once_seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
  return (int64_t)((s->once_seed >> 33) % RANDOM_CYCLES);
}

static bool is_panic(const controls *values) {
  const value *sound = controls_find(values, SYMBOL("s"));
  return sound && has_kind(*sound, KIND_TEXT) && strcmp(sound->text->bytes, "superpanic") == 0;
}

// Boot files spell `setcps` and `panic` with `once`, so those are recognised by their events. True
// if there is nothing more to the pattern than a tempo.
static bool read_opening(sequencer *s, const single *played, bool fires) {
  track *v = track_new(played->slot_version, NULL, played->stream);
  v->progress.is_once = true;
  question asked = sequencer_question(s, sequencer_coming_state(s), change_get_cps(s), GRID_STEP);
  asked.asked = slice_span(played->cycle * SLICES_PER_CYCLE);
  asked.wanted = WANT_ONSETS;
  guard_limits limits = sequencer_slice_limits(s);
  if (!track_ask(v, &asked, &limits, &(failure){0}) || v->count == 0)
    return false;
  const entry *first = &v->entries[0];
  const event *e = first->event;
  s->change->cues.is_urgent |= fires && is_panic(e->value.controls);
  double cps = 0;
  if (first->at != (double)played->cycle || !control_number(first->cps, &cps))
    return false;
  set_cps(s->change, cps);
  rational end = rational_whole(played->cycle + 1);
  if (v->count > 1 || e->value.controls->count > 1 || !rational_equal(e->whole.end, end))
    return false;
  asked.asked.end = end;
  return track_ask(v, &asked, &limits, &(failure){0}) && v->count == 1;
}

void change_once(sequencer *s, int stream_number, const pattern *played, bool at_random) {
  change *c = s->change;
  bool fires = draft_next_action(c);
  stream_number = draft_stream(s, stream_number);
  const slot_version *all = stream_all(&draft_of(s)->streams[stream_number]);
  single *made = heap_new(sizeof *made);
  *made = (single){.slot_version = new_take(c, NULL), .stream = stream_number};
  made->slot_version->plain =
      all ? to_pattern(apply1(from_function(all->function), from_pattern(played))) : played;
  made->cycle = at_random && fires ? random_cycle(s) : 0;
  if (!read_opening(s, made, fires) && fires) {
    if (s->settings.live && ++c->single_count > MAX_SLOTS)
      guard_exceed(SEQUENCER_TOO_MANY_ONCES, MAX_SLOTS);
    *c->last_single = made;
    c->last_single = &made->next;
  }
}

// ---- Streams ----

// The stream that stood at this place in the file on its last load, or -1.
static int counterpart(sequencer *s) {
  const slot_table *draft = draft_of(s);
  for (size_t i = 0; s->change->owner && i < draft->stream_count; i++) {
    const routing *each = draft->streams[i].routing;
    if (each->owner == s->change->owner && each->ordinal == s->change->streams_started)
      return (int)i;
  }
  return -1;
}

int change_find_stream(sequencer *s) {
  change *c = s->change;
  draft_next_action(c);
  c->streams_started++;
  int old = counterpart(s);
  return old >= 0 && draft_of(s)->streams[old].routing->identity == c->identity ? old : -1;
}

// A boot file's stream replaces the default one. A stream that is started beside music, or that a
// script starts for something other than sounds, is a second one.
static bool replaces_default(sequencer *s, bool has_sampler) {
  const slot_table *draft = draft_of(s);
  return draft->streams[0].routing->ordinal == 0 && draft->stream_count == 1 &&
         (has_sampler || (!s->change->owner && draft->slot_count == 0));
}

int change_start_stream(sequencer *s, routing *made, bool has_sampler) {
  change *c = s->change;
  HEAP_PUSH(c->opened, c->opened_count, made);
  made->owner = c->owner;
  made->ordinal = c->streams_started;
  made->identity = c->identity;
  int number = counterpart(s);
  if (number >= 0)
    c->cues.retired = heap_copy(&(retired){c->cues.retired, draft_of(s)->streams[number].routing},
                                sizeof(retired));
  else
    number = replaces_default(s, has_sampler) ? 0 : (int)draft_of(s)->stream_count;
  if (number == MAX_STREAMS)
    guard_fail("no more than %d streams can be started", MAX_STREAMS);
  change_edit(s, (edit){EDIT_ROUTE, number, .routing = made});
  return number;
}

// ---- Reading ----

double change_get_cps(sequencer *s) {
  return s->change->cues.cps > 0 ? s->change->cues.cps : sequencer_cps(s);
}

rational change_get_cycle(sequencer *s) {
  return s->change->cues.jumps ? s->change->cues.cycle : sequencer_cycle(s);
}

bool change_get_state(sequencer *s, symbol key, value *item) {
  value cps = from_double(change_get_cps(s));
  const value *found = key == SYMBOL("_cps") ? &cps : table_get(&s->change->state, key);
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
