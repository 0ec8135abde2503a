// Standard input. As in GHCi, each line stands alone, unless it is between `:{` and `:}` or `:set
// +m` joins it to the line before. For a person at a terminal, lines are also gathered while more
// of a paste is waiting, and while a bracket is open. That is never done for an editor plugin,
// whose next line must not be swallowed by a broken one.
//
// Statements run in order. But while one takes long, the input that is waiting behind it is
// searched for `hush` and `panic`, which act at once, and again when their turn comes.
#include "cli/prompt/input.h"

#include <errno.h>
#include <string.h>

#include "lang/syntax/token.h"
#include "platform/console.h"
#include "platform/pipe.h"
#include "platform/terminal.h"
#include "runtime/scheduler/remote.h"
#include "runtime/value/heap.h"

enum { MAX_WAITING_BYTES = 1 << 20 };

// A terminal passes a long paste on in pieces, with gaps shorter than this.
static const double paste_gap_seconds = 0.02;

// ---- Lines ----

static bool is_line_end(char byte) { return byte == '\n' || byte == '\r'; }

// Whether a line holds only this word, apart from spaces and a comment. It ends at a CR, LF or NUL.
static bool line_is(const char *line, const char *word) {
  line += strspn(line, " \t");
  if (strncmp(line, word, strlen(word)) != 0)
    return false;
  line += strlen(word);
  line += strspn(line, " \t");
  return !*line || is_line_end(*line) || (word[0] != ':' && strncmp(line, "--", 2) == 0);
}

static bool is_indented(const char *line) { return line[0] == ' ' || line[0] == '\t'; }

static bool is_blank(const char *line) { return line[strspn(line, " \t")] == '\0'; }

static bool is_stop(const char *line) { return line_is(line, "hush") || line_is(line, "panic"); }

// VS Code sends a boot file with no newline after it, so its last line runs into the next `:{`.
static bool ends_in_opener(const buffer *line) {
  return line->length > 2 && line->bytes[0] == ':' &&
         strcmp(line->bytes + line->length - 2, ":{") == 0;
}

// Text that has not been decoded yet, made safe for the lexer.
static place lexable(const buffer *text) {
  buffer copy = {0};
  buffer_add(&copy, text->bytes, text->length);
  log_sanitise(copy.bytes, copy.length);
  return place_of_all(heap_copy(&(source){"", buffer_string(&copy), copy.length}, sizeof(source)));
}

static bool has_open_bracket(place text) {
  lexer from = lexer_at(text);
  int depth = 0;
  for (token t = lexer_next(&from); t.kind != TOKEN_END; t = lexer_next(&from)) {
    depth += token_opens(t.kind) - (token_opener_of(t.kind) != 0);
    if (depth < 0 || t.kind == TOKEN_UNCLOSED_STRING) // more lines cannot correct this
      return false;
  }
  return depth > 0;
}

// ---- Reading ----

// As descriptor_read.
static ptrdiff_t read_more(input *in) {
  if (in->taken == in->waiting.length)
    in->waiting.length = in->taken = in->searched = 0;
  char bytes[16384];
  ptrdiff_t count = descriptor_read(CONSOLE_INPUT, bytes, sizeof bytes);
  int error = errno;
  buffer_add(&in->waiting, bytes, count > 0 ? (size_t)count : 0);
  errno = error;
  return count;
}

// Reads what arrives within so many seconds. The end of the input is left for input_read to find.
static void read_ahead(input *in, double seconds) {
  while (in->waiting.length - in->taken < MAX_WAITING_BYTES &&
         !terminal_is_in_background(CONSOLE_INPUT) && descriptor_wait(CONSOLE_INPUT, seconds) &&
         read_more(in) > 0)
    seconds = 0;
}

// The end of the waiting line that starts at `at`, after its line end if that has arrived.
static size_t end_of_line(const input *in, size_t at) {
  const char *bytes = in->waiting.bytes;
  while (at < in->waiting.length && !is_line_end(bytes[at]))
    at++;
  return at == in->waiting.length ? at : at + 1 + (bytes[at] == '\r' && bytes[at + 1] == '\n');
}

