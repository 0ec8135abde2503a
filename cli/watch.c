// Noticing saves. The system's notifications tell at once when a file is closed after writing, so
// half of a file is not read. Folders are watched, because saving by rename replaces the file.
//
// Some saves raise no notification: those on Windows drives under WSL, on container mounts and
// network drives, and writes with no close. So every file is also polled, and counts as saved when
// it has changed and then stayed the same for a while.
#include "cli/watch.h"

#include <string.h>

#include "platform/clock.h"
#include "platform/file.h"
#include "platform/watch.h"
#include "runtime/value/buffer.h"
#include "runtime/value/heap.h"

static const double settling_seconds = 0.4;

typedef struct {
  size_t owner;
  const char *path, *name;
  int folder;      // the watcher's number for its folder, or -1
  uint64_t loaded; // the version at the last save
  uint64_t latest; // the version at the last poll,
  double since;    // and when that was first seen
} watched;

struct watch {
  int descriptor;
  watched *files;
  size_t count;
  double polled_at;
  bool *saved; // during watch_collect
};

watch *watch_new(void) { return heap_copy(&(watch){.descriptor = -1}, sizeof(watch)); }

int watch_descriptor(const watch *w) { return w->descriptor; }

bool watch_is_between_saves(const char *path) { return file_status_of(path).size == 0; }

// A file that was watched before keeps its versions, so that a save during a load is not missed.
static void add(watch *w, const watch *old, size_t owner, const char *path) {
  const char *slash = strrchr(path, '/');
  uint64_t version = file_status_of(path).version;
  watched file = {owner, path, slash ? slash + 1 : path, -1, version, version};
  for (size_t i = 0; i < old->count; i++)
    if (old->files[i].owner == owner && strcmp(old->files[i].path, path) == 0)
      file = old->files[i];
  file.folder = watcher_add_folder(w->descriptor, path_folder(path));
  HEAP_PUSH(w->files, w->count, file);
}

void watch_files(watch *w, size_t owner, const char *const *paths, size_t count) {
  if (w->descriptor < 0)
    w->descriptor = watcher_open();
  const watch old = *w;
  w->files = NULL;
  w->count = 0;
  for (size_t i = 0; i < old.count; i++)
    if (old.files[i].owner != owner)
      HEAP_PUSH(w->files, w->count, old.files[i]);
  for (size_t i = 0; i < count; i++) {
    add(w, &old, owner, paths[i]);
    char target[MAX_PATH_BYTES];
    if (file_real_path(paths[i], target) && strcmp(target, paths[i]) != 0)
      add(w, &old, owner, string_format("%s", target));
  }
}

static void on_notification(void *data, int folder, const char *name) {
  watch *w = data;
  for (const watched *file = w->files; file && file < w->files + w->count; file++)
    if (file->folder == folder && strcmp(file->name, name) == 0)
      w->saved[file->owner] |= !watch_is_between_saves(file->path);
}

static void poll_file(watch *w, watched *file, double now) {
  file_status status = file_status_of(file->path);
  if (status.version != file->latest) {
    file->latest = status.version;
    file->since = now;
  }
  if (file->latest != file->loaded && status.size > 0 && now - file->since >= settling_seconds)
    w->saved[file->owner] = true;
}

void watch_collect(watch *w, bool *saved) {
  w->saved = saved;
  if (w->descriptor >= 0)
    watcher_read(w->descriptor, on_notification, w);
  double now = clock_now();
  if (now - w->polled_at >= WATCH_POLL_SECONDS / 2) {
    w->polled_at = now;
    for (size_t i = 0; i < w->count; i++)
      poll_file(w, &w->files[i], now);
  }
  // An owner reads all of its files again.
  for (size_t i = 0; i < w->count; i++)
    if (saved[w->files[i].owner])
      w->files[i].loaded = file_status_of(w->files[i].path).version;
}
