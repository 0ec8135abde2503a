// Files and folders, on POSIX systems.
#include "platform/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#if defined(__APPLE__)
#define st_mtim st_mtimespec
#endif

file_status file_status_of(const char *path) {
  struct stat about;
  if (stat(path, &about) != 0)
    return (file_status){FILE_MISSING};
  const uint64_t parts[] = {about.st_ino, about.st_size, about.st_mtim.tv_sec,
                            about.st_mtim.tv_nsec};
  uint64_t version = 0;
  for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
    version = (version + parts[i]) * UINT64_C(0x9e3779b97f4a7c15);
  file_kind kind = S_ISREG(about.st_mode)   ? FILE_ORDINARY
                   : S_ISDIR(about.st_mode) ? FILE_FOLDER
                                            : FILE_OTHER;
  return (file_status){kind, (uint64_t)about.st_size, version};
}

static bool fits(int length) {
  if (length >= MAX_PATH_BYTES)
    errno = ENAMETOOLONG;
  return length < MAX_PATH_BYTES;
}

bool file_real_path(const char *path, char real[MAX_PATH_BYTES]) {
  char *found = realpath(path, NULL);
  bool is_found = found && fits(snprintf(real, MAX_PATH_BYTES, "%s", found));
  free(found);
  return is_found;
}

int file_open_for_reading(const char *path) { return open(path, O_RDONLY | O_CLOEXEC); }

static bool create_with_mode(const char *path, mode_t mode) {
  int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  return descriptor >= 0 && close(descriptor) == 0;
}

bool file_create_new(const char *path) { return create_with_mode(path, 0666); }

// ---- Folders ----

bool folder_visit(const char *path, folder_visitor *visit, void *data) {
  DIR *folder = opendir(path);
  if (!folder)
    return false;
  for (const struct dirent *entry; (entry = readdir(folder));)
    if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
      visit(data, entry->d_name);
  closedir(folder);
  return true;
}

bool folder_create(const char *path) {
  char above[MAX_PATH_BYTES];
  if (!fits(snprintf(above, sizeof above, "%s/", path)))
    return false;
  for (char *slash = above; (slash = strchr(slash + 1, '/'));) {
    *slash = '\0';
    if (mkdir(above, 0777) != 0 && file_status_of(above).kind != FILE_FOLDER)
      return false;
    *slash = '/';
  }
  return true;
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *where) {
  (void)about, (void)kind, (void)where;
  return remove(path);
}

bool file_remove_tree(const char *path) {
  enum { MAX_OPEN_FOLDERS = 16 };
  return nftw(path, remove_entry, MAX_OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS) == 0;
}

bool folder_of_user(user_folder which, char path[MAX_PATH_BYTES]) {
  static const struct {
    const char *variable, *in_home;
  } folders[] = {
    [USER_DATA] = {"XDG_DATA_HOME", ".local/share"},
    [USER_CONFIG] = {"XDG_CONFIG_HOME", ".config"},
    [USER_STATE] = {"XDG_STATE_HOME", ".local/state"},
#if defined(__APPLE__)
    [USER_APPLICATION_DATA] = {NULL, "Library/Application Support"},
#else
    [USER_APPLICATION_DATA] = {"XDG_DATA_HOME", ".local/share"},
#endif
  };
  const char *chosen = folders[which].variable ? getenv(folders[which].variable) : NULL;
  const char *home = getenv("HOME");
  if (chosen && *chosen)
    return fits(snprintf(path, MAX_PATH_BYTES, "%s", chosen));
  errno = ENOENT;
  return home && fits(snprintf(path, MAX_PATH_BYTES, "%s/%s", home, folders[which].in_home));
}

// ---- Replacing a file whole ----

// For the signal handler. A render with stems replaces one file for each orbit.
enum { MAX_REPLACEMENTS = 64 };
static const char *_Atomic open_temporaries[MAX_REPLACEMENTS];

static void swap_temporary(const char *old, const char *new) {
  for (int i = 0; i < MAX_REPLACEMENTS; i++)
    if (atomic_compare_exchange_strong(&open_temporaries[i], &(const char *){old}, new))
      return;
}

static void remove_temporaries_and_end(int number) {
  for (int i = 0; i < MAX_REPLACEMENTS; i++) {
    const char *temporary = open_temporaries[i];
    if (temporary)
      unlink(temporary);
  }
  signal(number, SIG_DFL);
  raise(number);
}

static void clean_up_on(int number) {
  struct sigaction old;
  if (sigaction(number, NULL, &old) == 0 && old.sa_handler == SIG_DFL)
    signal(number, remove_temporaries_and_end);
}

bool file_replacement_begin(file_replacement *file, const char *path) {
  if (!file_real_path(path, file->target))
    snprintf(file->target, sizeof file->target, "%s", path);
  struct stat old;
  bool exists = stat(file->target, &old) == 0;
  if (exists && access(file->target, W_OK) != 0)
    return false;
  if (!fits(snprintf(file->temporary, sizeof file->temporary, "%s.%d.part", file->target,
                     (int)getpid())) ||
      !create_with_mode(file->temporary, exists ? old.st_mode & 0777 : 0666))
    return false;
  swap_temporary(NULL, file->temporary);
  clean_up_on(SIGINT);
  clean_up_on(SIGTERM);
  clean_up_on(SIGHUP);
  return true;
}

bool file_replacement_commit(file_replacement *file) {
  int descriptor = file_open_for_reading(file->temporary);
  bool done =
      descriptor >= 0 && fsync(descriptor) == 0 && rename(file->temporary, file->target) == 0;
  int reason = errno;
  if (descriptor >= 0)
    close(descriptor);
  file_replacement_abandon(file);
  errno = reason;
  return done;
}

void file_replacement_abandon(file_replacement *file) {
  unlink(file->temporary);
  swap_temporary(file->temporary, NULL);
}
