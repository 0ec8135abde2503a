// Reading an event's value as a colour, a pitch, a number or a word.
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "runtime/draw/plot.h"
#include "runtime/synth/builtin.h"
#include "runtime/value/arithmetic.h"

// Beyond these, a value is shown as a word, so that no axis has to reach it.
static const double max_pitch = 1200, max_number = 1e100;

const char *pitch_name(char name[PITCH_NAME_SIZE], int semitones) {
  static const char *const names[] = {"c",  "cs", "d",  "ds", "e",  "f",
                                      "fs", "g",  "gs", "a",  "as", "b"};
  int step = (semitones % 12 + 12) % 12;
  snprintf(name, PITCH_NAME_SIZE, "%s%d", names[step], (semitones - step) / 12 + 5);
  return name;
}

static bool is_number(value item) { return kind_of(item) <= KIND_NOTE; }

static void read_number(mark *into, mark_kind kind, double number) {
  if (fabs(number) <= (kind == MARK_PITCH ? max_pitch : max_number)) {
    into->kind = kind;
    into->number = number;
  }
  char name[PITCH_NAME_SIZE];
  bool is_whole = number == floor(number) && fabs(number) < 1e15;
  into->word = into->kind == MARK_PITCH && is_whole
                   ? symbol_of(pitch_name(name, (int)number))
                   : string_format(is_whole ? "%.0f" : "%.4g", number);
}

static double number_in(const controls *set, symbol key, double otherwise) {
  const value *found = controls_find(set, key);
  return found && is_number(*found) ? number_to_double(*found) : otherwise;
}

// `n` chooses among a folder's samples, but is the note of a synthesiser.
static double pitch_in(const controls *set, const char *sound) {
  bool n_is_pitch = !sound || strncmp(sound, "super", 5) == 0 || strstr(sound, "midi") ||
                    controls_find(set, SYMBOL("midichan")) || builtin_find(sound).instrument;
  double note = number_in(set, SYMBOL("note"), n_is_pitch ? number_in(set, SYMBOL("n"), NAN) : NAN);
  note += 12 * (number_in(set, SYMBOL("octave"), 5) - 5);
  note = number_in(set, SYMBOL("midinote"), note + 60) - 60;
  double frequency = number_in(set, SYMBOL("freq"), 0);
  return frequency > 0 ? 9 + 12 * log2(frequency / 440) : note;
}

// As in the sound engine and in MIDI, `sustain` is in seconds, and wins over `legato`.
static void read_length(const plot *in, mark *into, const controls *set) {
  double cycles = number_in(set, SYMBOL("legato"), 1) * (into->whole.end - into->whole.begin);
  double cps = number_in(set, SYMBOL("cps"), in->cps),
         sustain = number_in(set, SYMBOL("sustain"), NAN);
  if (cps > 0 && !isnan(sustain))
    cycles = sustain * cps;
  if (!into->is_sample && cycles != into->whole.end - into->whole.begin)
    into->sound_end = into->whole.begin + fmin(fmax(cycles, 0), max_number);
}

static void read_position(const plot *in, mark *into, const controls *set) {
  into->has_position = true;
  for (int axis = 0; axis < 2; axis++) {
    into->position[axis] = number_in(set, symbol_of(plot_axis(in, axis)), NAN);
    into->has_position &= fabs(into->position[axis]) <= max_number;
  }
}

static void read_controls(mark *into, const controls *set) {
  const value *named = controls_find(set, SYMBOL("s"));
  const char *sound = named && has_kind(*named, KIND_TEXT) ? named->text->bytes : NULL;
  double pitch = pitch_in(set, sound), index = number_in(set, SYMBOL("n"), 0);
  if (!isnan(pitch)) {
    read_number(into, MARK_PITCH, pitch);
  } else if (sound) {
    into->word = index == 0 ? sound : string_format("%s:%g", sound, floor(index));
  } else {
    for (const control *each = set->entries; each < set->entries + set->count; each++) {
      if (each->key == SYMBOL("orbit") || *into->word)
        continue;
      if (is_number(each->value))
        read_number(into, MARK_NUMBER, number_to_double(each->value));
      else
        into->word = has_kind(each->value, KIND_TEXT) ? each->value.text->bytes : each->key;
    }
  }
}

static void read_value(const plot *in, mark *into, value item) {
  if (has_kind(item, KIND_CONS) && has_kind(force(item.cons->head), KIND_CHAR))
    item = from_text(to_text(item));
  into->rgb = rgb_of_value(item);
  if (into->rgb != RGB_NONE)
    into->kind = MARK_COLOUR;
  if (has_kind(item, KIND_TEXT)) {
    into->word = item.text->bytes;
  } else if (has_kind(item, KIND_COLOUR)) {
    const char *name = rgb_name(into->rgb);
    into->word = name ? name : string_format("#%06x", into->rgb);
  } else if (has_kind(item, KIND_CONTROLS)) {
    read_controls(into, item.controls);
    read_length(in, into, item.controls);
    read_position(in, into, item.controls);
  } else if (is_number(item)) {
    read_number(into, has_kind(item, KIND_NOTE) ? MARK_PITCH : MARK_NUMBER, number_to_double(item));
    if (has_kind(item, KIND_RATIONAL))
      into->word = rational_format(to_rational(item));
  } else if (in->show) {
    buffer shown = {0};
    in->show(&shown, item);
    into->word = buffer_string(&shown);
  }
}

// Never infinite, so that lengths can be compared.
static double time_of(const plot *in, rational time) {
  double near = rational_to_double(rational_reduce(rational_subtract(time, in->origin)));
  return fmin(fmax(near, -max_number), max_number);
}

static interval interval_of(const plot *in, span times) {
  double begin = time_of(in, times.begin), end = time_of(in, times.end);
  return (interval){fmin(begin, end), fmax(begin, end)};
}

mark mark_of_event(const plot *in, const event *e) {
  mark made = {.whole = interval_of(in, event_whole_or_part(e)),
               .part = interval_of(in, e->part),
               .is_sample = !event_has_whole(e),
               .has_onset = event_has_onset(e),
               .word = ""};
  made.sound_end = made.whole.end;
  read_value(in, &made, force(e->value));
  made.detail = made.word;
  return made;
}
