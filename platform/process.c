// This process and child processes, on POSIX systems.
#include "platform/process.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/select.h>
#include <sys/wait.h>
#include <unistd.h>

#if defined(__APPLE__)
#include <crt_externs.h>
#include <mach-o/dyld.h>
#define environ (*_NSGetEnviron())
#else
#include <sys/auxv.h>
#include <sys/prctl.h>
#endif

// On Linux this name reaches the running program, even if it has been upgraded since it started.
static const char running_program[] = "/proc/self/exe";

int process_own_id(void) { return (int)getpid(); }

static bool find_own_path(char path[MAX_PATH_BYTES]) {
#if defined(__APPLE__)
  char started[MAX_PATH_BYTES];
  return _NSGetExecutablePath(started, &(uint32_t){sizeof started}) == 0 &&
         file_real_path(started, path);
#else
  return file_real_path(running_program, path) ||
         file_real_path((const char *)getauxval(AT_EXECFN), path);
#endif
}

bool process_find_nearby(const char *relative_path, char found[MAX_PATH_BYTES]) {
  char program[MAX_PATH_BYTES], joined[2 * MAX_PATH_BYTES];
  if (!find_own_path(program))
    return false;
  snprintf(joined, sizeof joined, "%.*s/%s", (int)(strrchr(program, '/') - program), program,
           relative_path);
  return file_real_path(joined, found);
}

void *process_find_symbol(const char *name) { return dlsym(RTLD_DEFAULT, name); }

void process_set_variable(const char *name, const char *text) { setenv(name, text, true); }

int process_start_copy(char *const *words, int input, int output, int *child) {
  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_adddup2(&streams, input, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&streams, output, STDOUT_FILENO);
  pid_t started = 0;
  char path[MAX_PATH_BYTES];
  int error = posix_spawn(&started, running_program, &streams, NULL, words, environ);
  if (error == ENOENT && find_own_path(path))
    error = posix_spawn(&started, path, &streams, NULL, words, environ);
  posix_spawn_file_actions_destroy(&streams);
  *child = (int)started;
  return error;
}

void process_kill(int child) {
  kill(child, SIGKILL);
  waitpid(child, NULL, 0);
}

// Where the system cannot end a child with its parent, the end of the child's input does.
int process_become_child(const char *name) {
#if defined(__APPLE__)
  (void)name;
#else
  prctl(PR_SET_NAME, name);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  for (int inherited = STDERR_FILENO + 1; inherited < FD_SETSIZE; inherited++)
    close(inherited);
  int output = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  return output >= 0 && freopen("/dev/null", "w", stdout) ? output : -1;
}

int process_run(char *const *words) {
  pid_t child = 0;
  int status = 0, error = posix_spawnp(&child, words[0], NULL, NULL, words, environ);
  if (error) {
    errno = error;
    return -1;
  }
  while (waitpid(child, &status, 0) < 0)
    if (errno != EINTR)
      return -1;
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
