// Fuzzes drawing, which `:draw` and the live view do while music plays. The input's bytes choose a
// style, a size and a few slots, with more rows, layers and lengths than a picture has room for.
#include <string.h>

#include "lang/show.h"
#include "runtime/draw/canvas.h"
#include "runtime/draw/styles.h"
#include "tests/fuzz/harness.h"

enum { MAX_SLOTS = 6, MAX_CHANGES = 3 };

typedef struct {
  const char *bytes;
  size_t left;
  const session *loaded;
} input;

static int next_below(input *in, size_t count) {
  if (in->left == 0)
    return 0;
  in->left--;
  return (int)((unsigned char)*in->bytes++ % count);
}

#define ONE_OF(in, choices) (choices)[next_below(in, sizeof(choices) / sizeof *(choices))]

static const char *number(input *in) {
  static const char *const extremes[] = {"0", "(-1)", "0.001", "1e-30", "1e18", "1e400"};
  return next_below(in, 4) ? string_format("%d", next_below(in, 256)) : ONE_OF(in, extremes);
}

// Adds a phrase, with a number for each `@` in it.
static void add_phrase(buffer *out, input *in, const char *phrase) {
  for (; *phrase; phrase++)
    buffer_add_string(out, *phrase == '@' ? number(in) : (char[]){*phrase, 0});
}

static const char *script_of(input *in) {
  static const char *const patterns[] = {"n (run @) # s \"a\"",
                                         "note (run @ * @)",
                                         "note (stack (map pure [0 .. @]))",
                                         "note (sine * @)",
                                         "freq (segment @ rand * @)",
                                         "speed (saw * @ - @)",
                                         "speed (run @ / @)",
                                         "s \"a [b, c/2] d*3\"",
                                         "s (pure (replicate (floor @) '界'))",
                                         "pan (pure (0 / 0))",
                                         "midinote @ # s \"midi\"",
                                         "silence",
                                         "pF \"x\" (sine * @) # pF \"y\" (saw - @)",
                                         "pF \"x\" (run @) # pF \"y\" @",
                                         "n (run @) # legato @",
                                         "n (run @) # sustain @"};
  static const char *const changes[] = {"fast @ $ ", "slow @ $ ",         "rotR @ $ ",
                                        "rev $ ",    "off @ (|+ n @) $ ", "zoom (0.3, 0.6) $ "};
  buffer out = {0};
  for (int slot = 1 + next_below(in, MAX_SLOTS); slot > 0; slot--) {
    buffer_printf(&out, "\n\nd%d $ ", slot);
    for (int left = next_below(in, MAX_CHANGES); left > 0; left--)
      add_phrase(&out, in, ONE_OF(in, changes));
    add_phrase(&out, in, ONE_OF(in, patterns));
  }
  return buffer_string(&out);
}

static void show_any(buffer *out, value item) { show_value(out, item, NULL, 0); }

static void as_in_the_view(picture *f, const plot *drawn) { pianoroll_playing(f, drawn, 0.5); }

static void draw(void *data) {
  static style *const styles[] = {style_pianoroll, style_parts, style_colour,
                                  style_spiral,    style_xy,    as_in_the_view};
  input *in = data;
  style *chosen = ONE_OF(in, styles);
  picture f = {.width = CHARACTER_WIDTH * (24 + next_below(in, 177)),
               .max_height = LINE_HEIGHT * (4 + next_below(in, 80)),
               .is_for_terminal = chosen == as_in_the_view || next_below(in, 4) > 0};
  plot drawn = {.title = "title", .show = show_any, .cps = 0.5};
  span range = {rational_whole(0), rational_of(1 + next_below(in, 8), 4)};
  if (!plot_sequencer(&drawn, session_sequencer(in->loaded), range))
    return;
  chosen(&f, &drawn);
  if (f.is_for_terminal)
    picture_print(&f, next_below(in, 2), &(buffer){0});
}

void fuzz_one(const char *bytes, size_t length) {
  session *s = fuzz_session();
  input in = {bytes, length, s};
  const char *code = script_of(&in);
  log_write(LOG_OUTPUT, code, strlen(code)); // seen with FUZZ_VERBOSE
  const source *text = session_read_bytes(s, "<input>", code, strlen(code));
  if (text && session_load(s, &(script){symbol_of(text->name)}, text, NULL))
    fuzz_guarded(draw, &in);
  sequencer_close(session_sequencer(s));
}
