// The language server, without its input and output: bytes go in, and bytes come out.
#pragma once

#include "lang/service/document.h"

typedef struct lsp_server lsp_server;

typedef struct {
  const session *session;
  const char **boot_files; // named on the command line
  size_t boot_file_count;
  // The sounds that a script at this path can play; or NULL.
  void (*visit_sounds)(void *host, const char *path, name_visitor *visit, void *data);
  void (*send)(void *host, const char *bytes, size_t length);
  void *host;
} lsp_settings;

lsp_server *lsp_new(const lsp_settings *settings);

// Takes any piece of the stream, and answers the messages that it completes. False after `exit`.
bool lsp_receive(lsp_server *server, const char *bytes, size_t length);

// Call when no input is waiting. It sends the diagnostics that were put off.
void lsp_catch_up(lsp_server *server);

// Whether the editor has sent `shutdown`.
bool lsp_is_shut_down(const lsp_server *server);
