// Scoring each repeat by the Levenshtein distance between the steps on which a pitch was played and
// those on which the figure has it.
#include "runtime/listen/matching.h"

#include <string.h>

enum { EXACT_GAIN = 2, NEAR_GAIN = 1, FAR_LOSS = 3, MAX_MISSES = 3 };

// A figure with more steps than this is also lost when too many of the latest notes are wrong,
// since three repeats of it would take too long.
enum { LONG_FIGURE = 32, WRONG_SHARE_NOTES = 32 };
static const double max_wrong_share = 0.4;

static void begin_repeat(matcher *m, int position) {
  m->first = position;
  memset(m->played, 0, m->wanted->steps * sizeof *m->played);
}

void matcher_start(matcher *m, const figure *wanted, int position) {
  m->wanted = wanted;
  m->misses = 0;
  m->wrong_share = 0;
  m->has_mistakes = false;
  pitch_set keys = figure_pitches(wanted);
  for (int key = 0; key < MIDI_KEYS; key++)
    if (!pitches_have(keys, key))
      m->counters[key] = 0;
  begin_repeat(m, position);
}

void matcher_note(matcher *m, int position, int key) {
  bool is_wrong = !pitches_have(m->wanted->notes[wrap(position, m->wanted->steps)], key);
  m->wrong_share += (is_wrong - m->wrong_share) / WRONG_SHARE_NOTES;
  m->has_mistakes |= is_wrong;
  int at = position - m->first;
  if (at >= 0 && at < m->wanted->steps)
    m->played[at] = pitches_union(m->played[at], pitches_of(key));
}

// Ukkonen's algorithm: for each number of edits, find how far each diagonal of the table reaches.
int match_distance(const bool *a, const bool *b, int length, int most) {
  enum { MIDDLE = MATCH_MAX_DISTANCE + 1, UNREACHED = -2 * MIDDLE };
  int reaches[2 * MIDDLE + 1];
  for (int i = 0; i <= 2 * MIDDLE; i++)
    reaches[i] = i == MIDDLE ? -1 : UNREACHED;
  for (int edits = 0; edits < most && edits < MATCH_MAX_DISTANCE; edits++) {
    int below = UNREACHED;
    for (int shift = -edits; shift <= edits; shift++) {
      int *reach = &reaches[MIDDLE + shift];
      int i = 1 + (reach[0] > reach[1] ? reach[0] : reach[1]);
      i = i > below ? i : below;
      below = *reach;
      while (i < length && i + shift < length && a[i] == b[i + shift])
        i++;
      *reach = i;
    }
    if (reaches[MIDDLE] >= length)
      return edits;
  }
  return most;
}

// Moves a pitch's counter; returns its distance from the figure, and adds up the figure's notes.
static int score_pitch(matcher *m, int key, int *all_notes) {
  bool wanted[FIGURE_MAX_STEPS], played[FIGURE_MAX_STEPS];
  int steps = m->wanted->steps, notes = 0, differences = 0;
  for (int i = 0, at = wrap(m->first, steps); i < steps; i++, at = at + 1 < steps ? at + 1 : 0) {
    wanted[i] = pitches_have(m->wanted->notes[at], key);
    played[i] = pitches_have(m->played[i], key);
    notes += wanted[i];
    differences += wanted[i] != played[i];
  }
  *all_notes += notes;
  if (notes == 0)
    return differences;
  int distance = differences < 2 ? differences : match_distance(wanted, played, steps, differences);
  int change = distance == 0                 ? EXACT_GAIN
               : 4 * distance <= notes       ? NEAR_GAIN
               : 2 * distance <= notes       ? 0
               : distance == 1 && !m->misses ? -1
                                             : -FAR_LOSS;
  int counter = m->counters[key] + change, top = MATCH_LEVELS * MATCH_STAGES;
  m->counters[key] = counter < 0 ? 0 : counter > top ? top : counter;
  return distance;
}

void matcher_close(matcher *m) {
  pitch_set keys = figure_pitches(m->wanted);
  for (int i = 0; i < m->wanted->steps; i++)
    keys = pitches_union(keys, m->played[i]);
  int notes = 0, distance = 0;
  for (int key = 0; (key = pitches_pop(&keys)) >= 0;)
    distance += score_pitch(m, key, &notes);
  m->misses = 5 * distance > 2 * notes ? m->misses + 1 : 0;
  m->has_mistakes = distance > 0;
  begin_repeat(m, matcher_end(m));
}

bool matcher_has_lost(const matcher *m) {
  return m->misses >= MAX_MISSES ||
         (m->wanted->steps > LONG_FIGURE && m->wrong_share > max_wrong_share);
}
