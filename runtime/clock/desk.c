// Changes to the stage from threads other than the evaluator, and a view of its slots.
#include "runtime/clock/desk.h"

#include <math.h>

#include "runtime/clock/backstage.h"
#include "runtime/value/heap.h"

// `change` may be NULL.
static void publish(stage *s, const edit *change, cues asked) {
  for (;;) {
    const lineup *base = stage_lineup(s);
    lineup *draft = change ? lineup_copy(base) : NULL;
    if (draft) {
      lineup_edit(draft, change);
      lineup_finish(draft);
    }
    if (stage_publish(s, base, draft ? draft : base, NULL, &asked))
      return;
  }
}

void desk_switch(stage *s, edit_kind kind, const char *name) {
  edit change = {kind, EVERY_STREAM};
  // Found by its text, since a name from outside that was made a symbol would be kept for ever.
  const lineup *latest = stage_lineup(s);
  for (size_t i = 0; name && i < latest->slot_count; i++)
    if (strcmp(latest->slots[i].name, name) == 0)
      change.name = latest->slots[i].name;
  if (!name || change.name)
    publish(s, &change, (cues){.hushes = kind == EDIT_SILENCE && !name});
}

bool desk_set_cps(stage *s, double cps) {
  if (!stage_allows_cps(cps))
    return false;
  publish(s, NULL, (cues){.cps = cps});
  return true;
}

bool desk_set_bpm(stage *s, double bpm) {
  return desk_set_cps(s, bpm / 60 / stage_metre(s).beats_per_cycle);
}

bool desk_set_cycle(stage *s, double cycle) {
  if (!(fabs(cycle) <= STAGE_LAST_CYCLE))
    return false;
  rational instant = instant_at(cycle, rational_whole(0));
  publish(s, NULL, (cues){.jumps = true, .cycle = instant, .is_urgent = true});
  return true;
}

bool desk_nudge(stage *s, double seconds) {
  if (!(fabs(seconds) <= STAGE_MOST_NUDGE))
    return false;
  publish(s, &(edit){EDIT_NUDGE, EVERY_STREAM, .nudge = seconds}, (cues){0});
  return true;
}

static const controls *state_with_tempo(stage *s) {
  return controls_with(NULL, stage_state(s), SYMBOL("_cps"), from_double(stage_cps(s)));
}

channel *desk_channels(stage *s, size_t *count) {
  const lineup *latest = stage_lineup(s);
  const controls *state = state_with_tempo(s);
  channel *channels = heap_new_array(latest->slot_count, sizeof(channel));
  bool has_solo = false;
  for (size_t i = 0; i < latest->slot_count; i++) {
    const slot *each = &latest->slots[i];
    if (i == 0 || each->stream != each[-1].stream)
      has_solo = lineup_has_solo(latest, each->stream);
    const take *all = stream_all(&latest->streams[each->stream]);
    channel *made = &channels[i];
    *made = (channel){.name = each->name,
                      .is_muted = each->muted.on,
                      .is_solo = each->solo.on,
                      .is_audible = slot_is_audible(each, has_solo),
                      .has_failed = each->history->takes[0]->failed,
                      .state = state,
                      .all = all ? all->function : NULL};
    const take *playing = history_playing(each->history);
    if (playing) {
      made->load = made->is_audible ? playing->load : 0;
      made->played = take_pattern(playing);
      made->state = take_state(playing, NULL, state);
      made->where = playing->where;
    }
  }
  *count = latest->slot_count;
  return channels;
}

channel desk_onces(stage *s) {
  return (channel){
      .name = SYMBOL("once"), .is_audible = true, .played = s->onces, .state = state_with_tempo(s)};
}

channel desk_bare(stage *s) {
  const take *bare = stage_lineup(s)->bare;
  return (channel){.is_audible = true,
                   .played = bare ? bare->plain : NULL,
                   .state = state_with_tempo(s),
                   .where = bare ? bare->where : (place){0}};
}
