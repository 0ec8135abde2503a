// Writing a file whole or not at all: to a draft beside it, which is then renamed.
#include "devices/common/atomic_file.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "runtime/base/log.h"

static const char *_Atomic open_draft;

static void remove_draft_and_end(int number) {
  const char *draft = open_draft;
  if (draft)
    unlink(draft);
  signal(number, SIG_DFL);
  raise(number);
}

static void clean_up_on(int number) {
  struct sigaction old;
  if (sigaction(number, NULL, &old) == 0 && old.sa_handler == SIG_DFL)
    signal(number, remove_draft_and_end);
}

static bool refuse(const atomic_file *file, const char *reason) {
  log_error("cannot write %s: %s", file->name, reason);
  return false;
}

bool atomic_file_begin(atomic_file *file, const char *name) {
  file->name = name;
  if (!realpath(name, file->target))
    snprintf(file->target, sizeof file->target, "%s", name);
  struct stat old;
  bool exists = stat(file->target, &old) == 0;
  if (exists && !S_ISREG(old.st_mode))
    return refuse(file, "it is not an ordinary file");
  if (exists && access(file->target, W_OK) != 0)
    return refuse(file, strerror(errno));
  int length =
      snprintf(file->draft, sizeof file->draft, "%s.%ld.part", file->target, (long)getpid());
  if (length >= (int)sizeof file->draft)
    return refuse(file, strerror(ENAMETOOLONG));
  int draft = open(file->draft, O_WRONLY | O_CREAT | O_EXCL, exists ? old.st_mode & 0777 : 0666);
  if (draft < 0)
    return refuse(file, strerror(errno));
  close(draft);
  open_draft = file->draft;
  clean_up_on(SIGINT);
  clean_up_on(SIGTERM);
  clean_up_on(SIGHUP);
  return true;
}

bool atomic_file_commit(atomic_file *file) {
  int draft = open(file->draft, O_RDONLY);
  bool done = draft >= 0 && fsync(draft) == 0 && rename(file->draft, file->target) == 0;
  if (!done)
    refuse(file, strerror(errno));
  if (draft >= 0)
    close(draft);
  atomic_file_abandon(file);
  return done;
}

void atomic_file_abandon(atomic_file *file) {
  unlink(file->draft);
  open_draft = NULL;
}
