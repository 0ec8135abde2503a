// What each stream command does to the change that is under way.
#include "runtime/clock/change.h"

#include <math.h>

#include "runtime/clock/draft.h"
#include "runtime/pattern/build.h"
#include "runtime/pattern/node.h"
#include "runtime/system/hash.h"
#include "runtime/value/heap.h"

// A stream's sockets and threads last until the end, so a loop must not start them without limit.
enum { STREAM_LIMIT = 64 };

// `once` picks among as many cycles as Tidal's does.
enum { RANDOM_CYCLES = 8193 };

// The take of the latest action. `d1 silence` needs no voice, so that the clock can rest.
static take *new_take(const change *c, const pattern *plain) {
  take *made = heap_new(sizeof *made);
  made->plain = plain == pattern_silence() ? NULL : plain;
  made->where = c->where;
  made->failures = c->failures;
  made->owner = c->owner;
  made->identity = c->owner ? c->identity : 0;
  return made;
}

// ---- Slots ----

void change_set(stage *s, int stream_number, symbol name, const pattern *played) {
  draft_next_action(s->change);
  change_edit(s, (edit){EDIT_SET, stream_number, name, .take = new_take(s->change, played)});
}

void stage_set_bare(stage *s, const pattern *bare, place where) {
  take *made = new_take(s->change, bare);
  made->plain = bare;
  made->where = where;
  change_edit(s, (edit){EDIT_BARE, .take = made});
}

static value patterns_of(const pattern *newest, const history *past) {
  value list = past ? list_empty() : list_prepend(from_pattern(pattern_silence()), list_empty());
  for (size_t i = past ? past->count : 0; i-- > 0;) {
    const take *each = past->takes[i];
    if (!each->failed && !each->is_overlay)
      list = list_prepend(from_pattern(each->plain ? each->plain : pattern_silence()), list);
  }
  return list_prepend(from_pattern(newest), list);
}

void change_transition(stage *s, int stream_number, symbol name, const pattern *played,
                       value transition, bool stays) {
  change *c = s->change;
  bool fires = draft_next_action(c);
  const slot *found = lineup_find(draft_of(s), draft_stream(s, stream_number), name);
  if (!stays && found && found->is_stale) // what the file no longer sets is not played under it
    change_edit(s, (edit){EDIT_SET, stream_number, name, .take = new_take(c, NULL)});
  const history *past = !found ? NULL : stays ? slot_past(found) : found->history;
  take *made = new_take(c, played);
  if (!stays) {
    const take *under = past ? history_playing(past) : NULL;
    made->is_overlay = true;
    made->plain = under ? under->plain : NULL;
    made->identity = hash_number(made->identity, under ? under->identity : 0);
    made->trigger = under ? under->trigger : NULL;
    if (under && under->owner != c->owner && !fires)
      return;
    made->owner = under ? under->owner : c->owner; // the slot stays whose it was
  }
  if (fires) {
    rational now = c->cues.jumps ? c->cues.cycle : stage_next_instant(s);
    made->blend = to_pattern(apply2(transition, from_rational(now), patterns_of(played, past)));
  }
  change_edit(s, (edit){EDIT_SET, stream_number, name, .take = made});
}

static void ask_nothing(const pattern *self, query *q, const span *asked, want wanted) {
  (void)self, (void)q, (void)asked, (void)wanted;
}

// `all id` gives the slots their own voices back.
void change_all(stage *s, int stream_number, value transformation) {
  draft_next_action(s->change);
  take *made = new_take(s->change, NULL);
  made->function = transformation.function;
  const pattern *probe = node_new(sizeof *probe, ask_nothing);
  bool does_nothing = to_pattern(apply1(transformation, from_pattern(probe))) == probe;
  change_edit(s, (edit){EDIT_ALL, stream_number, .take = does_nothing ? NULL : made});
}

void change_hush(stage *s, int stream_number) {
  s->change->cues.hushes |= draft_next_action(s->change);
  change_edit(s, (edit){EDIT_SILENCE, stream_number});
}

// ---- Tempo and state ----

static void set_cps(change *c, double cps) {
  if (!stage_allows_cps(cps))
    guard_fail_at((place){0}, "`setcps (120/60/4)` is 120 beats a minute", "%s",
                  stage_tempo_fault(cps));
  c->cues.cps = draft_note_setting(c, SYMBOL("_cps")) ? cps : 0;
}

void change_cps(stage *s, double cps) {
  draft_next_action(s->change);
  set_cps(s->change, cps);
}

void change_cycle(stage *s, rational cycle) {
  if (fabs(rational_to_double(cycle)) > STAGE_LAST_CYCLE)
    guard_fail("the clock cannot count past cycle %.0f", STAGE_LAST_CYCLE);
  if (!draft_next_action(s->change))
    return;
  s->change->cues.jumps = s->change->cues.is_urgent = true;
  s->change->cues.cycle = cycle;
}

void change_state(stage *s, symbol key, value item) {
  change *c = s->change;
  draft_next_action(c);
  const controls *state = stage_coming_state(s);
  if (!table_get(&c->state, key) && !controls_find(state, key) &&
      state->count + ++c->new_keys > KEY_LIMIT)
    guard_exceed("no more than %d control names can be kept", KEY_LIMIT);
  table_put(&c->state, key, draft_note_setting(c, key) ? heap_copy(&item, sizeof item) : NULL);
}

