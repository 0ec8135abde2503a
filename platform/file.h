// Files and folders. A function that fails leaves the reason in errno.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MAX_PATH_BYTES = 4096 };

typedef enum { FILE_MISSING, FILE_ORDINARY, FILE_FOLDER, FILE_OTHER } file_kind;

typedef struct {
  file_kind kind;
  uint64_t size;
  uint64_t version; // changes when the file is written to, or replaced by another
} file_status;

// It follows symbolic links.
file_status file_status_of(const char *path);

static inline bool file_exists(const char *path) {
  return file_status_of(path).kind != FILE_MISSING;
}

// The absolute path, with symbolic links followed.
bool file_real_path(const char *path, char real[MAX_PATH_BYTES]);

// A descriptor (pipe.h), or -1.
int file_open_for_reading(const char *path);

// Creates an empty file, and fails if the name is taken.
bool file_create_new(const char *path);

// Calls `visit` with the name of each entry except `.` and `..`, in no particular order.
typedef void folder_visitor(void *data, const char *name);
bool folder_visit(const char *path, folder_visitor *visit, void *data);

// Creates a folder, and those above it. It succeeds if the folder exists.
bool folder_create(const char *path);

// Deletes a file, or a folder and all that is in it. It does not follow symbolic links.
bool file_remove_tree(const char *path);

// The folders for a user's own files, such as ~/.local/share and ~/.config. USER_APPLICATION_DATA
// is where this system's other programs, such as SuperCollider, keep their data.
typedef enum { USER_DATA, USER_CONFIG, USER_STATE, USER_APPLICATION_DATA } user_folder;
bool folder_of_user(user_folder which, char path[MAX_PATH_BYTES]);

// ---- Replacing a file whole ----

typedef struct {
  char target[MAX_PATH_BYTES];    // with symbolic links followed
  char temporary[MAX_PATH_BYTES]; // write to this path
} file_replacement;

// Creates the empty temporary file. Until the replacement is committed or abandoned, a signal that
// ends the process removes that file. The target must be an ordinary file, or missing.
bool file_replacement_begin(file_replacement *file, const char *path);

// Renames the closed temporary file to the target, after its data has reached the disk.
bool file_replacement_commit(file_replacement *file);

void file_replacement_abandon(file_replacement *file);
