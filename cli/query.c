// `tidalc query`: prints the events that a script would play.
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/offline.h"
#include "lang/event_json.h"

typedef struct {
  const type *bare_type;
  bool as_json, fragments;
  guard_limits limits; // for one value
  bool has_failed;
  size_t count;
  buffer line;
  const char *slot;
  const event *event;
} printer;

static void count_event(void *data, const char *slot, const event *e) {
  (void)slot, (void)e;
  ((printer *)data)->count++;
}

static const char *span_text(span times) {
  return string_format("%s..%s", rational_format(times.begin), rational_format(times.end));
}

static void compose_line(void *data) {
  printer *p = data;
  const event *e = p->event;
  const type *of = p->slot ? NULL : p->bare_type;
  if (p->as_json) {
    json_add_event(&p->line, p->slot, e, of);
    return;
  }
  buffer_printf(&p->line, "%-14s ", event_has_whole(e) ? span_text(e->whole) : "~");
  if (p->fragments)
    buffer_printf(&p->line, "%-14s ", span_text(e->part));
  buffer_printf(&p->line, "%-3s ", p->slot ? p->slot : "-");
  json_add_value(&p->line, e->value, of);
  log_sanitise(p->line.bytes, p->line.length);
}

static void print_event(void *data, const char *slot, const event *e) {
  printer *p = data;
  if (p->has_failed)
    return;
  p->slot = slot;
  p->event = e;
  p->line.length = 0;
  p->has_failed = !guard_run_reporting(&p->limits, compose_line, p);
  if (!p->has_failed && puts(buffer_string(&p->line)) == EOF) {
    log_error("cannot write the output: %s", strerror(errno));
    exit(EXIT_FAULT);
  }
}

static int run_query(const arguments *given) {
  bool counts = arguments_text(given, "count") != NULL;
  printer p = {.as_json = arguments_text(given, "json") != NULL,
               .fragments = arguments_text(given, "fragments") != NULL};
  sequencer_walk_range range = {
      .from = arguments_time(given, "from", rational_whole(0)),
      .step = arguments_time(given, "step", rational_of(1, 32)),
      .fragments = p.fragments,
      .rejoins = p.as_json || p.fragments,
  };
  range.to = arguments_time(given, "to", rational_whole(1));
  if (counts && p.as_json)
    arguments_refuse(given, "choose one of --json and --count");
  if (rational_sign(range.step) <= 0)
    arguments_refuse(given, "--step must be above 0");
  if (!arguments_text(given, "to") && !rational_less(range.from, range.to))
    range.to = rational_add(range.from, rational_whole(1));
  if (rational_less(range.to, range.from))
    arguments_refuse(given, "--to must not come before --from");
  session *loaded = offline_load(given);
  if (!loaded)
    return EXIT_FAULT;
  sequencer *offline = session_sequencer(loaded);
  p.bare_type = session_bare_type(loaded);
  p.limits = sequencer_slice_limits(offline);
  bool succeeded = sequencer_walk(offline, &range, counts ? count_event : print_event, &p);
  if (counts)
    printf("%zu\n", p.count);
  return succeeded && !p.has_failed ? EXIT_SUCCESS : EXIT_FAULT;
}

static const option query_options[] = {
    {"from", "TIME", "the first cycle (0)"},
    {"to", "TIME", "where to stop (1, or a cycle after a later --from)"},
    {"step", "TIME", "the length of a slice (1/32, as when playing)"},
    {"json", NULL, "print one JSON object a line"},
    {"count", NULL, "print only the number of events"},
    {"fragments", NULL, "include the events that have no onset"},
    {0},
};

const command query_command = {
    .name = "query",
    .operands = "SOURCE",
    .summary = "Print the onsets that a script would play.",
    .options = query_options,
    .reads_scripts = true,
    .run = run_query,
};
