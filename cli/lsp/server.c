// The language server: its open files, its boot files, and the JSON-RPC methods.
//
// Messages are handled one at a time, in order. Each change makes a new document, which is checked
// at once. Only if a file was slow to check does the next check wait until no input is left, so
// that fast typing does not queue up slow checks.
#include "cli/lsp/server.h"

#include <string.h>

#include "cli/lsp/answers.h"
#include "cli/lsp/framing.h"
#include "platform/clock.h"
#include "platform/file.h"
#include "runtime/base/hash.h"
#include "runtime/value/heap.h"

enum {
  PARSE_ERROR = -32700,
  INVALID_REQUEST = -32600,
  METHOD_NOT_FOUND = -32601,
  INVALID_PARAMS = -32602,
  NOT_INITIALISED = -32002,
};

static const double slow_check_seconds = 0.1;

typedef struct open_file {
  lsp_server *server;
  const char *uri;
  const char *path; // or the URI, if that names no file
  json_int_t version;
  line_index lines;   // it holds the text
  document *document; // NULL until it is needed
  bool needs_publishing, is_slow;
  struct open_file *next;
} open_file;

typedef enum { SERVER_NEW, SERVER_RUNNING, SERVER_SHUT_DOWN } server_state;

struct lsp_server {
  lsp_settings settings;
  frame_reader reader;
  server_state state;
  bool has_exited;
  client_features client;
  const char **boot_files;
  size_t boot_file_count;
  const scope *boot;     // their definitions
  uint64_t boot_version; // of the files when they were read
  open_file *files;
};

// ---- Sending ----

static void send(const lsp_server *s, json_t *message) {
  json_object_set_new(message, "jsonrpc", json_string("2.0"));
  char *body = json_dumps(message, JSON_COMPACT);
  buffer out = {0};
  if (body)
    frame_write(&out, body);
  s->settings.send(s->settings.host, buffer_string(&out), out.length);
  free(body);
  json_decref(message);
}

static void notify(const lsp_server *s, const char *method, json_t *parameters) {
  send(s, json_pack("{ss so}", "method", method, "params", parameters));
}

static void send_error(const lsp_server *s, json_t *id, int code, const char *message) {
  send(s, json_pack("{sO? s{si so}}", "id", id, "error", "code", code, "message",
                    json_of_text(message)));
}

// `method` is window/showMessage or window/logMessage.
static void send_warning(const lsp_server *s, const char *method, const char *message) {
  notify(s, method, json_pack("{si so}", "type", 2, "message", json_of_text(message)));
}

// ---- Reading JSON ----

// The value at a path of keys with dots between them, or NULL.
static json_t *member(json_t *object, const char *path) {
  for (size_t length = 0; object && *path; path += length + (path[length] == '.')) {
    length = strcspn(path, ".");
    object = json_object_get(object, string_copy(path, length));
  }
  return object;
}

// A copy, or NULL if the value is not a string.
static const char *string_in(const json_t *value) {
  return json_is_string(value) ? string_copy(json_string_value(value), json_string_length(value))
                               : NULL;
}

static bool read_offset(const line_index *lines, json_t *position, size_t *offset) {
  json_int_t line = 0, character = 0;
  if (json_unpack(position, "{sI sI}", "line", &line, "character", &character) != 0 || line < 0 ||
      character < 0)
    return false;
  *offset = line_index_offset(lines, (lsp_position){(size_t)line, (size_t)character});
  return true;
}

static bool read_range(const line_index *lines, json_t *range, text_range *read) {
  return read_offset(lines, member(range, "start"), &read->begin) &&
         read_offset(lines, member(range, "end"), &read->end) && read->begin <= read->end;
}

// ---- Boot files and open files ----

static void forget_checks(lsp_server *s) {
  for (open_file *each = s->files; each; each = each->next) {
    each->document = NULL;
    each->needs_publishing = true;
  }
}

