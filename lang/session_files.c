// How a session finds and reads files, and the flags of GHCi that change that.
#include "lang/session_files.h"

#include <stdlib.h>
#include <string.h>

#include "lang/syntax/token.h"
#include "platform/file.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

// ---- Arguments ----

places argument_words(place argument) {
  const char *text = argument.source->text;
  places words = {0};
  for (place word = argument; word.begin < argument.end;) {
    bool is_quoted = text[word.begin] == '"';
    size_t length = is_quoted ? 2 + strcspn(text + word.begin + 1, "\"\n")
                              : strcspn(text + word.begin, " \t\n");
    word.end = length < argument.end - word.begin ? word.begin + (uint32_t)length : argument.end;
    if (word.end - word.begin == 2 && strncmp(text + word.begin, "--", 2) == 0)
      break;
    HEAP_PUSH(words.items, words.count, word);
    word.begin = word.end + (uint32_t)strspn(text + word.end, " \t\n");
  }
  return words;
}

const char *argument_unquoted(place argument) {
  const char *text = place_text(argument);
  size_t length = strlen(text);
  return length >= 2 && text[0] == '"' && text[length - 1] == '"'
             ? string_copy(text + 1, length - 2)
             : text;
}

// ---- Finding files ----

// `folder` may be NULL, for the working folder.
static const char *in_folder(const char *folder, const char *path) {
  if (path[0] == '~' && (path[1] == '/' || !path[1]) && getenv("HOME"))
    return string_format("%s%s", getenv("HOME"), path + 1);
  if (path[0] != '/' && folder && strcmp(folder, ".") != 0)
    return string_format("%s/%s", folder, path);
  return strcmp(path, "-") == 0 ? "./-" : path;
}

static bool is_file(const char *path) {
  file_kind kind = file_status_of(path).kind;
  return kind != FILE_MISSING && kind != FILE_FOLDER;
}

static const char *find_near(const file_settings *files, const char *path, const source *user) {
  const char *here = in_folder(files->folder, path);
  const char *beside = in_folder(path_folder(user->name), path);
  return !file_exists(here) && file_exists(beside) ? beside : here;
}

const char *files_find(const file_settings *files, place argument) {
  return find_near(files, argument_unquoted(argument), argument.source);
}

const char *files_find_module(const file_settings *files, const char *name,
                              const source *importer) {
  buffer path = {0};
  for (const char *at = name; *at; at++)
    buffer_add(&path, *at == '.' ? "/" : at, 1);
  buffer_add_string(&path, ".hs");
  // The module My.Top, in ROOT/My/Top.hs, imports from ROOT.
  const char *root = path_folder(importer->name);
  symbol own_name = module_header_of(place_of_all(importer)).module;
  for (const char *dot = own_name; dot && (dot = strchr(dot, '.')); dot++)
    root = string_format("%s/..", root);
  const char *beside = in_folder(root, path.bytes), *here = in_folder(files->folder, path.bytes);
  if (importer->name[0] != '<' && is_file(beside))
    return beside;
  if (is_file(here))
    return here;
  const char *found = NULL; // the folder that was given first wins
  for (const folder_list *each = files->import_folders; each; each = each->next) {
    const char *candidate = in_folder(in_folder(files->folder, each->path), path.bytes);
    found = is_file(candidate) ? candidate : found;
  }
  return found;
}

const char *files_find_target(const file_settings *files, place argument) {
  static const char *const extensions[] = {"", ".hs", ".tidalc", ".tidal"};
  const char *name = argument_unquoted(argument);
  name += name[0] == '*'; // GHCi's mark for a module that is interpreted
  for (size_t i = 0; i < sizeof extensions / sizeof *extensions; i++) {
    const char *path =
        find_near(files, string_format("%s%s", name, extensions[i]), argument.source);
    if (is_file(path))
      return path;
  }
  const char *module = strchr(name, '/') ? NULL : files_find_module(files, name, argument.source);
  return module ? module : in_folder(files->folder, name);
}

void files_change_folder(file_settings *files, place argument) {
  const char *path =
      argument.begin == argument.end ? in_folder(NULL, "~") : files_find(files, argument);
  char real[MAX_PATH_BYTES];
  if (file_status_of(path).kind != FILE_FOLDER || !file_real_path(path, real))
    guard_fail("there is no folder %s", path);
  files->folder = string_copy(real, strlen(real));
}

void files_add_import_folders(file_settings *files, const char *folders) {
  if (!*folders)
    files->import_folders = NULL;
  while (*folders) {
    size_t length = strcspn(folders, ":");
    if (length > 0)
      files->import_folders = heap_copy(
          &(folder_list){files->import_folders, string_copy(folders, length)}, sizeof(folder_list));
    folders += length + (folders[length] == ':');
  }
}

void files_note_loaded(file_settings *files, const char *path, module_clause import) {
  for (const module_list *each = files->loaded; each; each = each->next)
    if (strcmp(each->path, path) == 0 && each->import.module == import.module &&
        each->import.is_qualified == import.is_qualified)
      return;
  files->loaded = heap_copy(&(module_list){files->loaded, path, import}, sizeof(module_list));
}

// ---- Flags ----

const char *ignored_flag_warning(const char *flag) {
  // Each of these changes what valid code means, or what is printed for it.
  static const char *const significant[] = {"-XRebindableSyntax",
                                            "-XNegativeLiterals",
                                            "-XLexicalNegation",
                                            "-XOverloadedLists",
                                            "-XNumDecimals",
                                            "-XStrict",
                                            "-XStrictData",
                                            "-XCPP",
                                            "-cpp",
                                            "-XTemplateHaskell",
                                            "-XQuasiQuotes",
                                            "-XOverloadedRecordDot",
                                            "-XNoOverloadedStrings",
                                            "-fdefer-type-errors",
                                            "-interactive-print",
                                            "+r",
                                            "+s",
                                            "+t"};
  size_t length = strcspn(flag, "=");
  for (size_t i = 0; i < sizeof significant / sizeof *significant; i++)
    if (strlen(significant[i]) == length && strncmp(flag, significant[i], length) == 0)
      return string_format("tidalc does not have `%s`, and goes on without it", significant[i]);
  return NULL;
}

void files_set_flags(file_settings *files, place argument, bool on) {
  places words = argument_words(argument);
  for (size_t i = 0; i < words.count; i++) {
    const char *flag = argument_unquoted(words.items[i]),
               *warning = on ? ignored_flag_warning(flag) : NULL;
    if (warning)
      failure_warn(&(failure){.place = words.items[i], .message = warning});
    else if (strcmp(flag, "+m") == 0)
      files->is_multi_line = on;
    else if (on && strncmp(flag, "-i", 2) == 0 && strcmp(flag, "-ignore-package") != 0)
      files_add_import_folders(files, flag + 2);
  }
}

bool line_opens_block(place line) {
  lexer from = lexer_at(line);
  int depth = 0, open_blocks = 0;
  bool follows_keyword = false;
  for (token t = lexer_next(&from); t.kind != TOKEN_END; t = lexer_next(&from)) {
    open_blocks -= follows_keyword && t.kind == TOKEN_LEFT_CURLY;
    depth += token_opens(t.kind) - (token_opener_of(t.kind) != 0);
    follows_keyword = depth == 0 && (t.kind == TOKEN_LET || t.kind == TOKEN_DO ||
                                     t.kind == TOKEN_OF || t.kind == TOKEN_WHERE);
    open_blocks += follows_keyword - (depth == 0 && t.kind == TOKEN_IN);
  }
  return open_blocks > 0;
}
