// Standard input as GHCi reads it: each line stands alone, unless it is between `:{` and `:}`.
#include "cli/prompt/input.h"

#include <errno.h>
#include <string.h>

#include "platform/console.h"
#include "platform/pipe.h"
#include "platform/terminal.h"

static bool line_is(const buffer *line, const char *word) {
  if (line->length == 0)
    return false;
  const char *text = line->bytes + strspn(line->bytes, " \t");
  return strncmp(text, word, 2) == 0 && text[2 + strspn(text + 2, " \t")] == '\0';
}

// VS Code sends a boot file with no newline after it, so its last line runs into the next `:{`.
static bool ends_in_opener(const buffer *line) {
  return line->length > 2 && line->bytes[0] == ':' &&
         strcmp(line->bytes + line->length - 2, ":{") == 0;
}

static size_t size_limit(const input *in) {
  return player_session(in->player)->settings.source_limit;
}

static void enter(input *in, const buffer *text, int first_line) {
  if (in->is_too_long)
    log_error("<input>:%d: this is longer than the limit of %g MiB (--source-limit)", first_line,
              (double)size_limit(in) / (1 << 20));
  source *read =
      in->is_too_long || !text->length
          ? NULL
          : session_read_bytes(player_session(in->player), "<input>", text->bytes, text->length);
  in->is_too_long = false;
  if (!read)
    return;
  read->first_line = first_line;
  player_enter(in->player, place_of_all(read));
}

static void add(input *in, buffer *to, const char *bytes, size_t length) {
  if (to->length + length > size_limit(in))
    in->is_too_long = true;
  else
    buffer_add(to, bytes, length);
}

static void take_line(input *in) {
  buffer line = in->line;
  in->line = (buffer){0};
  in->lines_read++;
  if (in->is_in_block && line_is(&line, ":}")) {
    in->is_in_block = false;
    enter(in, &in->block, in->block_line);
    in->block = (buffer){0};
  } else if (in->is_in_block) {
    add(in, &in->block, line.bytes, line.length);
    add(in, &in->block, "\n", 1);
  } else {
    bool only_opens = line_is(&line, ":{");
    in->is_in_block = only_opens || ends_in_opener(&line);
    in->block_line = in->lines_read + 1;
    line.length -= only_opens ? line.length : in->is_in_block ? 2 : 0;
    enter(in, &line, in->lines_read);
  }
}

void input_feed(input *in, const char *bytes, size_t length) {
  for (size_t at = 0; at < length && !player_has_ended(in->player);) {
    size_t end = at;
    while (end < length && bytes[end] != '\n' && bytes[end] != '\r')
      end++;
    add(in, &in->line, bytes + at, end - at);
    bool ends_line = end < length && !(in->is_after_return && end == at && bytes[end] == '\n');
    in->is_after_return = end < length && bytes[end] == '\r';
    if (ends_line)
      take_line(in);
    at = end + 1;
  }
}

static void clear(input *in) {
  in->line = in->block = (buffer){0};
  in->is_in_block = in->is_too_long = false;
}

bool input_finish(input *in) {
  if (player_has_ended(in->player))
    return true;
  if (in->line.length > 0)
    take_line(in);
  if (in->is_in_block)
    log_error("<input>:%d: the input ended before this `:{` was closed by `:}`",
              in->block_line - 1);
  return !in->is_in_block;
}

const char *input_prompt(const input *in) {
  const session *s = player_session(in->player);
  return in->is_in_block ? s->continuation_text : s->prompt_text;
}

wait_result input_read(input *in, char *bytes, size_t *size) {
  size_t room = *size;
  *size = 0;
  for (;;) {
    wait_result woken = player_wait(in->player, CONSOLE_INPUT);
    if (woken == WAIT_INTERRUPT)
      clear(in);
    if (woken != WAIT_INPUT)
      return woken;
    ptrdiff_t taken = descriptor_read(CONSOLE_INPUT, bytes, room);
    if (taken > 0) {
      *size = (size_t)taken;
      return WAIT_INPUT;
    }
    if (taken == 0 ||
        (errno != EINTR && errno != EAGAIN && !terminal_is_in_background(CONSOLE_INPUT)))
      return WAIT_END;
  }
}

bool input_read_all(input *in) {
  char bytes[16384];
  for (size_t size = sizeof bytes; input_read(in, bytes, &size) != WAIT_END; size = sizeof bytes)
    input_feed(in, bytes, size);
  return input_finish(in);
}
