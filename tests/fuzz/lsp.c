// Fuzzes the language server. The input is first its stream of bytes, given in small pieces. Then
// it is the text of a document, and each kind of question is asked at a point in it.
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "cli/lsp/framing.h"
#include "cli/lsp/server.h"
#include "lang/service/completion.h"
#include "lang/service/hover.h"
#include "lang/service/outline.h"
#include "runtime/base/hash.h"
#include "tests/fuzz/harness.h"

static void check_sent(void *host, const char *bytes, size_t length) {
  (void)host;
  const char *end = bytes + length;
  frame sent;
  fuzz_require(frame_read(&(frame_reader){0}, &bytes, end, &sent) && sent.body && bytes == end,
               "the server sent something other than one frame");
  json_t *message = json_loadb(sent.body, sent.length, JSON_ALLOW_NUL, NULL);
  fuzz_require(json_object_get(message, "jsonrpc"), "the server sent no JSON-RPC message");
  json_decref(message);
}

static void serve(const session *s, const char *bytes, size_t length, size_t piece_size) {
  lsp_server *server = lsp_new(&(lsp_settings){s, .send = check_sent});
  for (size_t at = 0; at < length; at += piece_size)
    lsp_receive(server, bytes + at, length - at < piece_size ? length - at : piece_size);
  lsp_catch_up(server);
}

static void require_within(text_range range, size_t length) {
  fuzz_require(range.begin <= range.end && range.end <= length, "a range is outside the text");
}

static void ask(const session *s, const char *bytes, size_t length, size_t offset) {
  document *d = document_new(&(document_settings){s, s->boot}, "<input>", bytes, length);
  diagnostics faults = document_diagnostics(d);
  for (size_t i = 0; i < faults.count; i++) {
    require_within(faults.items[i].range, length);
    require_within(faults.items[i].fix.range, length);
  }
  outline parts = outline_of(d);
  for (size_t i = 0; i < parts.count; i++)
    require_within(parts.items[i].whole, length);
  require_within(completion_at(d, offset).word, length);
  hover about;
  if (hover_at(d, offset, &about))
    require_within(about.range, length);
  signature_at(d, offset, &(signature_help){0});
  definition_at(d, offset);
  text_range block;
  if (document_block_at(d, offset, &block))
    require_within(block, length);
}

void fuzz_one(const char *bytes, size_t length) {
  session *s = fuzz_session();
  uint64_t choice = hash_bytes(HASH_START, bytes, length);
  serve(s, bytes, length, 1 + choice % 97);
  ask(s, bytes, length, choice % (length + 1));
  sequencer_close(session_sequencer(s));
}
