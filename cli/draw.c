// `tidalc draw` and `:draw`: pictures of patterns, in a file or on the terminal.
#include "cli/draw.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/offline.h"
#include "devices/picture/cairo_file.h"
#include "lang/check/infer.h"
#include "lang/compile/compile.h"
#include "lang/review.h"
#include "lang/show.h"
#include "platform/console.h"
#include "platform/terminal.h"
#include "runtime/base/ascii.h"
#include "runtime/draw/canvas.h"
#include "runtime/draw/styles.h"
#include "runtime/scheduler/remote.h"

enum {
  MAX_CYCLES = 4096, // more than there are pixels across
  MAX_ROWS = 256,
  MAX_BOXES = 64, // for `parts` to be chosen: more would leave no room for their values
  SPIRAL_TURNS = 4,
};

picture draw_blank(const char *path) {
  if (path)
    return (picture){.width = PICTURE_WIDTH};
  terminal_size size = terminal_size_of(CONSOLE_OUTPUT);
  if (size.columns == 0)
    size = (terminal_size){.rows = 48, .columns = 80};
  return (picture){.width = CHARACTER_WIDTH * fmin(fmax(size.columns, 24), 200),
                   .max_height = LINE_HEIGHT * fmax(size.rows - 2, 22),
                   .is_for_terminal = true};
}

bool draw_write(const picture *f, const char *path) {
  if (path)
    return picture_write(f, path);
  buffer out = {0};
  picture_print(f, log_has_colour(LOG_OUTPUT), &out);
  log_write(LOG_OUTPUT, out.bytes, out.length);
  return true;
}

static void show_any(buffer *out, value item) { show_value(out, item, NULL, 0); }

static size_t count_positions(const plot *drawn) {
  size_t count = 0;
  for (size_t i = 0; i < drawn->count; i++)
    count += drawn->marks[i].has_position;
  return count;
}

static style *style_for(const plot *drawn) {
  if (!drawn->rows && drawn->count > 0 && count_positions(drawn) == drawn->count)
    return style_xy;
  size_t colours = 0;
  bool needs_axis = drawn->has_controls || drawn->count > MAX_BOXES;
  for (size_t i = 0; i < drawn->count; i++) {
    colours += drawn->marks[i].kind == MARK_COLOUR;
    needs_axis |= drawn->marks[i].is_sample || drawn->marks[i].kind == MARK_PITCH;
  }
  if (drawn->rows || (colours && colours == drawn->count))
    return style_colour;
  return needs_axis ? style_pianoroll : style_parts;
}

void draw_at_prompt(session *s, const scope *in, place argument, buffer *out) {
  node *tree = session_expression(s, in, argument);
  infer_as(tree, type_pattern(type_variable(1)));
  review_statement(in, &(statement){.text = argument, .expression = tree},
                   s->settings.nesting_limit, &(warning_context){0});
  plot drawn = {.show = show_any, .cps = sequencer_tempo(session_sequencer(s)).cps};
  plot_pattern(&drawn, to_pattern(compile_expression(tree)), sequencer_state(session_sequencer(s)),
               (span){rational_whole(0), rational_whole(1)});
  picture f = draw_blank(NULL);
  style *chosen = style_for(&drawn);
  chosen(&f, &drawn);
  picture_print(&f, log_has_colour(LOG_OUTPUT), out);
}

typedef struct {
  session *session;
  span range;
  slot_status bare;
  bool has_slots;
  style *style; // NULL to choose it from the values
  plot plot;
  picture picture;
  bool has_failed;
} drawing;

// A script that is only a pattern of plain values is queried directly, which keeps its layers in
// order.
static void lay_out(void *data) {
  drawing *job = data;
  sequencer *offline = session_sequencer(job->session);
  job->plot.cps = sequencer_tempo(offline).cps;
  if (job->bare.played)
    guard_note(&job->bare.where);
  else if (!job->has_slots)
    log_warning("the script sets no slot and has no pattern, so there is nothing to draw");
  if (job->bare.played && !job->has_slots && !type_is_controls(session_bare_type(job->session)))
    plot_pattern(&job->plot, job->bare.played, sequencer_state(offline), job->range);
  else
    job->has_failed = !plot_sequencer(&job->plot, offline, job->range);
  style *chosen = job->style ? job->style : style_for(&job->plot);
  size_t positions = count_positions(&job->plot);
  if (chosen == style_xy && positions < job->plot.count)
    log_warning(
        "events without numbers for both `%s` and `%s` are left out; --axes chooses other controls",
        plot_axis(&job->plot, 0), plot_axis(&job->plot, 1));
  else if (!job->style && chosen != style_xy && positions > 0)
    log_notice("some events have `x` and `y`, which --style xy shows");
  chosen(&job->picture, &job->plot);
}

