// The preflight of new patterns. Before a pattern is published, the evaluator queries its first
// slice. That finds early failures, computes lazy values away from the scheduler's thread, and
// shows which sounds the pattern plays and whether it sets the tempo.
#include "runtime/scheduler/preflight.h"

#include <math.h>

#include "platform/clock.h"
#include "runtime/value/heap.h"

enum { MAX_SOUNDS = 64, CYCLES_AHEAD = 4 };

// The first slice may have lazy values to work out, which happens only once. The versions of a
// change share this time, so that several endless ones delay the prompt little more than one does.
static const double warm_up_seconds = 1, min_warm_up_seconds = 0.1;

// After this long, the remaining versions are published without a preflight.
static const double max_preflight_seconds = 2.5;

// Far more than the first slice of an ordinary pattern takes.
static const double slow_seconds = 0.01;

// Looking ahead for sounds is optional, and must not delay the change.
static const double look_ahead_seconds = 0.001;

static bool agree_on(const controls *a, const controls *b, symbol key) {
  const value *left = controls_find(a, key), *right = controls_find(b, key);
  if (!left || !right)
    return left == right;
  if (has_kind(*left, KIND_TEXT) && has_kind(*right, KIND_TEXT))
    return strcmp(left->text->bytes, right->text->bytes) == 0;
  return value_identical(*left, *right);
}

static void note_sound(slot_version *t, value item) {
  const controls *values = item.controls;
  if (t->sound_count == MAX_SOUNDS || !controls_find(values, SYMBOL("s")))
    return;
  for (size_t i = 0; i < t->sound_count; i++)
    if (agree_on(values, t->sounds[i], SYMBOL("s")) &&
        agree_on(values, t->sounds[i], SYMBOL("n")) &&
        agree_on(values, t->sounds[i], SYMBOL("bank")))
      return;
  HEAP_PUSH(t->sounds, t->sound_count, value_keep(item).controls);
}

static void note_entries(const track *v) {
  for (size_t i = 0; i < v->count; i++) {
    value item = v->entries[i].event->value;
    v->version->early = fmax(v->version->early, fmin(-controls_nudge(item.controls), MAX_EARLY));
    note_sound(v->version, item);
    double cps = 0;
    if (v->version->cps == 0 && control_number(v->entries[i].cps, &cps) &&
        sequencer_allows_cps(cps))
      v->version->cps = cps;
  }
}

// What fails here is left to the scheduler: the pattern may play well until then.
static void look_ahead(track *v, slice_request asked, guard_limits limits) {
  limits.seconds = look_ahead_seconds;
  asked.wanted = WANT_ONSETS;
  for (int64_t cycles = 1; cycles <= CYCLES_AHEAD; cycles *= CYCLES_AHEAD) {
    asked.asked.end = rational_add(asked.asked.begin, rational_whole(cycles));
    if (!track_ask(v, &asked, &limits, &(failure){0}))
      return;
    note_entries(v);
  }
}

static void try_track(sequencer *s, track *v, slice_request asked, rational from, double began) {
  if (clock_thread_time() > began + max_preflight_seconds)
    return;
  asked.trigger = from;
  asked.asked =
      slice_span(rational_to_int(rational_multiply(from, rational_whole(SLICES_PER_CYCLE))));
  guard_limits strict = sequencer_slice_limits(s), generous = strict;
  generous.seconds = fmax(began + warm_up_seconds - clock_thread_time(),
                          fmax(min_warm_up_seconds, strict.seconds));
  generous.interrupt = sequencer_get_settings(s)->limits.interrupt;
  failure failed;
  double asked_at = clock_thread_time();
  bool passed = track_ask(v, &asked, &strict, &failed);
  if (!passed && failed.kind == FAILURE_LIMIT)
    passed = track_ask(v, &asked, &generous, &failed) && track_ask(v, &asked, &strict, &failed);
  if (!passed) {
    track_fail(v, &asked, &strict, failed);
    return;
  }
  v->version->is_slow = clock_thread_time() - asked_at > slow_seconds;
  note_entries(v);
  look_ahead(v, asked, strict);
}

void preflight_run(sequencer *s, const slot_table *made, const controls *settings,
                   const pending_change *asked) {
  double began = clock_thread_time();
  rational from = asked->jumps ? asked->cycle : sequencer_next_instant(s);
  const controls *state = sequencer_coming_state(s);
  state = settings ? controls_union(NULL, settings, state) : state;
  slice_request usual = sequencer_slice_request(
      s, state, asked->cps > 0 ? asked->cps : sequencer_cps(s), SLICE_LENGTH);
  for (size_t i = 0; i < made->slot_count; i++) {
    const slot *each = &made->slots[i];
    slot_version *newest = each->history->versions[0];
    if (!newest->has_preflight && newest == history_playing(each->history))
      try_track(s, track_new(newest, each->name, each->stream), usual, from, began);
  }
  for (const once_request *each = asked->onces; each; each = each->next) {
    track *v = track_new(each->version, NULL, each->stream);
    v->progress.is_once = true;
    try_track(s, v, usual, rational_whole(each->cycle), began);
  }
  for (size_t i = 0; i < made->stream_count; i++) {
    const slot_version *all = made->streams[i].all;
    track_list together =
        all && !all->has_preflight ? track_list_of(made, (track_list){0}, false) : (track_list){0};
    for (size_t k = 0; k < together.count; k++)
      if (together.tracks[k]->version == all)
        try_track(s, together.tracks[k], usual, from, began);
  }
}
