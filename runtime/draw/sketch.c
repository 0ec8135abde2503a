// Gathering the events of a pattern or a stage. Signals are sampled in a pass of their own, much
// more finely than when playing, so that they come out smooth.
#include "runtime/draw/sketch.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/clock/backstage.h"
#include "runtime/value/arithmetic.h"
#include "runtime/value/heap.h"

enum {
  SAMPLES_A_ROW = 512,
  MOST_SAMPLES = 8192,
  MOST_SIGNALS = 64, // that are followed at once
};

typedef struct {
  sketch *sketch;
  bool takes_samples; // or else events
  bool has_signals;
  size_t passed_over; // onsets
} gathering;

static void check_density(size_t count) {
  if (count >= SKETCH_MOST_MARKS)
    guard_fail_at((place){0}, "draw less of it, with --from and --to",
                  "this is too dense to draw: it has more than %d events", SKETCH_MOST_MARKS);
}

static size_t voice_named(sketch *in, const char *slot) {
  symbol name = slot ? symbol_of(slot) : NULL;
  for (size_t i = 0; i < in->voice_count; i++)
    if (in->voices[i] == name)
      return i;
  HEAP_PUSH(in->voices, in->voice_count, name);
  return in->voice_count - 1;
}

// A slot's orbit is left out, as the script does not usually say it.
static const char *describe_controls(const controls *set, bool in_slot) {
  buffer out = {0};
  const value *sound = controls_find(set, SYMBOL("s"));
  if (sound && has_kind(*sound, KIND_TEXT))
    buffer_add_string(&out, sound->text->bytes);
  set = controls_sorted(NULL, set);
  for (const control *each = set->entries; each < set->entries + set->count; each++) {
    if (each->key == SYMBOL("s") || (in_slot && each->key == SYMBOL("orbit")))
      continue;
    buffer_printf(&out, "%s%s", out.length ? ", " : "", each->key);
    if (has_kind(each->value, KIND_TEXT))
      buffer_printf(&out, " %s", each->value.text->bytes);
    else if (kind_of(each->value) <= KIND_NOTE)
      buffer_printf(&out, " %.4g", number_to_double(each->value));
  }
  return buffer_string(&out);
}

// True if the sample has only made an earlier one longer.
static bool follow_signal(sketch *in, mark *sample) {
  size_t first = in->count > MOST_SIGNALS ? in->count - MOST_SIGNALS : 0;
  for (mark *before = in->marks + first; before < in->marks + in->count; before++) {
    if (!before->is_sample || before->next || before->voice != sample->voice ||
        before->kind != sample->kind || before->part.end != sample->part.begin)
      continue;
    if (sample->kind != MARK_WORD) {
      before->next = in->count;
      sample->is_continued = true;
      return false;
    }
    if (strcmp(before->word, sample->word) == 0) {
      before->whole.end = before->part.end = sample->part.end;
      return true;
    }
  }
  return false;
}

static void gather(void *data, const char *slot, const event *e) {
  gathering *job = data;
  sketch *in = job->sketch;
  job->has_signals |= !event_has_whole(e);
  if (event_has_whole(e) == job->takes_samples) {
    check_density(job->passed_over += event_has_onset(e));
    return;
  }
  mark made = mark_of_event(in, e);
  made.voice = voice_named(in, slot);
  if (has_kind(e->value, KIND_CONTROLS)) {
    in->has_controls = true;
    made.detail = describe_controls(e->value.controls, slot != NULL);
  }
  if (made.is_sample && in->count && follow_signal(in, &made))
    return;
  check_density(in->count);
  HEAP_PUSH(in->marks, in->count, made);
}

// Gives the time between samples: a power of two, so that they fall on the lines of the cycles.
static rational begin_sketch(sketch *into, span range) {
  into->origin = rational_floor(range.begin);
  into->range = (interval){rational_to_double(rational_subtract(range.begin, into->origin)),
                           rational_to_double(rational_subtract(range.end, into->origin))};
  double samples = fmin(SAMPLES_A_ROW * fmax(into->rows, 1), MOST_SAMPLES);
  return rational_from_double(exp2(floor(log2((into->range.end - into->range.begin) / samples))));
}

static void ask(gathering *job, const pattern *drawn, query *q, span asked) {
  pattern_ask(drawn, q, &asked, WANT_ALL);
  for (size_t i = 0; i < q->count; i++)
    gather(job, NULL, &q->events[i]);
  query_reset(q);
}

// The samples come first, since that pass finds out in small steps whether there are too many
// events to ask for at once.
void sketch_pattern(sketch *into, const pattern *drawn, const controls *state, span range) {
  rational step = begin_sketch(into, range);
  query *q = query_new();
  q->state = state;
  gathering job = {into, .takes_samples = true};
  for (rational at = range.begin; rational_less(at, range.end); at = rational_add(at, step))
    ask(&job, drawn, q, (span){at, rational_min(rational_add(at, step), range.end)});
  ask(&(gathering){into}, drawn, q, range);
}

static int compare_names(const void *a, const void *b) {
  const char *left = *(const char *const *)a, *right = *(const char *const *)b;
  return left && right ? strverscmp(left, right) : !left - !right;
}

static void sort_voices(sketch *in) {
  if (in->voice_count < 2)
    return;
  const char **unsorted = heap_copy(in->voices, in->voice_count * sizeof(const char *));
  qsort(in->voices, in->voice_count, sizeof(const char *), compare_names);
  for (size_t i = 0; i < in->count; i++)
    in->marks[i].voice = voice_named(in, unsorted[in->marks[i].voice]);
}

bool sketch_stage(sketch *into, stage *offline, span range) {
  rational fine_step = begin_sketch(into, range);
  stage_walk_range walked = {range.begin, range.end, rational_of(1, SLICES_PER_CYCLE),
                             .fragments = true, .rejoins = true};
  gathering job = {into};
  if (!stage_walk(offline, &walked, gather, &job))
    return false;
  walked.step = fine_step;
  walked.rejoins = false;
  job.takes_samples = true;
  if (job.has_signals && !stage_walk(offline, &walked, gather, &job))
    return false;
  sort_voices(into);
  return true;
}
