// Writing a figure as code. Each string of mini-notation is first made as a row, with one word or a
// rest for each step, and then shortened with `*` and `!`.
//
// A figure that is played evenly is one string: a sequence of chords, or a sequence for each key,
// whichever is shorter. A figure with accents also gets `amp`. Each drum has accents of its own, so
// drums then become a `stack`, with one line for each instrument.
#include "runtime/listen/figure_code.h"

#include <math.h>
#include <string.h>

#include "runtime/midi/drums.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"
#include "runtime/value/value.h"

enum {
  MIN_COUNTED_RUN = 4, // "~ ~ ~" reads better than "~!3"
  MIN_ACCENT = 20,     // velocities that differ by less count as even
};

// The `amp` of the highest velocity. For MIDI, this gives back the velocities that were played. The
// built-in sounds are as loud as usual at 0.4, which a firm hit should give.
static const double full_amps[] = {[CODE_FOR_MIDI] = 1, [CODE_FOR_KIT] = 0.5};

typedef struct {
  const played_figure *played;
  code_target target;
  int steps;
} writer;

const char *figure_note_name(int key) {
  static const char *const names[] = {"c",  "cs", "d",  "ds", "e",  "f",
                                      "fs", "g",  "gs", "a",  "as", "b"};
  return string_format("%s%d", names[key % 12], key / 12);
}

// ---- Rows. Their words are symbols, so that they can be compared as pointers; NULL is a rest.
// ----

static int period_of(const symbol *row, int steps) {
  int period = 1;
  while (steps % period || memcmp(row, row + period, (steps - period) * sizeof *row) != 0)
    period++;
  return period;
}

// A row is written on its own coarsest grid, so that even hi-hats are "fs3*8".
static const char *notation_of(const symbol *row, int steps) {
  buffer out = {0};
  int period = period_of(row, steps), stride = period;
  for (int i = 0; i < period; i++)
    if (row[i])
      stride = greatest_common_divisor(stride, i);
  bool is_bracketed = period < steps && stride < period;
  buffer_add_string(&out, is_bracketed ? "[" : "");
  for (int i = 0, run = 0; i < period; i += run * stride) {
    run = 1;
    while (i + run * stride < period && row[i] == row[i + run * stride])
      run++;
    buffer_printf(&out, "%s%s", i > 0 ? " " : "", row[i] ? row[i] : "~");
    if (run >= MIN_COUNTED_RUN)
      buffer_printf(&out, "!%d", run);
    else
      run = 1;
  }
  if (period < steps)
    buffer_printf(&out, "%s*%d", is_bracketed ? "]" : "", steps / period);
  return buffer_string(&out);
}

// ---- Notes. Each of these functions looks only at the figure's notes that are in `keys`. ----

static pitch_set keys_at(const writer *w, int step, pitch_set keys) {
  return pitches_common(w->played->figure.notes[step], keys);
}

static symbol chord_word(const writer *w, pitch_set chord) {
  int count = pitches_count(chord);
  buffer out = {0};
  for (int key = 0; (key = pitches_pop(&chord)) >= 0;)
    buffer_printf(&out, "%s%s", out.length ? "," : "",
                  w->target == CODE_FOR_KIT ? midi_drum_sound(key) : figure_note_name(key));
  return count ? symbol_of(string_format(count > 1 ? "[%s]" : "%s", buffer_string(&out))) : NULL;
}

static const char *sequence_of(const writer *w, pitch_set keys) {
  symbol *row = heap_new_array(w->steps, sizeof(symbol));
  for (int i = 0; i < w->steps; i++)
    row[i] = chord_word(w, keys_at(w, i, keys));
  return notation_of(row, w->steps);
}

// Takes the keys for one row out of the set: all pads of one drum, or else one key.
static pitch_set pop_row_keys(const writer *w, pitch_set *keys) {
  int first = pitches_pop(keys);
  pitch_set row = pitches_of(first), others = *keys;
  for (int key = 0; w->played->channel == MIDI_DRUM_CHANNEL && (key = pitches_pop(&others)) >= 0;)
    if (midi_drum_instrument(key) == midi_drum_instrument(first)) {
      row = pitches_union(row, pitches_of(key));
      *keys = pitches_differing(*keys, pitches_of(key));
    }
  return row;
}

