// A copy of the pulse runs backwards from the newest note, and gives each note a position on the
// figure's grid. Only the figure's own notes correct the pulse, so a fill does not disturb it.
#include "runtime/listen/alignment.h"

#include <math.h>
#include <string.h>

// A note that is farther than this many seconds from its grid line does not match the figure.
static const double max_timing_error = 0.07;

// How much an extra ghost note counts against a figure, where any other extra note counts 1.
static const double ghost_weight = 0.5;

typedef struct {
  const played_note *note;
  int position; // in steps from the origin
  bool is_match;
} aligned_note;

// Starts as {alignment, history, since}.
typedef struct {
  alignment at;
  const onsets *history;
  double since;
  int age;
} note_iterator;

static bool next_note(note_iterator *i, aligned_note *out) {
  if (i->age == i->history->note_count || onsets_note(i->history, i->age)->time < i->since)
    return false;
  const played_note *note = onsets_note(i->history, i->age++);
  const figure *f = i->at.figure;
  int line = pulse_nearest(&i->at.beat, note->time), position = line - i->at.origin;
  *out = (aligned_note){note, position,
                        pitches_have(f->notes[wrap(position, f->steps)], note->pitch) &&
                            fabs(note->time - pulse_time_of(&i->at.beat, line)) < max_timing_error};
  if (out->is_match)
    pulse_follow(&i->at.beat, note->time, f->step);
  return true;
}

alignment alignment_of(const figure *f, double now) {
  int origin = 1 - f->late_step;
  pulse start = pulse_guess(origin, f->start + origin * f->swing, f->step, f->swing);
  int line = pulse_nearest(&start, now);
  return (alignment){f, pulse_guess(line, pulse_time_of(&start, line), f->step, f->swing), origin};
}

double alignment_fit(const alignment *a, const onsets *history, double since) {
  const figure *f = a->figure;
  note_iterator notes = {*a, history, since};
  int newest = pulse_nearest(&a->beat, onsets_note(history, 0)->time) - a->origin;
  double matches = 0, total = 0;
  for (aligned_note each; next_note(&notes, &each);) {
    if (each.position >= newest) // the notes of this step may not all have come yet
      continue;
    matches += each.is_match;
    total += each.note->is_ghost && !each.is_match ? ghost_weight : 1;
  }
  for (int i = pulse_nearest(&notes.at.beat, since) - a->origin; i < newest; i++)
    total += pitches_count(f->notes[wrap(i, f->steps)]);
  return matches > 0 ? fmin(2 * matches / total, 1) : 0;
}

// The notes that matched the figure, newest first.
typedef struct {
  int count;
  struct {
    uint16_t step;
    uint8_t pitch, key, velocity;
  } notes[MAX_PLAYED_NOTES];
} match_list;

static void describe_note(const match_list *matches, int step, int pitch, played_figure *out) {
  uint16_t votes[MIDI_KEYS] = {0};
  int key = pitch, count = 0, sum = 0;
  int newest_velocity = matches->count ? matches->notes[0].velocity : MIDI_MAX_VALUE;
  for (int i = 0; i < matches->count; i++) {
    if (matches->notes[i].step != step || matches->notes[i].pitch != pitch)
      continue;
    int played = matches->notes[i].key;
    key = ++votes[played] > votes[key] ? played : key;
    sum += matches->notes[i].velocity;
    count++;
  }
  out->figure.notes[step] = pitches_union(out->figure.notes[step], pitches_of(key));
  out->velocities[step][key] = count ? (sum + count / 2) / count : newest_velocity;
}

void alignment_describe(const alignment *a, const onsets *history, double since,
                        played_figure *out) {
  const figure *f = a->figure;
  match_list matches = {0};
  note_iterator notes = {*a, history, since};
  for (aligned_note each; next_note(&notes, &each);)
    if (each.is_match) {
      matches.notes[matches.count].step = wrap(each.position, f->steps);
      matches.notes[matches.count].pitch = each.note->pitch;
      matches.notes[matches.count].key = each.note->key;
      matches.notes[matches.count++].velocity = each.note->velocity;
    }
  out->figure = *f;
  memset(out->figure.notes, 0, sizeof out->figure.notes);
  for (int step = 0; step < f->steps; step++) {
    pitch_set pitches = f->notes[step];
    for (int pitch = 0; (pitch = pitches_pop(&pitches)) >= 0;)
      describe_note(&matches, step, pitch, out);
  }
}
