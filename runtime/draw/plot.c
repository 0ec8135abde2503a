// Gathering the events of a pattern or a sequencer into a plot. Signals are sampled in a separate
// pass, much more finely than when playing, so that their curves are smooth.
#include "runtime/draw/plot.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/base/ascii.h"
#include "runtime/scheduler/remote.h"
#include "runtime/value/arithmetic.h"
#include "runtime/value/heap.h"

enum {
  SAMPLES_PER_ROW = 512,
  MAX_SAMPLES = 8192,
  MAX_SIGNALS = 64, // that are followed at once
};

typedef struct {
  plot *plot;
  bool takes_samples; // or else events
  bool has_signals;
  size_t skipped; // onsets
} gathering;

static void check_density(size_t count) {
  if (count > PLOT_MAX_MARKS)
    guard_raise((failure){.kind = FAILURE_LIMIT,
                          .message = string_format(
                              "this is too dense to draw: it has over %d events", PLOT_MAX_MARKS),
                          .hint = "draw less of it, with --from and --to"});
}

static size_t track_named(plot *in, const char *slot) {
  symbol name = slot ? symbol_of(slot) : NULL;
  for (size_t i = 0; i < in->track_count; i++)
    if (in->tracks[i] == name)
      return i;
  HEAP_PUSH(in->tracks, in->track_count, name);
  return in->track_count - 1;
}

static void describe_control(buffer *out, const control *which) {
  buffer_add_string(out, out->length ? ", " : "");
  if (which->key != SYMBOL("s"))
    buffer_printf(out, "%s ", which->key);
  if (has_kind(which->value, KIND_TEXT))
    buffer_add_string(out, which->value.text->bytes);
  else if (kind_of(which->value) <= KIND_NOTE)
    buffer_printf(out, "%.4g", number_to_double(which->value));
}

// The sound and the note come first, as the rest may be cut off.
static int rank_of(symbol key) {
  if (key == SYMBOL("s"))
    return 0;
  return key == SYMBOL("n") || key == SYMBOL("note") ? 1 : 2;
}

// A slot's orbit is left out, as the script does not usually say it.
static const char *describe_controls(const controls *set, bool in_slot) {
  buffer out = {0};
  set = controls_sorted(NULL, set);
  for (int turn = 0; turn < 3; turn++)
    for (const control *each = set->entries; each < set->entries + set->count; each++)
      if (turn == rank_of(each->key) && !(in_slot && each->key == SYMBOL("orbit")))
        describe_control(&out, each);
  return buffer_string(&out);
}

// Links a sample to the one before it in its signal. True if it has the same word, and was merged
// with it.
static bool follow_signal(plot *in, mark *sample) {
  size_t first = in->count > MAX_SIGNALS ? in->count - MAX_SIGNALS : 0;
  for (size_t i = first; i < in->count; i++) {
    mark *before = &in->marks[i];
    if (!before->is_sample || before->next || before->track != sample->track ||
        before->kind != sample->kind || before->has_position != sample->has_position ||
        before->part.end != sample->part.begin)
      continue;
    if (sample->kind != MARK_WORD || sample->has_position) {
      before->next = in->count;
      sample->is_continued = true;
      return false;
    }
    if (strcmp(before->word, sample->word) == 0) {
      before->whole.end = before->part.end = before->sound_end = sample->part.end;
      return true;
    }
  }
  return false;
}

static void gather(void *data, const char *slot, const event *e) {
  gathering *job = data;
  plot *in = job->plot;
  job->has_signals |= !event_has_whole(e);
  if (event_has_whole(e) == job->takes_samples) {
    check_density(job->skipped += event_has_onset(e));
    return;
  }
  mark made = mark_of_event(in, e);
  made.track = track_named(in, slot);
  if (has_kind(e->value, KIND_CONTROLS)) {
    in->has_controls = true;
    made.detail = describe_controls(e->value.controls, slot != NULL);
  }
  if (made.is_sample && in->count && follow_signal(in, &made))
    return;
  check_density(in->count + 1);
  HEAP_PUSH(in->marks, in->count, made);
}