static const char *shortest_notation(const writer *w, pitch_set keys) {
  const char *together = sequence_of(w, keys);
  buffer apart = {0};
  while (apart.length < strlen(together) && pitches_any(keys))
    buffer_printf(&apart, "%s%s", apart.length ? ", " : "[",
                  sequence_of(w, pop_row_keys(w, &keys)));
  buffer_add_string(&apart, "]");
  return apart.length < strlen(together) ? buffer_string(&apart) : together;
}

// ---- Accents ----

// That of the loudest note on the step; 0 for a rest.
static int velocity_at(const writer *w, int step, pitch_set keys) {
  int loudest = 0;
  keys = keys_at(w, step, keys);
  for (int key = 0; (key = pitches_pop(&keys)) >= 0;)
    if (w->played->velocities[step][key] > loudest)
      loudest = w->played->velocities[step][key];
  return loudest;
}

typedef struct {
  int low, high;
} velocity_range;

static velocity_range velocities_of(const writer *w, pitch_set keys) {
  velocity_range range = {MIDI_MAX_VALUE, 0};
  for (int key = 0; (key = pitches_pop(&keys)) >= 0;)
    for (int i = 0; i < w->steps; i++) {
      int velocity = velocity_at(w, i, pitches_of(key));
      range.low = velocity > 0 && velocity < range.low ? velocity : range.low;
      range.high = velocity > range.high ? velocity : range.high;
    }
  return range;
}

static bool is_even(velocity_range range) { return range.high - range.low < MIN_ACCENT; }

// The range is divided into levels that are at least MIN_ACCENT apart, so that small differences
// do not clutter the code.
static symbol amp_word(const writer *w, velocity_range range, int velocity) {
  double width = range.high - range.low, levels = floor(width / MIN_ACCENT);
  double level = levels > 0 ? round((velocity - range.low) / width * levels) / levels : 0.5;
  double tenths = fmax(round(10 * (range.low + level * width) / MIDI_MAX_VALUE), 1);
  return symbol_of(string_format("%g", tenths / 10 * full_amps[w->target]));
}

static void write_amp(buffer *out, const writer *w, pitch_set keys) {
  velocity_range range = velocities_of(w, keys);
  if (is_even(range)) {
    buffer_printf(out, " # amp %s", amp_word(w, range, range.high));
    return;
  }
  symbol *row = heap_new_array(w->steps, sizeof(symbol));
  for (int i = 0; i < w->steps; i++)
    row[i] = velocity_at(w, i, keys) ? amp_word(w, range, velocity_at(w, i, keys)) : NULL;
  buffer_printf(out, " # amp \"%s\"", notation_of(row, w->steps));
}

// ---- The code ----

static void write_notes(buffer *out, const writer *w) {
  const char *control = w->target == CODE_FOR_KIT ? "s" : "note";
  pitch_set keys = figure_pitches(&w->played->figure);
  if (is_even(velocities_of(w, keys))) {
    buffer_printf(out, "%s \"%s\"", control, shortest_notation(w, keys));
  } else if (w->played->channel != MIDI_DRUM_CHANNEL) {
    buffer_printf(out, "%s \"%s\"", control, sequence_of(w, keys));
    write_amp(out, w, keys);
  } else {
    buffer_add_string(out, "stack [\n");
    while (pitches_any(keys)) {
      pitch_set row = pop_row_keys(w, &keys);
      buffer_printf(out, "  %s \"%s\"", control, sequence_of(w, row));
      write_amp(out, w, row);
      buffer_add_string(out, pitches_any(keys) ? ",\n" : "\n  ]");
    }
  }
}

const char *figure_code(const played_figure *played, code_target target) {
  const figure *f = &played->figure;
  buffer out = {0};
  buffer_printf(&out, "setcps %.4g\n\nd1 $ ", 1 / figure_seconds(f));
  write_notes(&out, &(writer){played, target, f->steps});
  if (target == CODE_FOR_MIDI)
    buffer_add_string(&out, " # s \"midi\"");
  if (target == CODE_FOR_MIDI && played->channel > 0)
    buffer_printf(&out, " # midichan %d", played->channel);
  // Swing is a nudge, so that the notes stay on their steps for any function that is put in front.
  if (f->swing > 0)
    buffer_printf(&out, f->late_step ? " # nudge \"[0 %.3f]*%g\"" : " # nudge \"[%.3f 0]*%g\"",
                  f->swing, f->steps / 2.0);
  return buffer_string(&out);
}
