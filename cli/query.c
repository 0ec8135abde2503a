// `tidalc query`: prints the events that a script would play.
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/offline.h"
#include "lang/event_printer.h"

static void write_line(const char *line) {
  if (puts(line) == EOF) {
    log_error("cannot write the output: %s", strerror(errno));
    exit(EXIT_FAULT);
  }
}

static int run_query(const arguments *given) {
  bool counts = arguments_text(given, "count") != NULL;
  event_printer p = {write_line, .as_json = arguments_text(given, "json") != NULL,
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
  bool succeeded =
      sequencer_walk(offline, &range, counts ? event_printer_count : event_printer_print, &p);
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