// Reads the boot files, unless they are unchanged.
static void update_boot(lsp_server *s) {
  uint64_t version = HASH_START;
  for (size_t i = 0; i < s->boot_file_count; i++) {
    file_status status = file_status_of(s->boot_files[i]);
    version = hash_bytes(version, &status.version, sizeof status.version);
  }
  if (s->boot && version == s->boot_version)
    return;
  s->boot_version = version;
  s->boot = s->settings.session->boot;
  for (size_t i = 0; i < s->boot_file_count; i++) {
    const char *path = s->boot_files[i];
    if (file_status_of(path).kind == FILE_ORDINARY)
      s->boot = document_boot_scope(&(document_settings){s->settings.session, s->boot}, path);
    else
      send_warning(s, "window/showMessage", string_format("cannot read the boot file %s", path));
  }
  forget_checks(s);
}

static void visit_sounds(void *host, name_visitor *visit, void *data) {
  const open_file *file = host;
  const lsp_settings *settings = &file->server->settings;
  if (settings->visit_sounds)
    settings->visit_sounds(settings->host, file->path, visit, data);
}

// Between two checks of a file, almost nothing is live, so a collection costs least there.
static void collect_earlier_checks(void) {
  const size_t min_garbage_bytes = 8 << 20;
  if (heap_used_bytes() - heap_live_bytes() > min_garbage_bytes)
    heap_collect();
}

static question question_about(open_file *file) {
  lsp_server *s = file->server;
  update_boot(s);
  if (!file->document) {
    collect_earlier_checks();
    file->document =
        document_new(&(document_settings){s->settings.session, s->boot, visit_sounds, file},
                     file->path, file->lines.text, file->lines.length);
  }
  return (question){&s->client, file->uri, file->document, &file->lines};
}

static void publish(open_file *file) {
  double began = clock_thread_time();
  question q = question_about(file);
  notify(file->server, "textDocument/publishDiagnostics",
         json_pack("{ss sI so}", "uri", file->uri, "version", file->version, "diagnostics",
                   answer_diagnostics(&q)));
  file->needs_publishing = false;
  file->is_slow = clock_thread_time() - began > slow_check_seconds;
}

static void publish_changed(lsp_server *s, bool slow_ones_too) {
  for (open_file *each = s->files; each && s->state == SERVER_RUNNING; each = each->next)
    if (each->needs_publishing && (slow_ones_too || !each->is_slow))
      publish(each);
}

// The link in the list that holds the file that the parameters name, or else the list's end.
static open_file **find_file(lsp_server *s, json_t *parameters) {
  const char *uri = json_string_value(member(parameters, "textDocument.uri"));
  open_file **link = &s->files;
  while (*link && !(uri && strcmp((*link)->uri, uri) == 0))
    link = &(*link)->next;
  return link;
}

// ---- Notifications. Each returns false if its parameters are wrong ----

// A change without a range replaces the whole text.
static bool apply_change(open_file *file, json_t *change) {
  const line_index *old = &file->lines;
  json_t *text = member(change, "text"), *given = member(change, "range");
  text_range range = {0, old->length};
  if (!json_is_string(text) || (json_is_object(given) && !read_range(old, given, &range)))
    return false;
  size_t added = json_string_length(text), kept = old->length - range.end;
  char *made = heap_new_bytes(range.begin + added + kept + 1);
  memcpy(made, old->text, range.begin);
  memcpy(made + range.begin, json_string_value(text), added);
  memcpy(made + range.begin + added, old->text + range.end, kept + 1);
  file->lines = line_index_of(made, range.begin + added + kept);
  file->document = NULL;
  file->needs_publishing = true;
  return true;
}

static bool did_open(lsp_server *s, json_t *parameters) {
  const char *uri = string_in(member(parameters, "textDocument.uri"));
  if (!uri)
    return false;
  const char *path = uri_to_path(uri);
  open_file **link = find_file(s, parameters);
  open_file made = {s,
                    uri,
                    path ? path : uri,
                    json_integer_value(member(parameters, "textDocument.version")),
                    line_index_of("", 0),
                    .next = *link ? (*link)->next : NULL};
  if (!apply_change(&made, member(parameters, "textDocument")))
    return false;
  *link = heap_copy(&made, sizeof made);
  return true;
}

static bool did_change(lsp_server *s, json_t *parameters) {
  open_file *file = *find_file(s, parameters);
  json_t *changes = member(parameters, "contentChanges");
  if (!file || !json_is_array(changes))
    return false;
  file->version = json_integer_value(member(parameters, "textDocument.version"));
  for (size_t i = 0; i < json_array_size(changes); i++)
    if (!apply_change(file, json_array_get(changes, i)))
      return false;
  return true;
}