// Whether more code is waiting; a command or an editing key is not that.
static bool paste_goes_on(input *in) {
  if (in->taken == in->waiting.length)
    read_ahead(in, in->came_at_once ? paste_gap_seconds : 0);
  if (in->taken == in->waiting.length)
    return false;
  unsigned char next = (unsigned char)in->waiting.bytes[in->taken];
  return next == '\t' || is_line_end((char)next) || (next >= ' ' && next != ':' && next != 0x7f);
}

// Obeys each waiting statement that is only `hush` or `panic`, once.
static void obey_waiting_stop(void *data) {
  input *in = data;
  read_ahead(in, 0);
  size_t searched = in->searched;
  if (searched == in->waiting.length)
    return;
  in->searched = in->waiting.length;
  bool is_wrapped = in->gathering == GATHER_WRAPPED;
  size_t lines_inside = is_wrapped && in->block.length > 0;
  const char *inside = "";
  for (size_t at = in->taken, end = 0; at < in->waiting.length; at = end) {
    const char *line = in->waiting.bytes + at, *statement = "";
    end = end_of_line(in, at);
    if (!is_line_end(in->waiting.bytes[end - 1]))
      return;
    if (line_is(line, is_wrapped ? ":}" : ":{")) {
      statement = lines_inside == 1 ? inside : "";
      is_wrapped = !is_wrapped;
      lines_inside = 0;
    } else if (is_wrapped && !line_is(line, "")) {
      inside = line;
      lines_inside++;
    } else if (!is_wrapped && !is_indented(line)) {
      statement = line;
    }
    if (is_stop(statement) && end > searched)
      remote_hush(session_sequencer(player_session(in->player)), line_is(statement, "panic"));
  }
}

input *input_new(player *p, bool is_as_ghci) {
  input *in = heap_copy(&(input){p, is_as_ghci}, sizeof(input));
  player_set_evaluation_check(p, obey_waiting_stop, in);
  return in;
}

static void clear(input *in) {
  in->line = in->block = (buffer){0};
  in->gathering = GATHER_NOTHING;
  in->is_too_long = false;
}

// With WAIT_INPUT, some bytes are waiting.
static wait_result wait_for_bytes(input *in) {
  while (in->taken == in->waiting.length) {
    wait_result woken = player_wait(in->player, CONSOLE_INPUT);
    if (woken != WAIT_INPUT)
      return woken;
    // The load of a saved file may have read ahead.
    if (in->taken < in->waiting.length)
      break;
    ptrdiff_t count = read_more(in);
    if (count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN &&
                       !terminal_is_in_background(CONSOLE_INPUT)))
      return WAIT_END;
  }
  return player_has_ended(in->player) ? WAIT_END : WAIT_INPUT;
}

wait_result input_read(input *in, prompt_state shown, char *bytes, size_t *size) {
  player_set_prompt(in->player, shown);
  wait_result woken = wait_for_bytes(in);
  player_set_prompt(in->player, (prompt_state){0});
  if (woken == WAIT_INTERRUPT)
    clear(in);
  size_t length = woken == WAIT_INPUT ? end_of_line(in, in->taken) - in->taken : 0;
  *size = length < *size ? length : *size;
  if (*size > 0)
    memcpy(bytes, in->waiting.bytes + in->taken, *size);
  in->taken += *size;
  in->came_at_once = *size > 2;
  return woken;
}

// ---- Gathering lines ----

static const char *name_of(const input *in) { return in->is_as_ghci ? "<interactive>" : "<input>"; }

static size_t size_limit(const input *in) {
  return player_session(in->player)->settings.source_limit;
}

static void add(input *in, buffer *to, const char *bytes, size_t length) {
  if (to->length + length > size_limit(in))
    in->is_too_long = true;
  else
    buffer_add(to, bytes, length);
}

