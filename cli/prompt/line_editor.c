// Line editing, history and completion at the prompt, through libedit.
#include "cli/prompt/terminal.h"

#if HAVE_LIBEDIT

#include <histedit.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "cli/prompt/completion.h"
#include "cli/prompt/history.h"
#include "platform/console.h"
#include "platform/shared_library.h"

// clang-format off
#define FUNCTIONS(F) \
  F(el_end) F(el_get) F(el_gets) F(el_init) F(el_insertstr) F(el_resize) F(el_set) \
  F(el_wline) F(history) F(history_end) F(history_init)
// clang-format on
SHARED_LIBRARY(edit, LIBEDIT_LIBRARY, FUNCTIONS);

enum { MAX_LISTED = 60, LONG_PASTE = 512 };

typedef struct {
  prompt_terminal *prompt_terminal;
  input *in;
  EditLine *editor;
  const char *eraser;       // removes the prompt's line from the screen
  int columns;              // as libedit last knew them
  const char *history_path; // or NULL
  char unread[4096];
  size_t at, end;
  buffer pasted; // a line that came faster than anyone types, which does not go through libedit
  bool has_ended, was_interrupted, is_after_return;
  bool is_line_begun; // libedit has read a byte, so more of an escape sequence may follow
} line_editor;

static line_editor *owner_of(EditLine *editor) {
  void *owner = NULL;
  edit.el_get(editor, EL_CLIENTDATA, &owner);
  return owner;
}

// libedit must be told which bytes take no room on the screen.
static char *give_prompt(EditLine *editor) {
  buffer marked = {0};
  for (const char *at = prompt_text_to_show(owner_of(editor)->in); *at;) {
    size_t escape = at[0] == '\033' && at[1] == '[' ? 2 + strspn(at + 2, "0123456789;") : 0;
    escape += escape && at[escape];
    buffer_printf(&marked, escape ? "\001%.*s\001" : "%.*s", escape ? (int)escape : 1, at);
    at += escape ? escape : 1;
  }
  return (char *)buffer_string(&marked);
}

static int terminal_columns(void) { return terminal_size_of(CONSOLE_INPUT).columns; }

// After a shell has had the terminal, or its width has changed.
static void take_terminal_again(line_editor *e) {
  edit.el_set(e->editor, EL_PREP_TERM, 0);
  edit.el_set(e->editor, EL_PREP_TERM, 1);
  e->columns = terminal_columns();
  edit.el_resize(e->editor);
  putchar('\r');
  edit.el_set(e->editor, EL_REFRESH);
}

static bool read_more(line_editor *e) {
  fflush(stdout);
  memmove(e->unread, e->unread + e->at, e->end - e->at);
  e->end -= e->at;
  e->at = 0;
  size_t size = 0;
  wait_result woken = WAIT_RESUMED;
  while (woken == WAIT_RESUMED) {
    size = sizeof e->unread - e->end;
    const LineInfoW *line = edit.el_wline(e->editor);
    prompt_state shown = {line->lastchar > line->buffer || e->pasted.length > 0, e->eraser};
    woken = prompt_read(e->prompt_terminal, shown, e->unread + e->end, &size);
    if (woken == WAIT_RESUMED || (woken == WAIT_INPUT && terminal_columns() != e->columns))
      take_terminal_again(e);
  }
  e->has_ended = woken == WAIT_END;
  e->was_interrupted = woken == WAIT_INTERRUPT;
  e->end = woken == WAIT_INPUT ? e->end + size : 0;
  return woken == WAIT_INPUT;
}

// How many of the waiting bytes are plain text.
static size_t plain_run(const line_editor *e) {
  size_t at = e->at;
  while (at < e->end && e->unread[at] != 0x7f &&
         ((unsigned char)e->unread[at] >= ' ' || e->unread[at] == '\t'))
    at++;
  return at - e->at;
}

static bool is_line_end(char byte) { return byte == '\n' || byte == '\r'; }

// Takes a whole line that is already waiting, or a long one that is on its way. libedit would take
// its tabs for completion, and redraw it for every character.
static bool take_paste(line_editor *e) {
  size_t run = plain_run(e);
  if (run == 0 ||
      (run < LONG_PASTE && (e->at + run == e->end || !is_line_end(e->unread[e->at + run]))))
    return false;
  e->is_after_return = false;
  do {
    run = plain_run(e);
    fwrite(e->unread + e->at, 1, run, stdout);
    if (e->pasted.length <= player_session(e->in->player)->settings.source_limit)
      buffer_add(&e->pasted, e->unread + e->at, run);
    e->at += run;
    if (e->at < e->end && is_line_end(e->unread[e->at]))
      return true;
    e->at += e->at < e->end;
  } while (e->at < e->end || read_more(e));
  return true;
}

