// Noticing saves with inotify. Folders are watched rather than files, since saving by rename
// replaces the file; and a file counts as saved when it is closed, so half of one is never read.
#include "cli/watch.h"

#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"

typedef struct {
  size_t owner;
  const char *path, *name;
  int folder;       // inotify's number for it; negative while it cannot be watched
  int itself;       // the same for a file that may be written through some other folder
  struct stat seen; // what polling compares with
} watched;

struct watch {
  int descriptor;
  watched *files;
  size_t count;
};

watch *watch_new(void) { return heap_copy(&(watch){.descriptor = -1}, sizeof(watch)); }

int watch_descriptor(const watch *w) { return w->descriptor; }

bool watch_must_poll(const watch *w) {
  for (size_t i = 0; i < w->count; i++)
    if (w->files[i].folder < 0)
      return true;
  return false;
}

bool watch_is_between_saves(const char *path) {
  struct stat now;
  return stat(path, &now) != 0 || now.st_size == 0;
}

static int watch_folder_of(watch *w, const char *path) {
  if (w->descriptor < 0)
    w->descriptor = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
  const char *folder = dirname((char *)string_format("%s", path));
  return inotify_add_watch(w->descriptor, folder,
                           IN_CLOSE_WRITE | IN_MOVED_TO | IN_CREATE | IN_MOVE_SELF);
}

// A hard link, or a file that is mounted on its own, as in a container.
static bool has_other_names(const char *path) {
  struct statx about;
  return statx(AT_FDCWD, path, 0, STATX_TYPE | STATX_NLINK, &about) == 0 &&
         S_ISREG(about.stx_mode) &&
         (about.stx_nlink > 1 || about.stx_attributes & STATX_ATTR_MOUNT_ROOT);
}

static void add(watch *w, size_t owner, const char *path) {
  const char *slash = strrchr(path, '/');
  watched file = {owner, path, slash ? slash + 1 : path, watch_folder_of(w, path), -1};
  if (has_other_names(path))
    file.itself = inotify_add_watch(w->descriptor, path, IN_CLOSE_WRITE);
  stat(path, &file.seen);
  HEAP_PUSH(w->files, w->count, file);
}

void watch_files(watch *w, size_t owner, const char *const *paths, size_t count) {
  size_t kept = 0;
  for (size_t i = 0; i < w->count; i++)
    if (w->files[i].owner != owner)
      w->files[kept++] = w->files[i];
  w->count = kept;
  for (size_t i = 0; i < count; i++) {
    add(w, owner, paths[i]);
    char target[PATH_MAX];
    if (realpath(paths[i], target) && strcmp(target, paths[i]) != 0)
      add(w, owner, string_format("%s", target));
  }
}

static void count_as_saved(const watched *file, bool *saved) {
  saved[file->owner] |= !watch_is_between_saves(file->path);
}

static void note(watched *file, const struct inotify_event *happened, bool *saved) {
  if (happened->mask & IN_Q_OVERFLOW)
    file->folder = -1;
  if (happened->wd == file->itself && happened->mask & IN_CLOSE_WRITE)
    count_as_saved(file, saved);
  if (happened->wd != file->folder)
    return;
  if (happened->mask & (IN_IGNORED | IN_MOVE_SELF))
    file->folder = -1;
  if (happened->len == 0 || strcmp(happened->name, file->name) != 0)
    return;
  // A new ordinary file is still being written; a new link is whole.
  struct stat now;
  if (!(happened->mask & IN_CREATE) ||
      (lstat(file->path, &now) == 0 && (S_ISLNK(now.st_mode) || now.st_nlink > 1)))
    count_as_saved(file, saved);
}

static void poll_file(watch *w, watched *file, bool *saved) {
  file->folder = watch_folder_of(w, file->path);
  struct stat now;
  if (stat(file->path, &now) != 0)
    return;
  if (now.st_ino != file->seen.st_ino || now.st_size != file->seen.st_size ||
      memcmp(&now.st_mtim, &file->seen.st_mtim, sizeof now.st_mtim) != 0)
    count_as_saved(file, saved);
  file->seen = now;
}

void watch_collect(watch *w, bool *saved) {
  _Alignas(struct inotify_event) char events[4096];
  for (ssize_t size = 0;
       w->descriptor >= 0 && (size = read(w->descriptor, events, sizeof events)) > 0;) {
    for (const char *at = events; at < events + size;) {
      const struct inotify_event *happened = (const void *)at;
      for (size_t i = 0; i < w->count; i++)
        note(&w->files[i], happened, saved);
      at += sizeof *happened + happened->len;
    }
  }
  for (size_t i = 0; i < w->count; i++)
    if (w->files[i].folder < 0)
      poll_file(w, &w->files[i], saved);
}
