// Searching until there is a figure, then following it until it is lost or bettered.
#include "runtime/listen/listener.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/base/log.h"
#include "runtime/listen/published.h"
#include "runtime/listen/search.h"

static const double glide = 0.7; // levels a second

// Seconds of silence, beyond the figure's own longest rest, that end it.
static const double longest_pause = 5;

// A change to a figure is looked for in this many of the latest repeats.
static const double recent_repeats = 5;

struct listener {
  listener_settings settings;
  double now, last_note;
  onsets heard;
  bool has_figure;
  bool looks_far; // searches take turns between the latest repeats and all that was heard
  figure held;
  double pause_limit; // seconds
  double last_good;   // when the latest stretch that was the figure ended
  pulse beat;
  int origin; // the beat's position at a step 0 of the figure
  matcher match;
  double glows[MIDI_KEYS], overall_glow;
  figure candidate;
  grid scratch;
};

listener *listener_new(const listener_settings *settings) {
  listener *l = calloc(1, sizeof *l);
  if (l) {
    l->settings = *settings;
    l->heard.threshold = settings->threshold;
  } else {
    log_error("there is not enough memory to listen");
  }
  return l;
}

static void tell(const listener *l, listener_event latest) {
  latest.time = l->now;
  l->settings.tell(l->settings.data, &latest);
}

static void forget_before(listener *l, double time) {
  l->heard.count = onsets_since(&l->heard, time);
}

static double towards(double from, double to, double most) {
  return from < to ? fmin(from + most, to) : fmax(from - most, to);
}

static void pass_time(listener *l, double time) {
  if (time <= l->now)
    return;
  double most = (time - l->now) * glide, sum = 0;
  for (int key = 0; key < MIDI_KEYS; key++) {
    double level = (double)l->match.counters[key] / MATCH_STAGES;
    if (l->glows[key] != level)
      l->glows[key] = towards(l->glows[key], level, most);
    sum += level;
  }
  double mean = l->has_figure ? sum / pitches_count(figure_pitches(&l->held)) : 0;
  l->overall_glow = towards(l->overall_glow, mean, most);
  l->now = time;
}

// ---- Following ----

static void tell_levels(const listener *l, const uint8_t before[MIDI_KEYS]) {
  for (int key = 0; key < MIDI_KEYS; key++) {
    int level = match_level(l->match.counters[key]);
    if (level != match_level(before[key]))
      tell(l, (listener_event){LISTENER_LEVEL, .key = key, .level = level});
  }
}

static void lose(listener *l) {
  uint8_t before[MIDI_KEYS];
  memcpy(before, l->match.counters, sizeof before);
  memset(l->match.counters, 0, sizeof before);
  tell_levels(l, before);
  l->has_figure = false;
  forget_before(l, l->last_good);
  tell(l, (listener_event){LISTENER_LOST});
}

static void close_stretch(listener *l) {
  uint8_t before[MIDI_KEYS];
  memcpy(before, l->match.counters, sizeof before);
  matcher_close(&l->match);
  tell_levels(l, before);
  if (l->match.misses == 0)
    l->last_good = l->now;
  if (matcher_has_lost(&l->match))
    lose(l);
}

void listener_advance(listener *l, double time) {
  while (l->has_figure) {
    int end = l->origin + matcher_end(&l->match);
    double due = (pulse_time_of(&l->beat, end - 1) + pulse_time_of(&l->beat, end)) / 2;
    double given_up = l->last_note + l->pause_limit;
    if (fmin(due, given_up) > time)
      break;
    pass_time(l, fmin(due, given_up));
    if (due < given_up) {
      close_stretch(l);
    } else {
      l->last_good = l->now;
      lose(l);
    }
  }
  pass_time(l, time);
}

// The published method counts units from one onset to the next, on a grid worked out afresh.
static int follow_published(listener *l) {
  double unit = l->heard.count > 1 ? published_unit(&l->heard, l->heard.count) : l->beat.step;
  double units_a_step = fmax(round(l->beat.step / unit), 1);
  int steps = (int)(published_units_in(l->now - l->beat.line, unit) / units_a_step + 0.5);
  l->beat = pulse_guess(l->beat.position + steps, l->now, unit * units_a_step, 0);
  return l->beat.position;
}

