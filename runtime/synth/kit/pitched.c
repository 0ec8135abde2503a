// The pitched sounds of the kit: plucked and struck notes, all tuned to C.
#include "runtime/synth/kit/kit.h"

#include "runtime/synth/kit/modes.h"

typedef struct {
  timbre timbre;
  double note, level, seconds;
  bool climbs; // `n` goes up the major scale; otherwise it changes the tone
} recipe;

static const recipe arpy = {{NULL, 0, 0.42, 0.9, 14, 0.13, 0.3, 0.25, 5}, 0, 0.46, 0.6, true};
static const recipe pluck = {{NULL, 5e-5, 0.19, 1.1, 14, 0.3, 0.3, 0.3, 2}, 0, 0.38, 1.4, true};
static const recipe bass = {{NULL, 0, 0.23, 1.15, 11, 0.13, 0.3, 0.3, 1}, -24, 0.46, 0.9};
static const recipe jvbass = {{NULL, 0, 0.45, 0.8, 12, 0.08, 0.4, 0.25, 3}, -24, 0.48, 0.5, true};
static const recipe bleep = {{NULL, 0, 0.5, 1, 9, 0.09, 0.02}, 12, 0.42, 0.25, true};
static const recipe marimba = {
    {(const double[]){1, 3.98, 9.9, 0}, 0, 0, 1.1, 14, 0.2, 1.3, 0.1}, 0, 0.48, 0.9, true};
static const recipe bell = {
    {(const double[]){1, 2.76, 5.4, 8.93, 0}, 0, 0, 1.2, 12, 0.45, 0.6, 0.35, 3},
    12,
    0.33,
    1.6,
    true};

enum { COPIES = 4 }; // each at half the rate of the last, which covers four octaves upwards

// Partials stop at a quarter of the rate, so a copy can be played twice as fast without aliasing.
static sample *make_copy(const recipe *r, const timbre *t, double pitch, double rate) {
  int count = (int)(r->seconds * rate);
  sample *made = sample_new((size_t)count, 1, rate);
  if (!made)
    return NULL;
  modes ringing;
  modes_strike(&ringing, t, pitch, rate / 4, rate);
  float *next = made->storage + sample_start(made);
  double offset = 0;
  for (int done = 0; done < count; done += BLOCK) {
    stereo frames[BLOCK] = {{0}};
    modes_run(&ringing, frames, BLOCK);
    for (int i = done; i < done + BLOCK && i < count; i++) {
      double x = r->level * frames[i - done][0] * half_cosine((i + 1) / (0.002 * rate));
      *next++ =
          (float)(without_offset(x, &offset, rate) * half_cosine((count - i) / (0.5 * count)));
    }
  }
  return made;
}

static sample *make_note(const kit_sound *self, size_t index, double rate) {
  static const int major[7] = {0, 2, 4, 5, 7, 9, 11};
  static const double brightness[4] = {1, 0.3, 2.5, 0.6}, places[4] = {1, 1.3, 0.6, 2.1};
  const recipe *r = self->recipe;
  timbre t = r->timbre;
  double note = r->note;
  if (r->climbs) {
    size_t octaves = index / 7;
    note += 12 * (double)octaves + major[index % 7];
  } else {
    t.brightness *= brightness[index];
    t.place *= places[index];
  }
  sample *first = NULL, **link = &first;
  for (int copy = 0; copy < COPIES; copy++, link = &(*link)->coarser)
    if (!(*link = make_copy(r, &t, MIDDLE_C * semitones(note), rate / (1 << copy))))
      break;
  return first;
}

const kit_sound pitched_sounds[] = {
    {"arpy", 11, make_note, &arpy},   {"pluck", 17, make_note, &pluck},
    {"bass", 4, make_note, &bass},    {"jvbass", 13, make_note, &jvbass},
    {"bleep", 13, make_note, &bleep}, {"marimba", 15, make_note, &marimba},
    {"bell", 15, make_note, &bell},   {0},
};
