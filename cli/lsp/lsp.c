// `tidalc lsp`: the language server, on standard input and output.
#include "cli/command.h"

#if HAVE_JANSSON

#include <errno.h>
#include <gc.h>
#include <math.h>
#include <string.h>

#include "cli/lsp/server.h"
#include "cli/offline.h"
#include "cli/prompt/completion.h"
#include "platform/console.h"
#include "platform/pipe.h"
#include "runtime/value/heap.h"

// The server collects garbage between checks. A collection in the middle of a check would only mark
// what that check has made so far, so the automatic ones are made rare.
enum { BYTES_BETWEEN_COLLECTIONS = 128 << 20 };

typedef struct {
  const arguments *given;
  int write_error;
} connection;

static void send(void *host, const char *bytes, size_t length) {
  connection *c = host;
  if (!c->write_error)
    c->write_error = console_write(CONSOLE_OUTPUT, bytes, length);
}

// The sounds are those that playing the script with the same options would find.
static void visit_sounds(void *host, const char *path, name_visitor *visit, void *data) {
  arguments playing = *((const connection *)host)->given;
  playing.operands = &path;
  playing.operand_count = 1;
  completion_visit_sounds(&playing, visit, data);
}

static int run_lsp(const arguments *given) {
  if (given->operand_count > 0 || arguments_text(given, "e"))
    arguments_refuse(given, "this command takes no source; the editor sends the text");
  connection c = {given};
  lsp_settings settings = {session_from_arguments(given, NULL), .visit_sounds = visit_sounds,
                           .send = send, .host = &c};
  for (const char *path = NULL; (path = arguments_nth(given, "boot", settings.boot_file_count));)
    HEAP_PUSH(settings.boot_files, settings.boot_file_count, path);
  log_move_output(true); // standard output is for the protocol alone
  GC_set_min_bytes_allocd(BYTES_BETWEEN_COLLECTIONS);
  console_survive_closed_pipes();
  lsp_server *server = lsp_new(&settings);
  char chunk[1 << 16];
  while (!c.write_error) {
    ptrdiff_t count = descriptor_read(CONSOLE_INPUT, chunk, sizeof chunk);
    if (count < 0 && (errno == EINTR || errno == EAGAIN))
      descriptor_wait(CONSOLE_INPUT, INFINITY);
    else if (count <= 0 || !lsp_receive(server, chunk, (size_t)count))
      break;
    else if (!descriptor_wait(CONSOLE_INPUT, 0))
      lsp_catch_up(server);
  }
  lsp_catch_up(server);
  if (c.write_error)
    log_error("cannot write to the editor: %s", strerror(c.write_error));
  return lsp_is_shut_down(server) && !c.write_error ? 0 : EXIT_FAULT;
}

#else

static int run_lsp(const arguments *given) {
  (void)given;
  log_error("this tidalc was built without Jansson, so it has no language server");
  return EXIT_FAULT;
}

#endif

static const option lsp_options[] = {
    {"stdio", NULL, "use standard input and output, as it always does; some editors pass this"},
    {0},
};

const command lsp_command = {
    .name = "lsp",
    .operands = "",
    .summary = "Serve an editor with errors, completion and types, and play nothing.",
    .options = lsp_options,
    .reads_scripts = true,
    .run = run_lsp,
};
