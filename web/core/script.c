// Running a script without a clock, for web/src/tidalc.ts. Results go to the log's output. Each
// function gives false if it failed, which has then been reported.
#include <string.h>

#include "lang/event_printer.h"
#include "runtime/synth/offline.h"
#include "web/core/host.h"
#include "web/core/samples.h"

// Frames of two floats, at RENDER_RATE.
void WEB_IMPORT(page_frames)(const float *frames, int count);

static const char input_name[] = "<input>";

static session *offline_session(bool at_midpoint) {
  return host_session((sequencer_settings){.samples_at_midpoint = at_midpoint}, NULL);
}

// What the script prints counts as a message. NULL if it failed.
static session *load(const char *code, size_t length, bool at_midpoint) {
  session *s = offline_session(at_midpoint);
  const source *text = session_read_bytes(s, input_name, code, length);
  log_move_output(true);
  bool loaded = text && session_load(s, &(script){symbol_of(input_name)}, text, NULL);
  log_move_output(false);
  return loaded ? s : NULL;
}

typedef struct {
  const char *text;
  rational *time;
} time_reading;

static void read_time(void *data) {
  const time_reading *r = data;
  if (!rational_parse(r->text, strlen(r->text), r->time))
    guard_fail("a time is a number such as 2, 0.5 or 3/4, not `%s`", r->text);
}

static bool parse_time(const char *text, rational *time) {
  return guard_run_reporting(NULL, read_time, &(time_reading){text, time});
}

WEB_EXPORT bool script_evaluate(const char *code, size_t length, bool at_midpoint) {
  session *s = offline_session(at_midpoint);
  const source *text = session_read_bytes(s, input_name, code, length);
  return text && session_enter_script(s, text);
}

// ---- Queries ----

// Not log_line, which would cut a long line short.
static void write_line(const char *line) {
  const char *ended = string_format("%s\n", line);
  log_write(LOG_OUTPUT, ended, strlen(ended));
}

// Prints a line of JSON for each onset, or else only their number.
WEB_EXPORT bool script_query(const char *code, size_t length, bool at_midpoint, const char *from,
                             const char *to, bool counts) {
  sequencer_walk_range range = {.step = rational_of(1, SLICES_PER_CYCLE), .rejoins = !counts};
  if (!parse_time(from, &range.from) || !parse_time(to, &range.to))
    return false;
  if (rational_less(range.to, range.from)) {
    log_error("`to` must not come before `from`");
    return false;
  }
  session *s = load(code, length, at_midpoint);
  if (!s)
    return false;
  sequencer *offline = session_sequencer(s);
  event_printer p = {write_line, .as_json = true, .bare_type = session_bare_type(s),
                     .limits = sequencer_slice_limits(offline)};
  bool succeeded =
      sequencer_walk(offline, &range, counts ? event_printer_count : event_printer_print, &p);
  if (counts)
    log_line(LOG_OUTPUT, "%zu", p.count);
  return succeeded && !p.has_failed;
}

// ---- Rendering ----

static void write_frames(void *data, const block *outputs, int count) {
  (void)data;
  float frames[BLOCK][2];
  for (int i = 0; i < count; i++)
    frames[i][0] = outputs[0][i], frames[i][1] = outputs[1][i];
  page_frames(*frames, count);
}

WEB_EXPORT bool script_render(const char *code, size_t length, bool at_midpoint,
                              const char *cycles) {
  rational end;
  session *s = parse_time(cycles, &end) ? load(code, length, at_midpoint) : NULL;
  if (!s)
    return false;
  sequencer *offline = session_sequencer(s);
  engine_settings stereo = {
      .rate = RENDER_RATE, .speakers = 2, .outputs = 2, .samples = samples_source()};
  output *sound = offline_engine_open(&stereo, write_frames, NULL);
  if (!sound) {
    log_error("there is no memory for the sound engine");
    return false;
  }
  sequencer_add_output(offline, sound);
  bool succeeded = sequencer_render(offline, end);
  sequencer_close(offline);
  return succeeded;
}
