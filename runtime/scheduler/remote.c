// Changes to the sequencer from threads other than the evaluator, and a view of its slots.
#include "runtime/scheduler/remote.h"

#include <math.h>

#include "runtime/pattern/build.h"
#include "runtime/scheduler/internal.h"
#include "runtime/value/heap.h"

// `change` may be NULL.
static void publish(sequencer *s, const edit *change, pending_change asked) {
  for (;;) {
    const slot_table *base = sequencer_slot_table(s);
    slot_table *draft = change ? slot_table_copy(base) : NULL;
    if (draft) {
      slot_table_edit(draft, change);
      slot_table_finish(draft);
    }
    if (sequencer_publish(s, base, draft ? draft : base, NULL, &asked))
      return;
  }
}

void remote_switch(sequencer *s, edit_kind kind, const char *name) {
  edit change = {kind, EVERY_STREAM};
  // Found by its text, since a name from outside that was made a symbol would be kept for ever.
  const slot_table *latest = sequencer_slot_table(s);
  for (size_t i = 0; name && i < latest->slot_count; i++)
    if (strcmp(latest->slots[i].name, name) == 0)
      change.name = latest->slots[i].name;
  if (!name || change.name)
    publish(s, &change, (pending_change){.hushes = kind == EDIT_SILENCE && !name});
}

static once_request *panic_request(int stream_number) {
  slot_version *version = heap_new(sizeof *version);
  version->plain = pattern_pure(
      from_controls(controls_with(NULL, controls_empty(), SYMBOL("s"), text_of("superpanic"))));
  version->failures = heap_new(sizeof *version->failures);
  return heap_copy(&(once_request){.version = version, .stream = stream_number},
                   sizeof(once_request));
}

void remote_hush(sequencer *s, bool panics) {
  int chosen = sequencer_slot_table(s)->chosen;
  publish(s, &(edit){EDIT_SILENCE, chosen},
          (pending_change){
              .hushes = true, .is_urgent = panics, .onces = panics ? panic_request(chosen) : NULL});
}

bool remote_set_cps(sequencer *s, double cps) {
  if (!sequencer_allows_cps(cps))
    return false;
  publish(s, NULL, (pending_change){.cps = cps});
  return true;
}

bool remote_set_bpm(sequencer *s, double bpm) {
  return remote_set_cps(s, bpm / 60 / sequencer_metre(s).beats_per_cycle);
}

bool remote_set_cycle(sequencer *s, double cycle) {
  if (!(fabs(cycle) <= SEQUENCER_LAST_CYCLE))
    return false;
  rational instant = instant_at(cycle, rational_whole(0));
  publish(s, NULL, (pending_change){.jumps = true, .cycle = instant, .is_urgent = true});
  return true;
}

bool remote_nudge(sequencer *s, double seconds) {
  if (!(fabs(seconds) <= SEQUENCER_MAX_NUDGE))
    return false;
  publish(s, &(edit){EDIT_NUDGE, EVERY_STREAM, .nudge = seconds}, (pending_change){0});
  return true;
}

static const controls *state_with_tempo(sequencer *s) {
  return controls_with(NULL, sequencer_state(s), SYMBOL("_cps"), from_double(sequencer_cps(s)));
}

slot_status *remote_slots(sequencer *s, size_t *count) {
  const slot_table *latest = sequencer_slot_table(s);
  const controls *state = state_with_tempo(s);
  slot_status *statuses = heap_new_array(latest->slot_count, sizeof(slot_status));
  bool has_solo = false;
  for (size_t i = 0; i < latest->slot_count; i++) {
    const slot *each = &latest->slots[i];
    if (i == 0 || each->stream != each[-1].stream)
      has_solo = slot_table_has_solo(latest, each->stream);
    const slot_version *all = stream_all(&latest->streams[each->stream]);
    slot_status *made = &statuses[i];
    *made = (slot_status){.name = each->name,
                          .stream = each->stream,
                          .is_muted = each->muted.on,
                          .is_solo = each->solo.on,
                          .is_audible = slot_is_audible(each, has_solo),
                          .failure = each->history->versions[0]->failure,
                          .state = state,
                          .all = all ? all->function : NULL};
    const slot_version *playing = history_playing(each->history);
    if (playing) {
      made->load = made->is_audible ? playing->load : 0;
      made->played = slot_version_pattern(playing);
      made->state = slot_version_state(playing, NULL, state);
      made->where = playing->where;
      made->owner = playing->owner;
    }
  }
  *count = latest->slot_count;
  return statuses;
}

slot_status remote_onces(sequencer *s) {
  return (slot_status){.name = SYMBOL("once"),
                       .is_audible = true,
                       .played = sequencer_onces(s),
                       .state = state_with_tempo(s)};
}

slot_status remote_bare(sequencer *s) {
  const slot_version *bare = sequencer_slot_table(s)->bare;
  return (slot_status){.is_audible = true,
                       .played = bare ? bare->plain : NULL,
                       .state = state_with_tempo(s),
                       .where = bare ? bare->where : (place){0}};
}
