// Making takes and playing them to a listener.
#include "tests/support/takes.h"

#include <math.h>
#include <stdlib.h>

#include "platform/clock.h"
#include "tests/unit/unit.h"

enum { REPEATS = 6, PITCHES = 3, MAX_NOTES = 16384 };
static const int keys[PITCHES] = {36, 38, 42};

typedef struct {
  double time;
  int key;
  double spent; // by the listener
} stroke;

typedef struct {
  uint64_t seed;
  figure played;
  double start, end;
  int count;
  stroke strokes[MAX_NOTES];
  take_result result;
} performance;

static double uniform(performance *s, double least, double most) {
  return least + (most - least) * ldexp((double)(random_bits(&s->seed) >> 11), -53);
}

static bool chance(performance *s, double share) { return uniform(s, 0, 1) < share; }

static double normal(performance *s) {
  double radius = sqrt(-2 * log(1 - uniform(s, 0, 1)));
  return radius * cos(uniform(s, 0, 2 * M_PI));
}

static int any_key(performance *s) { return keys[random_between(&s->seed, 0, PITCHES - 1)]; }

static void strike(performance *s, double time, int key) {
  if (s->count < MAX_NOTES)
    s->strokes[s->count++] = (stroke){time, key, INFINITY};
}

static void draw_notes(performance *s, take_style style) {
  figure *f = &s->played;
  double density = uniform(s, style.onsets ? 0.2 : 0.1, 0.6);
  bool is_single = chance(s, 0.3);
  int length = style.onsets ? FIGURE_MAX_STEPS : (int)random_between(&s->seed, 8, 16);
  int every = !style.onsets && chance(s, 0.3) ? (int)random_between(&s->seed, 1, 4) : 0;
  int onsets = 0;
  for (f->steps = 0; f->steps < length && (!style.onsets || onsets < style.onsets); f->steps++) {
    pitch_set cell = {0};
    for (int i = 0; i < PITCHES; i++) {
      bool is_steady = i == PITCHES - 1 && every && length % every == 0;
      if (is_steady ? f->steps % every == 0 : chance(s, density))
        cell = pitches_union(cell, pitches_of(keys[i]));
    }
    if (is_single && pitches_any(cell))
      cell = pitches_of(any_key(s));
    if (style.is_spaced && f->steps > 0 &&
        (pitches_any(f->notes[f->steps - 1]) || f->steps == length - 1))
      cell = (pitch_set){0};
    f->notes[f->steps] = cell;
    onsets += pitches_any(cell);
  }
}

// Whether it could as well be told with fewer steps.
static bool is_reducible(const figure *f) {
  return figure_period(f->notes, f->steps) < f->steps || figure_spacing(f->notes, f->steps) > 1;
}

static void perform(performance *s, take_style style) {
  const figure *f = &s->played;
  double time = 1;
  for (int i = 0; i < style.random_prefix; i++) {
    strike(s, time, any_key(s));
    time += uniform(s, 0.06, 0.5);
  }
  s->start = time;
  double drift = chance(s, 0.5) ? style.drift : -style.drift;
  bool wavers = chance(s, 1.0 / 3);
  for (int i = 0; i < REPEATS * f->steps; i++) {
    double through = (double)i / (REPEATS * f->steps);
    double step = f->step * (1 + drift * (wavers ? sin(2 * M_PI * through) : through));
    double due = time + i % f->steps % 2 * style.swing * step;
    pitch_set cell = f->notes[i % f->steps];
    for (int key = 0; (key = pitches_pop(&cell)) >= 0;) {
      if (!chance(s, style.dropped))
        strike(s, due + style.jitter * normal(s), key);
      if (chance(s, style.added)) {
        double later = uniform(s, 0, 4);
        strike(s, time + step * (chance(s, 0.5) ? later : round(later)), any_key(s));
      }
    }
    time += step;
  }
  s->end = time;
}

static void record_event(void *data, const listener_event *latest) {
  performance *s = data;
  take_result *result = &s->result;
  if (latest->kind == LISTENER_LEVEL)
    return;
  result->changes += result->is_found;
  if (result->is_found)
    return;
  int rotation = figure_rotation(&s->played, &latest->found->figure);
  result->is_found = true;
  result->is_right = rotation >= 0 && fabs(latest->found->figure.step / s->played.step - 1) < 0.05;
  result->is_aligned = result->is_right && rotation == 0;
  result->repeats = REPEATS * (latest->time - s->start) / (s->end - s->start);
}

static int compare_strokes(const void *left, const void *right) {
  const stroke *a = left, *b = right;
  return (a->time > b->time) - (a->time < b->time);
}

static void listen_once(performance *s, listen_method method, int channel) {
  s->result = (take_result){.notes = s->count};
  listener *l =
      listener_new(&(listener_settings){method, LISTEN_DEFAULT_THRESHOLD, record_event, s});
  for (int i = 0; i < s->count; i++) {
    stroke *next = &s->strokes[i];
    double before = clock_thread_time();
    listener_add_note(l, next->time, channel, next->key, 100);
    next->spent = fmin(next->spent, clock_thread_time() - before);
    s->result.seconds += next->spent;
    s->result.slowest = fmax(s->result.slowest, next->spent);
  }
  free(l);
}

static void play_randomly(performance *s, int notes, bool is_steady) {
  double step = s->played.step, density = uniform(s, 0.3, 1.2);
  for (s->end = 1; s->count < notes;) {
    if (chance(s, density)) {
      int key = any_key(s);
      strike(s, s->end + 0.01 * normal(s), key);
    }
    s->end += is_steady ? step : uniform(s, 0.3, 2) * step;
  }
}

static void play_figure(performance *s, take_style style) {
  const figure *f = &s->played;
  do
    draw_notes(s, style);
  while (!pitches_any(f->notes[0]) || pitches_count(figure_pitches(f)) < PITCHES ||
         is_reducible(f) || (style.swing > 0 && f->steps % 2 == 1));
  perform(s, style);
}

take_result take_play(listen_method method, take_style style, uint64_t seed) {
  performance *s = calloc(1, sizeof *s);
  if (!s)
    abort();
  s->seed = seed;
  s->played.step = uniform(s, 0.11, 0.2);
  if (style.random_notes)
    play_randomly(s, style.random_notes, seed % 2);
  else
    play_figure(s, style);
  qsort(s->strokes, s->count, sizeof *s->strokes, compare_strokes);
  for (int round = 0; round <= style.replays; round++)
    listen_once(s, method, style.channel);
  take_result result = s->result;
  free(s);
  return result;
}
