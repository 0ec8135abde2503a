// `tidalc weave`: weaves patterns into cloth, as a picture or as a draft for a loom.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/draw.h"
#include "cli/offline.h"
#include "devices/common/atomic_file.h"
#include "devices/picture/cairo_file.h"
#include "platform/console.h"
#include "runtime/base/ascii.h"
#include "runtime/draw/cloth.h"
#include "runtime/value/heap.h"

enum { DEFAULT_THREADS = 32 };

// An option that holds code.
typedef struct {
  const char *name, *code;
  value pattern;
  place where;
} code_option;

typedef struct {
  code_option structure, warp, weft;
  bool is_draft, is_picture;
  cloth cloth;
  size_t layers;
  picture picture;
  buffer draft;
} weaving;

static bool evaluate(session *s, code_option *part, const char *type) {
  return session_evaluate(s, part->name, part->code, type, &part->pattern);
}

// Errors in a query of the pattern then point to its option.
static const pattern *pattern_of(code_option *part) {
  source text = {part->name, part->code, strlen(part->code), 1};
  part->where = place_of_all(heap_copy(&text, sizeof text));
  guard_note(&part->where);
  return to_pattern(part->pattern);
}

static void weave(void *data) {
  weaving *job = data;
  cloth *c = &job->cloth;
  c->crossings = cloth_interlace(pattern_of(&job->structure), c->ends, c->picks);
  c->warp = cloth_thread_colours(pattern_of(&job->warp), c->ends);
  c->weft = cloth_thread_colours(pattern_of(&job->weft), c->picks);
  guard_note(NULL);
  job->layers = cloth_find_layers(c).count;
  if (job->is_draft)
    cloth_write_wif(c, &job->draft);
  if (job->is_picture)
    cloth_lay_out(&job->picture, c, job->structure.code);
}

static code_option read_code(const arguments *given, const char *flag, const char *otherwise) {
  const char *code = arguments_text(given, flag + strlen("--"));
  if (!code && !otherwise)
    arguments_refuse(given, "`weave` needs a structure, such as --structure 'iter 4 \"t t f f\"'");
  return (code_option){flag, code ? code : otherwise};
}

static int run_weave(const arguments *given) {
  if (given->operand_count > 0 || arguments_text(given, "e"))
    arguments_refuse(given, "`weave` takes its code from --structure, --warp and --weft");
  const char *path = arguments_text(given, "o"), *ending = path ? strrchr(path, '.') : NULL;
  weaving job = {
      .structure = read_code(given, "--structure", NULL),
      .warp = read_code(given, "--warp", "\"antiquewhite\""),
      .weft = read_code(given, "--weft", "blend 0.3 steelblue <$> \"midnightblue\""),
      .is_draft = ending && ascii_equal(ending, ".wif"),
      .is_picture = path ? picture_file_type_of(path) != PICTURE_UNKNOWN
                         : console_is_terminal(CONSOLE_OUTPUT),
      .cloth = {arguments_count(given, "ends", DEFAULT_THREADS, CLOTH_MAX_THREADS),
                arguments_count(given, "picks", DEFAULT_THREADS, CLOTH_MAX_THREADS)},
      .picture = draw_blank(path),
  };
  if (path && !job.is_draft && !job.is_picture)
    arguments_refuse(given, "the name after -o must end in .svg, .png, .pdf or .wif");
  session *s = offline_session(given);
  if (!s || !evaluate(s, &job.structure, "Pattern Bool") ||
      !evaluate(s, &job.warp, "Pattern ColourD") || !evaluate(s, &job.weft, "Pattern ColourD") ||
      !guard_run_reporting(&s->settings.limits, weave, &job) ||
      (job.is_draft && !atomic_file_write(path, job.draft.bytes, job.draft.length)) ||
      (job.is_picture && !draw_write(&job.picture, path)))
    return EXIT_FAULT;
  printf("layers: %zu\n", job.layers);
  return EXIT_SUCCESS;
}

static const option weave_options[] = {
    {"structure", "CODE", "a pattern of Booleans: a cycle a pick, true where the weft is on top"},
    {"warp", "CODE", "a pattern of colours for the ends, an onset a thread"},
    {"weft", "CODE", "the same for the picks"},
    {"ends", "N", "how many threads run down (32)"},
    {"picks", "N", "how many threads run across (32)"},
    {"o", "FILE", "the file to write: .svg, .png, .pdf or .wif"},
    {0},
};

const command weave_command = {
    .name = "weave",
    .operands = "--structure CODE",
    .summary = "Weave patterns into cloth, and print how many layers it has.",
    .options = weave_options,
    .reads_scripts = true,
    .run = run_weave,
};