static void follow(listener *l, int key, bool is_new_onset) {
  int position = pulse_nearest(&l->beat, l->now);
  const figure *f = &l->held;
  if (l->settings.method == METHOD_PUBLISHED) {
    position = is_new_onset ? follow_published(l) : l->beat.position;
  } else if (pitches_have(f->notes[wrap(position - l->origin, f->steps)], key)) {
    // Only the figure's own notes move the beat, and never so far as to make it another figure.
    double unused = 0;
    pulse_hear(&l->beat, l->now, &unused);
    l->beat.step = fmin(fmax(l->beat.step, f->step / 2), f->step * 2);
  }
  while (l->has_figure && position - l->origin >= matcher_end(&l->match))
    close_stretch(l);
  if (!l->has_figure)
    return;
  matcher_note(&l->match, position - l->origin, key);
  if (matcher_has_lost(&l->match)) {
    l->last_good = fmax(l->last_good, l->now - longest_pause);
    lose(l);
  }
}

// ---- Searching ----

static int longest_rest(const figure *f) {
  int longest = 0;
  for (int i = 1, last = 0; i <= f->steps; i++)
    if (i == f->steps || pitches_any(f->notes[i])) {
      longest = i - last > longest ? i - last : longest;
      last = i;
    }
  return longest;
}

// Takes the beat from the candidate, whose step `turn` is the held figure's step 0. The first
// stretch starts with the note that has just been played.
static void fall_in(listener *l, int turn, int key) {
  const figure *f = &l->candidate;
  int zero = 1 - f->late_step;
  pulse beat = pulse_guess(zero, f->start + zero * f->swing, f->step, f->swing);
  int position = pulse_nearest(&beat, l->now);
  l->beat = pulse_guess(position, pulse_time_of(&beat, position), f->step, f->swing);
  l->origin = zero + turn;
  l->last_good = l->now;
  matcher_start(&l->match, &l->held, position - l->origin);
  matcher_note(&l->match, position - l->origin, key);
}

static bool find(listener *l, double *began) {
  int count = l->heard.count;
  if (l->settings.method == METHOD_PUBLISHED)
    return !l->has_figure && published_figure(&l->heard, count, &l->scratch, &l->candidate, began);
  if (l->has_figure && !l->match.is_astray)
    return false;
  l->looks_far = !l->looks_far;
  if (l->has_figure && !l->looks_far) {
    double seconds = fmax(recent_repeats * l->held.steps * l->beat.step, 2 * longest_pause);
    count = onsets_since(&l->heard, l->now - seconds);
  }
  return search_figure(&l->heard, count, l->has_figure, &l->scratch, &l->candidate, began);
}

static void search(listener *l, int channel, int key) {
  double began = 0;
  if (!find(l, &began))
    return;
  int turn = l->has_figure ? figure_rotation(&l->held, &l->candidate) : -1;
  if (turn >= 0) {
    if (l->match.misses > 0) // the player has skipped a beat, and gone on with the same figure
      fall_in(l, turn, key);
    return;
  }
  uint8_t before[MIDI_KEYS];
  memcpy(before, l->match.counters, sizeof before);
  forget_before(l, began - l->settings.threshold);
  l->held = l->candidate;
  l->has_figure = true;
  l->pause_limit = longest_pause + longest_rest(&l->held) * l->held.step;
  fall_in(l, 0, key);
  tell(l, (listener_event){LISTENER_FOUND, .found = &l->held, .channel = channel});
  tell_levels(l, before);
}

void listener_hear(listener *l, double time, int channel, int key) {
  listener_advance(l, time);
  l->last_note = l->now;
  bool is_new_onset = onsets_add(&l->heard, l->now, key);
  if (l->has_figure)
    follow(l, key, is_new_onset);
  if (is_new_onset)
    search(l, channel, key);
}

const figure *listener_figure(const listener *l) { return l->has_figure ? &l->held : NULL; }

double listener_line_after(const listener *l, double time, int steps) {
  return pulse_time_of(&l->beat, pulse_nearest(&l->beat, time) + steps);
}

double listener_step(const listener *l) { return l->beat.step; }

double listener_level(const listener *l, int key) { return l->glows[key]; }

double listener_overall_level(const listener *l) { return l->overall_glow / MATCH_LEVELS; }
