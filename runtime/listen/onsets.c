// Grouping notes into onsets, and recognising a drummer's ornaments: flams and ghost notes.
#include "runtime/listen/onsets.h"

#include <math.h>

#include "runtime/midi/drums.h"

// Two hits on one drum within this many seconds are a flam, which counts as one note.
static const double flam_seconds = 0.055;

// A ghost note has less than this share of its instrument's peak velocity.
static const float ghost_share = 0.45F, loudness_decay = 0.97F;

// The age of the note that forms a flam with this one, or -1.
static int find_flam(const onsets *history, const played_note *note) {
  for (int age = 0; note->is_drum && age < history->note_count; age++) {
    const played_note *earlier = onsets_note(history, age);
    if (note->time - earlier->time >= flam_seconds)
      break;
    if (earlier->is_drum && earlier->pitch == note->pitch)
      return age;
  }
  return -1;
}

// A flam has the time and the pad of its louder hit, so a softer first hit is taken back.
static void remove_grace_note(onsets *history, int age) {
  int pitch = onsets_note(history, age)->pitch;
  for (; age > 0; age--)
    history->notes[wrap(history->newest_note - age, MAX_PLAYED_NOTES)] =
        *onsets_note(history, age - 1);
  history->newest_note = wrap(history->newest_note - 1, MAX_PLAYED_NOTES);
  history->note_count--;
  if (history->count > 0 && pitches_equal(onsets_back(history, 0)->pitches, pitches_of(pitch))) {
    history->newest = wrap(history->newest - 1, MAX_ONSETS);
    history->count--;
    history->opened = -INFINITY;
  }
}

static bool add_to_onset(onsets *history, const played_note *note) {
  bool is_new = history->count == 0 || note->time - history->opened >= history->threshold;
  if (is_new) {
    history->newest = (history->newest + 1) % MAX_ONSETS;
    history->count += history->count < MAX_ONSETS;
    history->opened = note->time;
    history->ring[history->newest] = (onset){.time = note->time, .is_ghost = true};
  }
  onset *latest = &history->ring[history->newest];
  latest->pitches = pitches_union(latest->pitches, pitches_of(note->pitch));
  latest->time += (note->time - latest->time) / pitches_count(latest->pitches);
  latest->is_ghost &= note->is_ghost;
  return is_new;
}

note_grouping onsets_add(onsets *history, double time, int channel, int key, int velocity) {
  bool is_drum = channel == MIDI_DRUM_CHANNEL;
  played_note note = {time, key, is_drum ? midi_drum_instrument(key) : key, velocity, is_drum};
  float *loudness = &history->loudness[note.pitch];
  *loudness = fmaxf(*loudness * loudness_decay, (float)velocity);
  note.is_ghost = is_drum && (float)velocity < ghost_share * *loudness;
  int flam = find_flam(history, &note);
  if (flam >= 0 && velocity <= onsets_note(history, flam)->velocity)
    return NOTE_JOINS_FLAM;
  if (flam >= 0)
    remove_grace_note(history, flam);
  history->newest_note = (history->newest_note + 1) % MAX_PLAYED_NOTES;
  history->note_count += history->note_count < MAX_PLAYED_NOTES;
  history->notes[history->newest_note] = note;
  return add_to_onset(history, &note) ? NOTE_STARTS_ONSET : NOTE_JOINS_ONSET;
}

int onsets_since(const onsets *history, double time) {
  int count = 0;
  while (count < history->count && onsets_back(history, count)->time >= time)
    count++;
  return count;
}
