// What `tidalc listen` prints.
#include "cli/listen/report.h"

#include <math.h>
#include <string.h>

#include "platform/console.h"
#include "platform/terminal.h"
#include "runtime/base/log.h"
#include "runtime/midi/drums.h"
#include "runtime/value/buffer.h"

static void write_notes(buffer *out, const figure *f) {
  pitch_set keys = figure_pitches(f);
  for (int key = 0; (key = pitches_pop(&keys)) >= 0;) {
    buffer_printf(out, "\"%d\":", key);
    for (int i = 0, written = 0; i < f->steps; i++)
      if (pitches_have(f->notes[i], key))
        buffer_printf(out, "%c%d", written++ ? ',' : '[', i);
    buffer_add_string(out, pitches_any(keys) ? "]," : "]");
  }
}

static void write_json(buffer *out, const report *r, const listener_event *latest) {
  static const char *const names[] = {
      [LISTENER_FOUND] = "found", [LISTENER_LEVEL] = "level", [LISTENER_LOST] = "lost"};
  buffer_printf(out, "{\"event\":\"%s\",\"time\":%.3f", names[latest->kind], latest->time);
  if (latest->kind == LISTENER_LEVEL)
    buffer_printf(out, ",\"note\":%d,\"level\":%d", latest->key, latest->level);
  if (latest->kind == LISTENER_FOUND) {
    const figure *f = &latest->found->figure;
    buffer_printf(out, ",\"steps\":%d,\"step\":%.4g,\"notes\":{", f->steps, f->step);
    write_notes(out, f);
    buffer_add_string(out, "},\"code\":\"");
    // The code has no other character that JSON would need escaped.
    for (const char *c = figure_code(latest->found, r->target); *c; c++)
      buffer_printf(out, "%s%c", *c == '\n' || *c == '"' ? "\\" : "", *c == '\n' ? 'n' : *c);
    buffer_add_string(out, "\"");
  }
  buffer_add_string(out, "}\n");
}

// Everything but the code is a comment, so that the output can be saved as a script.
static void write_text(buffer *out, const report *r, const listener_event *latest) {
  const figure *f = latest->found ? &latest->found->figure : NULL;
  if (f)
    buffer_printf(out, "-- %.1f s: a figure of %d step%s, %.3g s each\n%s\n\n", latest->time,
                  f->steps, f->steps == 1 ? "" : "s", f->step,
                  figure_code(latest->found, r->target));
  if (latest->kind == LISTENER_LOST)
    buffer_printf(out, "-- %.1f s: lost it\n\n", latest->time);
}

void report_event(void *data, const listener_event *latest) {
  report *r = data;
  buffer out = {0};
  (r->is_json ? write_json : write_text)(&out, r, latest);
  r->figures += latest->kind == LISTENER_FOUND;
  if (out.length == 0)
    return;
  report_hide_meters(r);
  log_write(LOG_OUTPUT, out.bytes, out.length);
  if (latest->found && latest->found->channel == MIDI_DRUM_CHANNEL && r->target == CODE_FOR_MIDI &&
      !r->is_json && !r->has_hinted) {
    log_notice("this code sends MIDI; with --kit, it plays on the built-in drums");
    r->has_hinted = true;
  }
}

// ---- The meters ----

enum { CELLS_A_LEVEL = 2, METER_WIDTH = 6 + MATCH_LEVELS * CELLS_A_LEVEL, TITLE_WIDTH = 12 };

static void write_meter(buffer *out, int key, double level) {
  static const int colours[MATCH_LEVELS] = {32, 93, 33, 31}; // as on the Launchpad
  enum { EIGHTHS = 8, FULL_BLOCK = 0x2588 };                 // narrower blocks follow that one
  buffer_printf(out, "%5s ", figure_note_name(key));
  for (int cell = 0; cell < MATCH_LEVELS * CELLS_A_LEVEL; cell++) {
    int filled = (int)lround(fmin(level * CELLS_A_LEVEL - cell, 1) * EIGHTHS);
    buffer_printf(out, "\033[0;%dm", filled > 0 ? colours[cell / CELLS_A_LEVEL] : 2);
    buffer_add_character(out, filled > 0 ? FULL_BLOCK + EIGHTHS - filled : '.');
  }
  buffer_add_string(out, "\033[0m");
}

void report_show_meters(report *r, const listener *l) {
  int columns = terminal_size_of(CONSOLE_ERROR).columns;
  columns = columns ? columns : 80;
  const figure *f = listener_figure(l);
  pitch_set keys = f ? figure_pitches(f) : (pitch_set){0};
  const char *title =
      f ? string_format("%d step%s", f->steps, f->steps == 1 ? "" : "s") : "listening";
  buffer line = {0};
  buffer_printf(&line, "%-*.*s", columns > TITLE_WIDTH ? TITLE_WIDTH - 1 : 0, columns - 1, title);
  for (int key = 0, room = columns - TITLE_WIDTH; key < MIDI_KEYS && room >= METER_WIDTH; key++)
    if (pitches_have(keys, key) || listener_level(l, key) > 0) {
      write_meter(&line, key, listener_level(l, key));
      room -= METER_WIDTH;
    }
  if (!r->meters || strcmp(r->meters, buffer_string(&line)) != 0)
    log_status(buffer_string(&line));
  r->meters = buffer_string(&line);
}

void report_hide_meters(report *r) {
  if (r->meters)
    log_status("");
  r->meters = NULL;
}