static bool did_close(lsp_server *s, json_t *parameters) {
  open_file **link = find_file(s, parameters), *file = *link;
  if (!file)
    return false;
  *link = file->next;
  notify(s, "textDocument/publishDiagnostics",
         json_pack("{ss s[]}", "uri", file->uri, "diagnostics"));
  return true;
}

// Any open file may read the one that has changed, through `:script`.
static bool did_save(lsp_server *s, json_t *parameters) {
  (void)parameters;
  forget_checks(s);
  return true;
}

static const struct {
  const char *method;
  bool (*handle)(lsp_server *s, json_t *parameters);
} notifications[] = {
    {"textDocument/didOpen", did_open},
    {"textDocument/didChange", did_change},
    {"textDocument/didClose", did_close},
    {"textDocument/didSave", did_save},
    {"workspace/didChangeWatchedFiles", did_save},
};

// The protocol has no reply to a notification, and says to ignore one that is not known.
static void handle_notification(lsp_server *s, const char *method, json_t *parameters) {
  s->has_exited = strcmp(method, "exit") == 0;
  for (size_t i = 0; i < sizeof notifications / sizeof *notifications; i++)
    if (s->state == SERVER_RUNNING && strcmp(method, notifications[i].method) == 0 &&
        !notifications[i].handle(s, parameters))
      send_warning(s, "window/logMessage", string_format("%s has wrong parameters", method));
  publish_changed(s, false);
}

// ---- Requests ----

static bool lists_markdown(json_t *formats) {
  for (size_t i = 0; i < json_array_size(formats); i++) {
    const char *each = json_string_value(json_array_get(formats, i));
    if (each && strcmp(each, "markdown") == 0)
      return true;
  }
  return false;
}

static const char *workspace_root(json_t *parameters) {
  const char *uri = string_in(member(parameters, "rootUri"));
  if (!uri)
    uri = string_in(member(json_array_get(member(parameters, "workspaceFolders"), 0), "uri"));
  return uri ? uri_to_path(uri) : string_in(member(parameters, "rootPath"));
}

// Those of --boot and then those of the option `boot`; or else the workspace's BootTidal.hs.
static void choose_boot_files(lsp_server *s, json_t *parameters) {
  const char *root = workspace_root(parameters);
  for (size_t i = 0; i < s->settings.boot_file_count; i++)
    HEAP_PUSH(s->boot_files, s->boot_file_count, s->settings.boot_files[i]);
  json_t *named = member(parameters, "initializationOptions.boot");
  for (size_t i = 0; i < (json_is_array(named) ? json_array_size(named) : 1); i++) {
    const char *path = string_in(json_is_array(named) ? json_array_get(named, i) : named);
    if (path && *path)
      HEAP_PUSH(s->boot_files, s->boot_file_count,
                root && path[0] != '/' ? string_format("%s/%s", root, path) : path);
  }
  const char *usual = root ? string_format("%s/BootTidal.hs", root) : NULL;
  if (s->boot_file_count == 0 && usual && file_exists(usual))
    HEAP_PUSH(s->boot_files, s->boot_file_count, usual);
}

static json_t *initialise(lsp_server *s, json_t *parameters) {
  json_t *can = member(parameters, "capabilities.textDocument");
  s->client = (client_features){
      lists_markdown(member(can, "hover.contentFormat")),
      lists_markdown(member(can, "completion.completionItem.documentationFormat")),
      json_is_true(member(can, "documentSymbol.hierarchicalDocumentSymbolSupport"))};
  choose_boot_files(s, parameters);
  s->state = SERVER_RUNNING;
  return json_loads("{\"serverInfo\": {\"name\": \"tidalc\", \"version\": \"" PACKAGE_VERSION "\"},"
                    " \"capabilities\": {"
                    "\"textDocumentSync\": {\"openClose\": true, \"change\": 2, \"save\": true},"
                    "\"completionProvider\": {\"triggerCharacters\": [\"\\\"\", \"'\"]},"
                    "\"signatureHelpProvider\": {\"triggerCharacters\": [\" \"]},"
                    "\"codeActionProvider\": {\"codeActionKinds\": [\"quickfix\"]},"
                    "\"hoverProvider\": true,"
                    "\"definitionProvider\": true,"
                    "\"documentSymbolProvider\": true}}",
                    0, NULL);
}