static void run_block(input *in) {
  session *s = player_session(in->player);
  if (in->is_too_long)
    log_error("%s:%d: this is longer than the limit of %g MiB (--source-limit)", name_of(in),
              in->block_line, (double)size_limit(in) / (1 << 20));
  source *text = in->is_too_long || !in->block.length
                     ? NULL
                     : session_read_bytes(s, name_of(in), in->block.bytes, in->block.length);
  bool is_pasted = in->gathering == GATHER_TYPED;
  clear(in);
  if (!text)
    return;
  text->first_line = in->block_line;
  player_set_evaluating(in->player, true);
  if (is_pasted)
    session_enter_pasted(s, text);
  else
    session_enter(s, place_of_all(text));
  player_set_evaluating(in->player, false);
}

// Commands and `hush` are never kept waiting by the lines around them.
static bool stands_alone(const char *line) {
  return line[0] == ':' || line_is(line, ":{") || (!is_indented(line) && is_stop(line));
}

static bool ends_gathering_before(const input *in, const char *line) {
  if (in->gathering == GATHER_LAYOUT)
    return stands_alone(line) || !is_indented(line) || is_blank(line);
  return in->gathering == GATHER_TYPED && stands_alone(line);
}

// Whether more lines belong to the block, which ends with this line.
static gathering gathering_after(input *in, const char *line) {
  if (stands_alone(line))
    return GATHER_NOTHING;
  if (in->gathering == GATHER_LAYOUT)
    return GATHER_LAYOUT;
  if (in->is_from_person &&
      (paste_goes_on(in) || (!is_blank(line) && has_open_bracket(lexable(&in->block)))))
    return GATHER_TYPED;
  bool opens = in->gathering == GATHER_NOTHING && player_session(in->player)->files.is_multi_line &&
               line_opens_block(lexable(&in->block));
  return opens ? GATHER_LAYOUT : GATHER_NOTHING;
}

static void take_line(input *in) {
  const buffer taken = in->line;
  const char *line = buffer_string(&taken);
  in->line = (buffer){0};
  in->lines_read++;
  if (in->gathering == GATHER_WRAPPED) {
    if (line_is(line, ":}")) {
      run_block(in);
      return;
    }
    add(in, &in->block, line, taken.length);
    add(in, &in->block, "\n", 1);
    return;
  }
  if (ends_gathering_before(in, line))
    run_block(in);
  if (in->gathering == GATHER_NOTHING)
    in->block_line = in->lines_read;
  else
    add(in, &in->block, "\n", 1);
  size_t opener_length = line_is(line, ":{") ? taken.length : ends_in_opener(&taken) ? 2 : 0;
  add(in, &in->block, line, taken.length - opener_length);
  gathering next = opener_length ? GATHER_WRAPPED : gathering_after(in, line);
  if (next == GATHER_NOTHING || next == GATHER_WRAPPED) {
    run_block(in);
    in->block_line = in->lines_read + 1;
  }
  in->gathering = next;
}

void input_feed(input *in, const char *bytes, size_t length) {
  for (size_t at = 0; at < length && !player_has_ended(in->player);) {
    size_t end = at;
    while (end < length && !is_line_end(bytes[end]))
      end++;
    add(in, &in->line, bytes + at, end - at);
    bool ends_line = end < length && !(in->is_after_return && end == at && bytes[end] == '\n');
    in->is_after_return = end < length && bytes[end] == '\r';
    if (ends_line)
      take_line(in);
    at = end + 1;
  }
}

bool input_finish(input *in) {
  if (player_has_ended(in->player))
    return true;
  if (in->line.length > 0)
    take_line(in);
  if (in->gathering != GATHER_WRAPPED) {
    run_block(in);
    return true;
  }
  log_error("%s:%d: the input ended before this `:{` was closed by `:}`", name_of(in),
            in->block_line - 1);
  return false;
}

bool input_is_unfinished(const input *in) {
  return in->line.length > 0 || in->gathering != GATHER_NOTHING;
}

const char *input_prompt(const input *in) {
  const session *s = player_session(in->player);
  return in->gathering == GATHER_NOTHING ? s->prompt_text : s->continuation_text;
}

bool input_read_all(input *in) {
  char bytes[16384];
  for (size_t size = sizeof bytes; input_read(in, (prompt_state){0}, bytes, &size) != WAIT_END;
       size = sizeof bytes)
    input_feed(in, bytes, size);
  return input_finish(in);
}