// The code, if it is a lone pattern or was given with -e; else the file's name.
static const char *title_of(const drawing *job, const arguments *given) {
  const char *code = arguments_text(given, "e");
  if (!code && job->bare.played && !job->has_slots && job->bare.where.source)
    code = place_text(job->bare.where);
  if (!code)
    return strcmp(given->operands[0], "-") == 0 ? "standard input"
                                                : path_file_name(given->operands[0]);
  buffer title = {0};
  for (; *code; code++)
    if (!strchr(" \t\n", *code) || (title.length && !strchr(" \t\n", code[1])))
      buffer_add(&title, code, 1);
  return buffer_string(&title);
}

static style *read_style(const arguments *given) {
  static const struct {
    const char *name;
    style *lay_out;
  } styles[] = {{"colour", style_colour},
                {"parts", style_parts},
                {"pianoroll", style_pianoroll},
                {"spiral", style_spiral},
                {"xy", style_xy}};
  const char *name = arguments_text(given, "style");
  for (size_t i = 0; name && i < sizeof styles / sizeof *styles; i++)
    if (strcmp(name, styles[i].name) == 0)
      return styles[i].lay_out;
  if (name)
    arguments_refuse(given, "--style is colour, parts, pianoroll, spiral or xy, not `%s`", name);
  return NULL;
}

static void read_axes(const arguments *given, drawing *job) {
  const char *names = arguments_text(given, "axes"), *comma = names ? strchr(names, ',') : NULL;
  if (!names)
    return;
  if (!comma || comma == names || !comma[1] || strchr(comma + 1, ','))
    arguments_refuse(given, "--axes takes the names of two controls, as in --axes pan,speed");
  if (job->style && job->style != style_xy)
    arguments_refuse(given, "--axes goes with --style xy");
  job->style = style_xy;
  job->plot.axes[0] = string_format("%.*s", (int)(comma - names), names);
  job->plot.axes[1] = comma + 1;
}

static span read_range(const arguments *given, int usual_length) {
  rational from = arguments_time(given, "from", rational_whole(0));
  rational to = arguments_time(given, "to", rational_add(from, rational_whole(usual_length)));
  double length = rational_to_double(rational_subtract(to, from));
  if (length < 1e-9)
    arguments_refuse(given, "--to must come after --from");
  if (length > MAX_CYCLES)
    arguments_refuse(given, "more than %d cycles are too dense to draw", MAX_CYCLES);
  return (span){from, to};
}

static int run_draw(const arguments *given) {
  const char *path = arguments_text(given, "o");
  if (path && picture_file_type_of(path) == PICTURE_UNKNOWN)
    arguments_refuse(given, "the name after -o must end in .svg, .png or .pdf");
  int rows = (int)arguments_count(given, "rows", 0, MAX_ROWS);
  drawing job = {.style = read_style(given),
                 .plot = {.show = show_any, .rows = rows},
                 .picture = draw_blank(path)};
  read_axes(given, &job);
  if (rows && job.style && job.style != style_colour)
    arguments_refuse(given, "--rows goes with --style colour");
  job.range = read_range(given, job.style == style_spiral ? SPIRAL_TURNS : (int)fmax(rows, 1));
  job.session = offline_load(given);
  if (!job.session)
    return EXIT_FAULT;
  size_t slots = 0;
  remote_slots(session_sequencer(job.session), &slots);
  job.has_slots = slots > 0;
  job.bare = remote_bare(session_sequencer(job.session));
  job.plot.title = title_of(&job, given);
  bool is_drawn = guard_run_reporting(&job.session->settings.limits, lay_out, &job) &&
                  !job.has_failed && draw_write(&job.picture, path);
  return is_drawn ? EXIT_SUCCESS : EXIT_FAULT;
}

static const option draw_options[] = {
    {"o", "FILE", "the file to write: .svg, .png or .pdf (the terminal)"},
    {"from", "TIME", "the first cycle (0)"},
    {"to", "TIME", "where to stop (after one cycle, one for each row, or 4 for a spiral)"},
    {"style", "NAME", "colour, parts, pianoroll, spiral or xy (chosen by the values)"},
    {"rows", "N", "cut the colour style into rows, to be read across and down"},
    {"axes", "A,B", "the controls that the xy style plots across and up (x,y)"},
    {0},
};

const command draw_command = {
    .name = "draw",
    .operands = "SOURCE",
    .summary = "Draw what a script would play, in a file or on the terminal.",
    .options = draw_options,
    .reads_scripts = true,
    .run = run_draw,
};
