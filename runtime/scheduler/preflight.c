// Trying new patterns on the evaluator's thread, where failing or being slow makes nothing late.
#include <math.h>

#include "platform/clock.h"
#include "runtime/scheduler/internal.h"
#include "runtime/value/heap.h"

enum { SOUND_LIMIT = 64, CYCLES_AHEAD = 4 };

// The first slice may have lazy values to work out, which happens only once. The takes of a change
// share this time, so that several endless ones keep the prompt little longer than one.
static const double warm_up_seconds = 1, least_warm_up_seconds = 0.1;

// After this long, the takes that are left go to the scheduler untried.
static const double longest_rehearsal = 2.5;

// Far more than the first slice of an ordinary pattern takes.
static const double slow_seconds = 0.01;

// Looking ahead for sounds is a courtesy, and must not hold the change back.
static const double look_ahead_seconds = 0.001;

static bool agree_on(const controls *a, const controls *b, symbol key) {
  const value *left = controls_find(a, key), *right = controls_find(b, key);
  if (!left || !right)
    return left == right;
  if (has_kind(*left, KIND_TEXT) && has_kind(*right, KIND_TEXT))
    return strcmp(left->text->bytes, right->text->bytes) == 0;
  return value_identical(*left, *right);
}

static void note_sound(slot_version *t, value heard) {
  const controls *values = heard.controls;
  if (t->sound_count == SOUND_LIMIT || !controls_find(values, SYMBOL("s")))
    return;
  for (size_t i = 0; i < t->sound_count; i++)
    if (agree_on(values, t->sounds[i], SYMBOL("s")) &&
        agree_on(values, t->sounds[i], SYMBOL("n")) &&
        agree_on(values, t->sounds[i], SYMBOL("bank")))
      return;
  HEAP_PUSH(t->sounds, t->sound_count, value_keep(heard).controls);
}

static void note_entries(const track *v) {
  for (size_t i = 0; i < v->count; i++) {
    value heard = v->entries[i].event->value;
    v->slot_version->early =
        fmax(v->slot_version->early, fmin(-controls_nudge(heard.controls), MAX_EARLY));
    note_sound(v->slot_version, heard);
  }
}

// What fails here is left for the scheduler to meet: the pattern may play well until then.
static void look_ahead(track *v, question asked, guard_limits limits) {
  limits.seconds = look_ahead_seconds;
  asked.wanted = WANT_ONSETS;
  for (int64_t cycles = 1; cycles <= CYCLES_AHEAD; cycles *= CYCLES_AHEAD) {
    asked.asked.end = rational_add(asked.asked.begin, rational_whole(cycles));
    if (!track_ask(v, &asked, &limits, &(failure){0}))
      return;
    note_entries(v);
  }
}

static void rehearse(sequencer *s, track *v, question asked, rational from, double began) {
  if (clock_thread_time() > began + longest_rehearsal)
    return;
  asked.trigger = from;
  asked.asked =
      slice_span(rational_to_int(rational_multiply(from, rational_whole(SLICES_PER_CYCLE))));
  guard_limits strict = sequencer_slice_limits(s), patient = strict;
  patient.seconds = fmax(began + warm_up_seconds - clock_thread_time(),
                         fmax(least_warm_up_seconds, strict.seconds));
  patient.interrupt = s->settings.limits.interrupt;
  failure failed;
  double asked_at = clock_thread_time();
  bool passed = track_ask(v, &asked, &strict, &failed);
  if (!passed && failed.kind == FAILURE_LIMIT)
    passed = track_ask(v, &asked, &patient, &failed) && track_ask(v, &asked, &strict, &failed);
  if (!passed) {
    track_blame(v, &asked, &strict, failed);
    return;
  }
  v->slot_version->is_slow = clock_thread_time() - asked_at > slow_seconds;
  note_entries(v);
  look_ahead(v, asked, strict);
}

void sequencer_preflight(sequencer *s, const slot_table *made, const controls *settings,
                         const cues *asked) {
  double began = clock_thread_time();
  rational from = asked->jumps ? asked->cycle : sequencer_next_instant(s);
  const controls *state = sequencer_coming_state(s);
  state = settings ? controls_union(NULL, settings, state) : state;
  question usual =
      sequencer_question(s, state, asked->cps > 0 ? asked->cps : sequencer_cps(s), GRID_STEP);
  for (size_t i = 0; i < made->slot_count; i++) {
    const slot *each = &made->slots[i];
    slot_version *newest = each->history->versions[0];
    if (!newest->is_rehearsed && newest == history_playing(each->history))
      rehearse(s, track_new(newest, each->name, each->stream), usual, from, began);
  }
  for (const single *each = asked->singles; each; each = each->next) {
    track *v = track_new(each->slot_version, NULL, each->stream);
    v->progress.is_once = true;
    rehearse(s, v, usual, rational_whole(each->cycle), began);
  }
  for (size_t i = 0; i < made->stream_count; i++) {
    const slot_version *all = made->streams[i].all;
    track_list together =
        all && !all->is_rehearsed ? track_list_of(made, (track_list){0}, false) : (track_list){0};
    for (size_t k = 0; k < together.count; k++)
      if (together.tracks[k]->slot_version == all)
        rehearse(s, together.tracks[k], usual, from, began);
  }
}
