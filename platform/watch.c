// Notifications of saved files, through inotify on Linux.
#include "platform/watch.h"

#if defined(__linux__)

#include <sys/inotify.h>
#include <unistd.h>

int watcher_open(void) { return inotify_init1(IN_NONBLOCK | IN_CLOEXEC); }

int watcher_add_folder(int watcher, const char *path) {
  return inotify_add_watch(watcher, path, IN_CLOSE_WRITE | IN_MOVED_TO);
}

void watcher_read(int watcher, void (*visit)(void *data, int folder, const char *name),
                  void *data) {
  _Alignas(struct inotify_event) char events[4096];
  for (ssize_t size; (size = read(watcher, events, sizeof events)) > 0;) {
    for (const char *at = events; at < events + size;) {
      const struct inotify_event *event = (const void *)at;
      if (event->len > 0)
        visit(data, event->wd, event->name);
      at += sizeof *event + event->len;
    }
  }
}

#else

int watcher_open(void) { return -1; }

int watcher_add_folder(int watcher, const char *path) {
  (void)watcher, (void)path;
  return -1;
}

void watcher_read(int watcher, void (*visit)(void *data, int folder, const char *name),
                  void *data) {
  (void)watcher, (void)visit, (void)data;
}

#endif