typedef enum { ABOUT_FILE, ABOUT_POSITION, ABOUT_RANGE } question_kind;

typedef struct {
  const char *method;
  question_kind kind;
  json_t *(*answer)(const question *q);
} request_type;

static const request_type requests[] = {
    {"textDocument/completion", ABOUT_POSITION, answer_completion},
    {"textDocument/hover", ABOUT_POSITION, answer_hover},
    {"textDocument/signatureHelp", ABOUT_POSITION, answer_signature},
    {"textDocument/definition", ABOUT_POSITION, answer_definition},
    {"textDocument/codeAction", ABOUT_RANGE, answer_code_actions},
    {"textDocument/documentSymbol", ABOUT_FILE, answer_outline},
    {0},
};

static void send_result(const lsp_server *s, json_t *id, json_t *result) {
  send(s, json_pack("{sO so?}", "id", id, "result", result));
}

static void answer(lsp_server *s, json_t *id, const request_type *type, json_t *parameters) {
  open_file *file = *find_file(s, parameters);
  if (!file) {
    send_error(s, id, INVALID_PARAMS, "that document is not open");
    return;
  }
  question q = question_about(file);
  bool is_valid = true;
  if (type->kind == ABOUT_RANGE) {
    is_valid = read_range(q.lines, member(parameters, "range"), &q.range);
  } else if (type->kind == ABOUT_POSITION) {
    is_valid = read_offset(q.lines, member(parameters, "position"), &q.range.begin);
    q.range.end = q.range.begin;
  }
  if (is_valid)
    send_result(s, id, type->answer(&q));
  else
    send_error(s, id, INVALID_PARAMS, "the position or range is missing or wrong");
}

static void handle_request(lsp_server *s, json_t *id, const char *method, json_t *parameters) {
  const request_type *type = requests;
  while (type->method && strcmp(type->method, method) != 0)
    type++;
  bool initialises = strcmp(method, "initialize") == 0;
  if (s->state == SERVER_NEW && initialises) {
    send_result(s, id, initialise(s, parameters));
  } else if (s->state == SERVER_NEW) {
    send_error(s, id, NOT_INITIALISED, "the first request must be `initialize`");
  } else if (s->state == SERVER_SHUT_DOWN || initialises) {
    send_error(s, id, INVALID_REQUEST,
               s->state == SERVER_SHUT_DOWN ? "the server has been shut down"
                                            : "the server is already initialised");
  } else if (strcmp(method, "shutdown") == 0) {
    lsp_catch_up(s);
    s->state = SERVER_SHUT_DOWN;
    send_result(s, id, NULL);
  } else if (type->method) {
    answer(s, id, type, parameters);
  } else {
    send_error(s, id, METHOD_NOT_FOUND, string_format("there is no method `%s`", method));
  }
}

static void handle_message(lsp_server *s, json_t *message) {
  json_t *id = member(message, "id");
  const char *method = json_string_value(member(message, "method"));
  bool has_id = json_is_number(id) || json_is_string(id);
  if (method && has_id)
    handle_request(s, id, method, member(message, "params"));
  else if (method && !id)
    handle_notification(s, method, member(message, "params"));
  else if (method || !(member(message, "result") || member(message, "error")))
    send_error(s, has_id ? id : NULL, INVALID_REQUEST,
               "this is neither a request nor a notification");
}

lsp_server *lsp_new(const lsp_settings *settings) {
  return heap_copy(&(lsp_server){*settings}, sizeof(lsp_server));
}

bool lsp_receive(lsp_server *s, const char *bytes, size_t length) {
  frame next;
  for (const char *end = bytes + length;
       !s->has_exited && frame_read(&s->reader, &bytes, end, &next);) {
    json_error_t error;
    json_t *message =
        next.body ? json_loadb(next.body, next.length, JSON_DECODE_ANY | JSON_ALLOW_NUL, &error)
                  : NULL;
    if (message)
      handle_message(s, message);
    else
      send_error(s, NULL, PARSE_ERROR, next.body ? error.text : next.fault);
    json_decref(message);
  }
  return !s->has_exited;
}

void lsp_catch_up(lsp_server *s) { publish_changed(s, true); }

bool lsp_is_shut_down(const lsp_server *s) { return s->state == SERVER_SHUT_DOWN; }
