// The listener searches until it has a figure. It then holds that figure and follows the player
// through it, until the figure is lost or a better one replaces it.
//
// Most playing is held to exact repeats (search.c), and the matcher decides when a figure is lost.
// Drums vary much more, so they are also searched for a groove (groove.c), and all decisions about
// them go by the fit of a figure to the latest seconds (alignment.c). A drum figure is replaced
// only by one that fits clearly better, and is lost only after a poor fit for longer than a fill
// lasts.
#include "runtime/listen/listener.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/base/log.h"
#include "runtime/listen/alignment.h"
#include "runtime/listen/groove.h"
#include "runtime/listen/published.h"
#include "runtime/listen/search.h"
#include "runtime/midi/drums.h"

static const double level_speed = 0.7; // levels a second

// Seconds of silence, beyond the figure's own longest rest, that end it.
static const double max_pause = 5;

// A change to a figure is looked for in this many of the latest repeats.
static const double recent_repeats = 5;

// Fits of drum figures, from 0 to 1: for the first figure, for one that replaces another, and for
// one that is said to repeat exactly. Below `min_held_fit`, a figure is lost.
static const double min_first_fit = 0.75, min_replacing_fit = 0.8, min_exact_fit = 0.8;
static const double min_held_fit = 0.4;

// A new drum figure must have less than this share of the held one's errors, less the margin.
static const double max_error_ratio = 0.5, error_margin = 0.02;

// A length of time: a number of repeats of a figure, or a number of seconds if that is longer.
typedef struct {
  double repeats, seconds;
} duration;

// For drums: the time over which a new figure is measured, the time for which it is then kept in
// any case, and the time over which a poor fit loses it.
static const duration fit_duration = {3, 6}, hold_duration = {2, 6}, loss_duration = {2, 8};

struct listener {
  listener_settings settings;
  double now, last_note;
  onsets history;
  bool has_figure;
  bool searches_all; // searches alternate between the latest repeats and the whole history
  figure held;
  double pause_limit;   // seconds
  double last_good;     // the end of the latest repeat that matched the figure
  played_figure played; // the held figure with its pads and velocities
  double found_time;
  alignment place; // of the player in the held figure
  matcher match;
  double levels[MIDI_KEYS], level_mean; // by pitch; they move smoothly towards the counters
  uint8_t emitted_levels[MIDI_KEYS];    // by key
  figure candidate;
  grid scratch;
};

listener *listener_new(const listener_settings *settings) {
  listener *l = calloc(1, sizeof *l);
  if (l) {
    l->settings = *settings;
    l->history.threshold = settings->threshold;
  } else {
    log_error("there is not enough memory to listen");
  }
  return l;
}

static void emit(const listener *l, listener_event latest) {
  latest.time = l->now;
  l->settings.on_event(l->settings.data, &latest);
}

static bool has_drums(const listener *l) {
  return l->settings.method == METHOD_TRACKING && l->played.channel == MIDI_DRUM_CHANNEL;
}

static void forget_before(listener *l, double time) {
  l->history.count = onsets_since(&l->history, time);
}

static double towards(double from, double to, double most) {
  return from < to ? fmin(from + most, to) : fmax(from - most, to);
}

static void pass_time(listener *l, double time) {
  if (time <= l->now)
    return;
  double most = (time - l->now) * level_speed, sum = 0;
  for (int key = 0; key < MIDI_KEYS; key++) {
    double level = (double)l->match.counters[key] / MATCH_STAGES;
    if (l->levels[key] != level)
      l->levels[key] = towards(l->levels[key], level, most);
    sum += level;
  }
  double mean = l->has_figure ? sum / pitches_count(figure_pitches(&l->held)) : 0;
  l->level_mean = towards(l->level_mean, mean, most);
  l->now = time;
}

// ---- Following ----

static int pitch_of(const listener *l, int key) {
  return l->played.channel == MIDI_DRUM_CHANNEL ? midi_drum_instrument(key) : key;
}

