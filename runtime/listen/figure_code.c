// Mini-notation for a figure: one sequence, or one for each pitch, whichever is the shorter.
#include "runtime/listen/figure_code.h"

#include "runtime/value/buffer.h"

enum { MIN_COUNTED_RUN = 4 }; // "~ ~ ~" reads better than "~!3"

const char *figure_note_name(int key) {
  static const char *const names[] = {"c",  "cs", "d",  "ds", "e",  "f",
                                      "fs", "g",  "gs", "a",  "as", "b"};
  return string_format("%s%d", names[key % 12], key / 12);
}

static void write_step(buffer *out, pitch_set keys) {
  int count = pitches_count(keys);
  buffer_add_string(out, count == 0 ? "~" : count > 1 ? "[" : "");
  for (int key = 0; (key = pitches_take(&keys)) >= 0;)
    buffer_printf(out, "%s%s", figure_note_name(key),
                  pitches_any(keys) ? ","
                  : count > 1       ? "]"
                                    : "");
}

// A row is written on its own coarsest grid, so that even hi-hats are "fs3*8".
static void write_row(buffer *out, const pitch_set *row, int steps) {
  int period = figure_period(row, steps), stride = period;
  for (int i = 0; i < period; i++)
    if (pitches_any(row[i]))
      stride = greatest_common_divisor(stride, i);
  bool is_bracketed = period < steps && stride < period;
  buffer_add_string(out, is_bracketed ? "[" : "");
  for (int i = 0, run = 0; i < period; i += run * stride) {
    run = 1;
    while (i + run * stride < period && pitches_equal(row[i], row[i + run * stride]))
      run++;
    buffer_add_string(out, i > 0 ? " " : "");
    write_step(out, row[i]);
    if (run >= MIN_COUNTED_RUN)
      buffer_printf(out, "!%d", run);
    else
      run = 1;
  }
  if (period < steps)
    buffer_printf(out, "%s*%d", is_bracketed ? "]" : "", steps / period);
}

static const char *notation_of(const figure *f) {
  buffer together = {0}, apart = {0};
  write_row(&together, f->notes, f->steps);
  pitch_set keys = figure_pitches(f), row[FIGURE_MAX_STEPS] = {0};
  for (int key = 0; apart.length < together.length && (key = pitches_take(&keys)) >= 0;) {
    for (int i = 0; i < f->steps; i++)
      row[i] = pitches_have(f->notes[i], key) ? pitches_of(key) : (pitch_set){0};
    buffer_add_string(&apart, apart.length ? ", " : "[");
    write_row(&apart, row, f->steps);
  }
  buffer_add_string(&apart, "]");
  return buffer_string(apart.length < together.length ? &apart : &together);
}

const char *figure_code(const figure *f, int channel) {
  buffer out = {0};
  buffer_printf(&out, "setcps %.4g\n\nd1 $ note \"%s\" # s \"midi\"", 1 / (f->steps * f->step),
                notation_of(f));
  if (channel > 0)
    buffer_printf(&out, " # midichan %d", channel);
  // As a nudge, swing leaves the notes on their steps for any function that is put in front.
  if (f->swing > 0)
    buffer_printf(&out, f->late_step ? " # nudge \"[0 %.3f]*%g\"" : " # nudge \"[%.3f 0]*%g\"",
                  f->swing, f->steps / 2.0);
  return buffer_string(&out);
}