static int give_character(EditLine *editor, wchar_t *character) {
  line_editor *e = owner_of(editor);
  for (;;) {
    if (e->at == e->end && !read_more(e))
      return 0;
    if (!e->is_line_begun && take_paste(e) && e->at == e->end)
      return 0;
    int32_t read = 0;
    ptrdiff_t size =
        utf8proc_iterate((const uint8_t *)e->unread + e->at, (ptrdiff_t)(e->end - e->at), &read);
    if (size < 0 && e->end - e->at < 4 && (unsigned char)e->unread[e->at] >= 0xc2 &&
        (unsigned char)e->unread[e->end - 1] >= 0x80) {
      if (!read_more(e)) // the rest of the character
        return 0;
      continue;
    }
    e->at += size > 0 ? (size_t)size : 1;
    bool is_second_half = e->is_after_return && read == '\n';
    e->is_after_return = read == '\r';
    *character = size > 0 ? read : 0xfffd;
    e->is_line_begun |= !is_second_half;
    if (!is_second_half)
      return 1;
  }
}

static void list_candidates(const completion *found) {
  buffer list = {0};
  for (size_t i = 0; i < found->count && i < MAX_LISTED; i++)
    buffer_printf(&list, "%s  ", found->candidates[i]);
  log_sanitise(list.bytes, list.length);
  printf("\n%s%s\n", buffer_string(&list), found->count > MAX_LISTED ? "..." : "");
}

static unsigned char complete(EditLine *editor, int key) {
  (void)key;
  const line_editor *e = owner_of(editor);
  const LineInfoW *line = edit.el_wline(editor);
  buffer typed = {0};
  for (const wchar_t *at = line->buffer; at < line->cursor; at++)
    buffer_add_character(&typed, *at);
  bool is_pasted = e->at < e->end;
  completion found =
      is_pasted ? (completion){0} : completion_of(e->in->player, buffer_string(&typed));
  if (!found.has_word || *found.addition)
    return edit.el_insertstr(editor, found.has_word ? found.addition : "\t") == 0 ? CC_REFRESH
                                                                                  : CC_ERROR;
  if (found.count < 2)
    return CC_ERROR;
  list_candidates(&found);
  return CC_REDISPLAY;
}

static void add_to_history(void *lines, const char *line) {
  edit.history(lines, &(HistEvent){0}, H_ENTER, line);
}

static void read_lines(line_editor *e, History *lines) {
  for (;;) {
    int length = 0;
    e->pasted = (buffer){0};
    e->was_interrupted = e->is_line_begun = false;
    const char *typed = edit.el_gets(e->editor, &length);
    if (!typed || e->has_ended || e->was_interrupted)
      putchar('\n');
    fflush(stdout);
    if (e->was_interrupted)
      continue;
    if (!typed || e->has_ended)
      return;
    const char *line =
        e->pasted.length ? e->pasted.bytes : string_copy(typed, strcspn(typed, "\r\n"));
    // libedit gives 0 for a line that repeats the one before.
    if (*line && strlen(line) < LONG_PASTE &&
        edit.history(lines, &(HistEvent){0}, H_ENTER, line) > 0 && e->history_path)
      history_append(e->history_path, line);
    input_feed(e->in, line, strlen(line));
    input_feed(e->in, "\n", 1);
    if (player_has_ended(e->in->player))
      return;
  }
}

bool line_editor_read_all(prompt_terminal *t) {
  const char *problem = shared_library_load(&edit.library);
  if (problem) {
    log_warning("there is no line editing: %s", problem);
    return false;
  }
  terminal_use_utf8();
  line_editor e = {t, t->in, edit.el_init(PACKAGE, stdin, stdout, stderr),
                   .columns = terminal_columns()};
  if (!e.editor)
    return false;
  const char *kind = getenv("TERM");
  e.eraser = kind && strcmp(kind, "dumb") != 0 ? "\r\033[K" : "\n";
  History *lines = edit.history_init();
  edit.history(lines, &(HistEvent){0}, H_SETSIZE, MAX_HISTORY_LINES);
  edit.history(lines, &(HistEvent){0}, H_SETUNIQUE, 1);
  e.history_path = e.in->is_from_person ? history_load(add_to_history, lines) : NULL;
  edit.el_set(e.editor, EL_CLIENTDATA, &e);
  edit.el_set(e.editor, EL_EDITOR, "emacs");
  edit.el_set(e.editor, EL_HIST, edit.history, lines);
  edit.el_set(e.editor, EL_PROMPT_ESC, give_prompt, '\001');
  edit.el_set(e.editor, EL_GETCFN, give_character);
  edit.el_set(e.editor, EL_ADDFN, "complete", "Complete a name", complete);
  edit.el_set(e.editor, EL_BIND, "^I", "complete", NULL);
  edit.el_set(e.editor, EL_BIND, "^R", "em-inc-search-prev", NULL);
  edit.el_set(e.editor, EL_BIND, "^W", "ed-delete-prev-word", NULL);
  edit.el_set(e.editor, EL_SETTY, "-x", "-icanon", "-echo", "-icrnl", NULL);
  edit.el_set(e.editor, EL_SETTY, "-d", "-icrnl", "-inlcr", NULL);
  puts("Type :help for the commands, and :quit to stop.");
  read_lines(&e, lines);
  edit.el_end(e.editor);
  edit.history_end(lines);
  return true;
}

#else

bool line_editor_read_all(prompt_terminal *t) {
  (void)t;
  return false;
}

#endif