// Counters belong to pitches, but the events name the keys that the figure is played with.
static void emit_level_changes(listener *l) {
  pitch_set keys = l->has_figure ? figure_pitches(&l->played.figure) : (pitch_set){0};
  for (int key = 0; key < MIDI_KEYS; key++) {
    int level = pitches_have(keys, key) ? match_level(l->match.counters[pitch_of(l, key)]) : 0;
    if (level != l->emitted_levels[key])
      emit(l, (listener_event){LISTENER_LEVEL, .key = key, .level = level});
    l->emitted_levels[key] = level;
  }
}

static void lose(listener *l) {
  memset(l->match.counters, 0, sizeof l->match.counters);
  emit_level_changes(l);
  l->has_figure = false;
  if (!has_drums(l))
    forget_before(l, l->last_good);
  emit(l, (listener_event){LISTENER_LOST});
}

static double seconds_of(duration length, const figure *f) {
  return fmax(length.repeats * figure_seconds(f), length.seconds);
}

static bool has_left_groove(const listener *l) {
  double since = l->now - seconds_of(loss_duration, &l->held);
  return since > l->found_time && alignment_fit(&l->place, &l->history, since) < min_held_fit;
}

static void close_repeat(listener *l) {
  matcher_close(&l->match);
  emit_level_changes(l);
  if (l->match.misses == 0)
    l->last_good = l->now;
  if (has_drums(l) ? has_left_groove(l) : matcher_has_lost(&l->match))
    lose(l);
}

void listener_advance(listener *l, double time) {
  while (l->has_figure) {
    int end = l->place.origin + matcher_end(&l->match);
    double due = (pulse_time_of(&l->place.beat, end - 1) + pulse_time_of(&l->place.beat, end)) / 2;
    double timeout = l->last_note + l->pause_limit;
    if (fmin(due, timeout) > time)
      break;
    pass_time(l, fmin(due, timeout));
    if (due < timeout) {
      close_repeat(l);
    } else {
      l->last_good = l->now;
      lose(l);
    }
  }
  pass_time(l, time);
}

// The published method computes its unit again for each onset, and counts units from the one
// before.
static int follow_published(listener *l) {
  double unit =
      l->history.count > 1 ? published_unit(&l->history, l->history.count) : l->place.beat.step;
  double units_a_step = fmax(round(l->place.beat.step / unit), 1);
  int steps = (int)(published_units_in(l->now - l->place.beat.line, unit) / units_a_step + 0.5);
  l->place.beat = pulse_guess(l->place.beat.position + steps, l->now, unit * units_a_step, 0);
  return l->place.beat.position;
}

