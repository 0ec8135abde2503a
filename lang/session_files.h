// How a session finds and reads files: what `:cd`, `:set` and `:load` change, and how their
// arguments are read. A function that is given a place runs under a guard.
#pragma once

#include "lang/plan_imports.h"
#include "lang/syntax/blocks.h"

// These lists have the latest item first. They never change, so a file_settings can be copied.
typedef struct folder_list {
  const struct folder_list *next;
  const char *path;
} folder_list;

typedef struct module_list {
  const struct module_list *next;
  const char *path;
  module_clause import; // its `module` is NULL for a file that `:load` or `:add` named
} module_list;

// Starts as {0}.
typedef struct {
  const char *folder; // of `:cd`, or NULL. The process's own working folder never changes.
  const folder_list *import_folders;
  const module_list *loaded; // what `:reload` loads again
  bool is_multi_line;        // `:set +m`
} file_settings;

// Adds the folders of GHC's flag `-i`, which are separated by colons. "" removes them all.
void files_add_import_folders(file_settings *files, const char *folders);

// `:cd`. With no argument, it goes to the home folder.
void files_change_folder(file_settings *files, place argument);

// `:set FLAG...`, or without `on`, `:unset FLAG...`.
void files_set_flags(file_settings *files, place argument, bool on);

// Why the user should know that a flag of GHC is ignored; NULL if it makes no difference.
const char *ignored_flag_warning(const char *flag);

// The words of a command's argument. One in double quotes may hold spaces.
places argument_words(place argument);

// Its text, without the double quotes around it.
const char *argument_unquoted(place argument);

// The path that an argument names: in the current folder, or else beside the source that holds the
// argument. The file may not exist.
const char *files_find(const file_settings *files, place argument);

// The file of a module such as My.Lib: in those two folders, or an import folder. NULL if none.
const char *files_find_module(const file_settings *files, const char *name, const source *importer);

// What an argument of `:load` names: a path, with or without its extension, or a module.
const char *files_find_target(const file_settings *files, place argument);

// Notes a file for `:reload`.
void files_note_loaded(file_settings *files, const char *path, module_clause import);

// Whether a line ends inside the block of a `let`, `do`, `of` or `where`. After `:set +m`, the
// indented lines that follow belong to it.
bool line_opens_block(place line);