// Gives the time between samples: a power of two, so that they fall on the lines of the cycles.
static rational begin_plot(plot *into, span range) {
  into->origin = rational_floor(range.begin);
  into->range = (interval){rational_to_double(rational_subtract(range.begin, into->origin)),
                           rational_to_double(rational_subtract(range.end, into->origin))};
  double samples = fmin(SAMPLES_PER_ROW * fmax(into->rows, 1), MAX_SAMPLES);
  return rational_from_double(exp2(floor(log2((into->range.end - into->range.begin) / samples))));
}

static void ask(gathering *job, const pattern *drawn, query *q, span asked) {
  pattern_ask(drawn, q, &asked, WANT_ALL);
  for (size_t i = 0; i < q->count; i++)
    gather(job, NULL, &q->events[i]);
  query_reset(q);
}

typedef struct {
  const pattern *drawn;
  const controls *state;
  span range;
} probing;

static void query_growing_spans(void *data) {
  const probing *job = data;
  query *q = query_new();
  q->state = job->state;
  rational length =
      rational_min(rational_subtract(job->range.end, job->range.begin), rational_whole(1));
  for (int shift = 56; shift > 0; shift -= 4) {
    rational width = rational_multiply(length, rational_of(1, INT64_C(1) << shift));
    pattern_ask(job->drawn, q, &(span){job->range.begin, rational_add(job->range.begin, width)},
                WANT_ONSETS);
    check_density(q->count);
    query_reset(q);
  }
}

// Detects an extremely dense pattern early, by querying very short spans at its start. Errors are
// ignored here: the real query reports them with the right place.
static void probe(const pattern *drawn, const controls *state, span range) {
  if (drawn)
    guard_run(NULL, query_growing_spans, &(probing){drawn, state, range}, &(failure){0});
}

// The samples come first, since that pass finds out in small steps whether there are too many
// events to ask for at once.
void plot_pattern(plot *into, const pattern *drawn, const controls *state, span range) {
  rational step = begin_plot(into, range);
  probe(drawn, state, range);
  query *q = query_new();
  q->state = state;
  gathering job = {into, .takes_samples = true};
  for (rational at = range.begin; rational_less(at, range.end); at = rational_add(at, step))
    ask(&job, drawn, q, (span){at, rational_min(rational_add(at, step), range.end)});
  ask(&(gathering){into}, drawn, q, range);
}

static int compare_names(const void *a, const void *b) {
  const char *left = *(const char *const *)a, *right = *(const char *const *)b;
  return left && right ? ascii_compare_natural(left, right) : !left - !right;
}

static void sort_tracks(plot *in) {
  if (in->track_count < 2)
    return;
  const char **unsorted = heap_copy(in->tracks, in->track_count * sizeof(const char *));
  qsort(in->tracks, in->track_count, sizeof(const char *), compare_names);
  for (size_t i = 0; i < in->count; i++)
    in->marks[i].track = track_named(in, unsorted[in->marks[i].track]);
}

bool plot_sequencer(plot *into, sequencer *offline, span range) {
  rational fine_step = begin_plot(into, range);
  size_t count = 0;
  const slot_status *slots = remote_slots(offline, &count);
  const place *noted = guard_now.place;
  for (size_t i = 0; i < count; i++) {
    guard_note(&slots[i].where);
    probe(slots[i].is_audible ? slots[i].played : NULL, slots[i].state, range);
  }
  guard_note(noted);
  probe(remote_bare(offline).played, sequencer_state(offline), range);
  sequencer_walk_range walked = {range.begin, range.end, rational_of(1, SLICES_PER_CYCLE),
                                 .fragments = true, .rejoins = true};
  gathering job = {into};
  if (!sequencer_walk(offline, &walked, gather, &job))
    return false;
  walked.step = fine_step;
  walked.rejoins = false;
  job.takes_samples = true;
  if (job.has_signals && !sequencer_walk(offline, &walked, gather, &job))
    return false;
  sort_tracks(into);
  return true;
}

size_t plot_signal_length(const plot *in, const mark *first) {
  size_t count = 1;
  for (const mark *m = first; m->next; m = &in->marks[m->next])
    count++;
  return count;
}