static void follow(listener *l, const played_note *note, bool is_new_onset) {
  int key = note->pitch;
  int position = pulse_nearest(&l->place.beat, l->now);
  const figure *f = &l->held;
  if (l->settings.method == METHOD_PUBLISHED) {
    position = is_new_onset ? follow_published(l) : l->place.beat.position;
  } else if (pitches_have(f->notes[wrap(position - l->place.origin, f->steps)], key)) {
    // Only the figure's own notes move the beat.
    pulse_follow(&l->place.beat, l->now, f->step);
  }
  while (l->has_figure && position - l->place.origin >= matcher_end(&l->match))
    close_repeat(l);
  if (!l->has_figure)
    return;
  if (!note->is_ghost || pitches_have(f->notes[wrap(position - l->place.origin, f->steps)], key))
    matcher_note(&l->match, position - l->place.origin, key);
  if (!has_drums(l) && matcher_has_lost(&l->match)) {
    l->last_good = fmax(l->last_good, l->now - max_pause);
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

// Takes the beat from the candidate, whose step `rotation` is the held figure's step 0. The first
// repeat to be scored starts with the note that has just been played.
static void synchronise(listener *l, int rotation) {
  l->place = alignment_of(&l->candidate, l->now);
  l->place.figure = &l->held;
  l->place.origin += rotation;
  l->last_good = l->now;
  int position = l->place.beat.position - l->place.origin;
  matcher_start(&l->match, &l->held, position);
  matcher_note(&l->match, position, onsets_note(&l->history, 0)->pitch);
}

static search_result find_repeats(listener *l, double *began) {
  int count = l->history.count;
  if (l->has_figure && !l->match.has_mistakes)
    return SEARCH_NOTHING;
  l->searches_all = !l->searches_all;
  if (l->has_figure && !l->searches_all) {
    double seconds = fmax(recent_repeats * l->held.steps * l->place.beat.step, 2 * max_pause);
    count = onsets_since(&l->history, l->now - seconds);
  }
  return search_figure(&l->history, count, l->has_figure, &l->scratch, &l->candidate, began);
}

// The highest share of errors with which the candidate would replace the held figure.
static double max_error_to_replace(const listener *l, double since) {
  double held_error = 1 - alignment_fit(&l->place, &l->history, since);
  return fmin(1 - min_replacing_fit, max_error_ratio * held_error - error_margin);
}

static bool candidate_fits(const listener *l, double min_fit) {
  double since = l->now - seconds_of(fit_duration, &l->candidate);
  alignment candidate = alignment_of(&l->candidate, l->now);
  double fit = alignment_fit(&candidate, &l->history, since);
  return fit >= min_fit && (!l->has_figure || 1 - fit < max_error_to_replace(l, since));
}

static bool find_in_drums(listener *l, double *began) {
  if (l->has_figure && l->now < l->found_time + seconds_of(hold_duration, &l->held))
    return false;
  search_result exact = find_repeats(l, began);
  if (exact == SEARCH_PENDING && !l->has_figure) // an exact figure is worth the wait
    return false;
  if (exact == SEARCH_FOUND) {
    figure_extend(&l->candidate, GROOVE_MIN_SECONDS);
    if (candidate_fits(l, min_exact_fit))
      return true;
  }
  return groove_find(&l->history, &l->scratch, &l->candidate, began) &&
         candidate_fits(l, min_first_fit);
}

static bool find(listener *l, bool is_drum, double *began) {
  if (l->settings.method == METHOD_PUBLISHED)
    return !l->has_figure &&
           published_figure(&l->history, l->history.count, &l->scratch, &l->candidate, began);
  return is_drum ? find_in_drums(l, began) : find_repeats(l, began) == SEARCH_FOUND;
}

static void search(listener *l, int channel) {
  double began = 0;
  bool is_drum = l->settings.method == METHOD_TRACKING && channel == MIDI_DRUM_CHANNEL;
  if (!find(l, is_drum, &began))
    return;
  int rotation = l->has_figure ? figure_rotation(&l->held, &l->candidate) : -1;
  if (rotation >= 0) {
    if (l->match.misses > 0 ||
        is_drum) // the player has skipped a beat, and gone on with the same figure
      synchronise(l, rotation);
    return;
  }
  if (!is_drum) // a groove is found from all the latest playing, whichever figure was held
    forget_before(l, began - l->settings.threshold);
  l->held = l->candidate;
  l->has_figure = true;
  l->pause_limit = max_pause + longest_rest(&l->held) * l->held.step;
  l->found_time = l->now;
  synchronise(l, 0);
  alignment_describe(&l->place, &l->history, began - l->settings.threshold, &l->played);
  l->played.channel = channel;
  emit(l, (listener_event){LISTENER_FOUND, .found = &l->played});
  emit_level_changes(l);
}

void listener_add_note(listener *l, double time, int channel, int key, int velocity) {
  listener_advance(l, time);
  l->last_note = l->now;
  note_grouping grouping = onsets_add(&l->history, l->now, channel, key, velocity);
  if (l->has_figure && grouping != NOTE_JOINS_FLAM)
    follow(l, onsets_note(&l->history, 0), grouping == NOTE_STARTS_ONSET);
  if (grouping == NOTE_STARTS_ONSET)
    search(l, channel);
}

const figure *listener_figure(const listener *l) {
  return l->has_figure ? &l->played.figure : NULL;
}

double listener_line_after(const listener *l, double time, int steps) {
  return pulse_time_of(&l->place.beat, pulse_nearest(&l->place.beat, time) + steps);
}

double listener_step(const listener *l) { return l->place.beat.step; }

double listener_level(const listener *l, int key) { return l->levels[pitch_of(l, key)]; }

double listener_overall_level(const listener *l) { return l->level_mean / MATCH_LEVELS; }