void change_link(stage *s, bool on) {
  if (!draft_next_action(s->change))
    return;
  s->change->turns_link = true;
  s->change->link_on = on;
}

// ---- once ----

static int64_t random_cycle(stage *s) {
  s->once_seed = s->once_seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
  return (int64_t)((s->once_seed >> 33) % RANDOM_CYCLES);
}

static bool is_panic(const controls *values) {
  const value *sound = controls_find(values, SYMBOL("s"));
  return sound && has_kind(*sound, KIND_TEXT) && strcmp(sound->text->bytes, "superpanic") == 0;
}

// Boot files spell `setcps` and `panic` with `once`, so those are recognised by their events. True
// if there is nothing more to the pattern than a tempo.
static bool read_opening(stage *s, const single *played, bool fires) {
  voice *v = voice_new(played->take, NULL, played->stream);
  v->progress.is_once = true;
  question asked = stage_question(s, stage_coming_state(s), change_get_cps(s), GRID_STEP);
  asked.asked = slice_span(played->cycle * SLICES_PER_CYCLE);
  asked.wanted = WANT_ONSETS;
  guard_limits limits = stage_slice_limits(s);
  if (!voice_ask(v, &asked, &limits, &(failure){0}) || v->count == 0)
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
  return voice_ask(v, &asked, &limits, &(failure){0}) && v->count == 1;
}

void change_once(stage *s, int stream_number, const pattern *played, bool at_random) {
  change *c = s->change;
  bool fires = draft_next_action(c);
  stream_number = draft_stream(s, stream_number);
  const take *all = stream_all(&draft_of(s)->streams[stream_number]);
  single *made = heap_new(sizeof *made);
  *made = (single){.take = new_take(c, NULL), .stream = stream_number};
  made->take->plain =
      all ? to_pattern(apply1(from_function(all->function), from_pattern(played))) : played;
  made->cycle = at_random && fires ? random_cycle(s) : 0;
  if (!read_opening(s, made, fires) && fires) {
    if (s->settings.live && ++c->single_count > SLOT_LIMIT)
      guard_exceed(STAGE_TOO_MANY_ONCES, SLOT_LIMIT);
    *c->last_single = made;
    c->last_single = &made->next;
  }
}

// ---- Streams ----

// The stream that stood at this place in the file on its last load, or -1.
static int counterpart(stage *s) {
  const lineup *draft = draft_of(s);
  for (size_t i = 0; s->change->owner && i < draft->stream_count; i++) {
    const wiring *each = draft->streams[i].wiring;
    if (each->owner == s->change->owner && each->ordinal == s->change->streams_started)
      return (int)i;
  }
  return -1;
}

int change_find_stream(stage *s) {
  change *c = s->change;
  draft_next_action(c);
  c->streams_started++;
  int old = counterpart(s);
  return old >= 0 && draft_of(s)->streams[old].wiring->identity == c->identity ? old : -1;
}

// A boot file's stream replaces the default one. A stream that is started beside music, or that a
// script starts for something other than sounds, is a second one.
static bool replaces_default(stage *s, bool has_sampler) {
  const lineup *draft = draft_of(s);
  return draft->streams[0].wiring->ordinal == 0 && draft->stream_count == 1 &&
         (has_sampler || (!s->change->owner && draft->slot_count == 0));
}

int change_start_stream(stage *s, wiring *made, bool has_sampler) {
  change *c = s->change;
  HEAP_PUSH(c->opened, c->opened_count, made);
  made->owner = c->owner;
  made->ordinal = c->streams_started;
  made->identity = c->identity;
  int number = counterpart(s);
  if (number >= 0)
    c->cues.retired = heap_copy(&(retired){c->cues.retired, draft_of(s)->streams[number].wiring},
                                sizeof(retired));
  else
    number = replaces_default(s, has_sampler) ? 0 : (int)draft_of(s)->stream_count;
  if (number == STREAM_LIMIT)
    guard_fail("no more than %d streams can be started", STREAM_LIMIT);
  change_edit(s, (edit){EDIT_WIRE, number, .wiring = made});
  return number;
}

// ---- Reading ----

double change_get_cps(stage *s) {
  return s->change->cues.cps > 0 ? s->change->cues.cps : stage_cps(s);
}

rational change_get_cycle(stage *s) {
  return s->change->cues.jumps ? s->change->cues.cycle : stage_cycle(s);
}

bool change_get_state(stage *s, symbol key, value *item) {
  value cps = from_double(change_get_cps(s));
  const value *found = key == SYMBOL("_cps") ? &cps : table_get(&s->change->state, key);
  found = found ? found : controls_find(stage_coming_state(s), key);
  if (found)
    *item = *found;
  return found != NULL;
}

const wiring *change_get_wiring(stage *s, int stream_number) {
  stream_number = draft_stream(s, stream_number);
  return draft_of(s)->streams[stream_number].wiring;
}

const lineup *change_get_lineup(stage *s, int *stream_number) {
  *stream_number = draft_stream(s, *stream_number);
  lineup *copy = lineup_copy(draft_of(s));
  lineup_finish(copy);
  return copy;
}
