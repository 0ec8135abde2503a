// The platform for a web page, which has one thread and no files. It takes the place of this
// folder's other sources, as far as the core uses them.
//
// A call can be suspended (web/src/core.ts): Asyncify then moves its frames from the browser's
// stack to memory, and back when it is resumed. The frames of calls that are made meanwhile are
// saved after them. That lets a statement pause, a recursion go deeper than the browser's stack,
// and the collector find the pointers in WebAssembly's local variables, which it cannot otherwise
// see.
#include "platform/web.h"

#include <errno.h>
#include <gc.h>
#include <stdlib.h>

#include "platform/clock.h"
#include "platform/console.h"
#include "platform/file.h"
#include "platform/memory.h"
#include "platform/pipe.h"
#include "platform/thread.h"

// In the form that Asyncify reads.
typedef struct suspension {
  char *next, *end;
} suspension;

// What happens before a suspended call is resumed: nothing, other calls, or web_run_nested.
typedef enum { SUSPEND_TO_SCAN, SUSPEND_TO_PAUSE, SUSPEND_TO_NEST } suspension_kind;

double WEB_IMPORT(page_now)(void);
double WEB_IMPORT(page_work_time)(void);
void WEB_IMPORT(page_write)(bool is_message, const char *text, size_t length);
bool WEB_IMPORT(page_wants_pause)(void);
// True if the nested call was left by longjmp, which page_continue_longjmp then carries on.
bool WEB_IMPORT(page_suspend)(suspension *into, suspension_kind kind, const web_job *nested);
void WEB_IMPORT(page_continue_longjmp)(void);

// ---- Suspending calls ----

// Only the part that a deep recursion reaches is ever touched. The margin is more than a browser's
// stack holds, for the innermost call and for one that runs while it pauses.
enum { MAX_SAVED_BYTES = 40 << 20, SAVED_MARGIN = 8 << 20 };

static char *saved_frames, *saved_end;

void web_note_suspension(const suspension *saved) { saved_end = saved->next; }

typedef void range_scanner(void *begin, void *end);

static bool suspend(suspension_kind kind, const web_job *nested, range_scanner *scan) {
  char *before = saved_end;
  bool jumped = page_suspend(&(suspension){before, saved_frames + MAX_SAVED_BYTES}, kind, nested);
  if (scan)
    scan(saved_frames, saved_end);
  saved_end = before;
  return jumped;
}

// The collector calls this. Emscripten's own version would return to the event loop.
void emscripten_scan_registers(range_scanner *scan);
void emscripten_scan_registers(range_scanner *scan) { suspend(SUSPEND_TO_SCAN, NULL, scan); }

// ---- Deep recursion ----

// How much of the stack in memory a call uses before it goes on as a nested call. The browser's
// stack fills up to three times as fast, and is about 500 KiB in a worker.
enum { SEGMENT_BYTES = 48 << 10, SEGMENT_SLACK = 16 << 10 };

uintptr_t web_segment_end;

static void begin_segment(void) {
  web_segment_end = (uintptr_t)__builtin_frame_address(0) - SEGMENT_BYTES;
}

void web_run_nested(const web_job *job) {
  begin_segment();
  job->run(job->data);
}

bool web_call_nested(web_job job) {
  if (saved_end - saved_frames > MAX_SAVED_BYTES - SAVED_MARGIN)
    return false;
  uintptr_t end = web_segment_end;
  bool jumped = suspend(SUSPEND_TO_NEST, &job, NULL);
  // A loop that happens to lie at the segment's end would suspend in every round, so the end is
  // moved, once. The lowest bit records that.
  web_segment_end = end & 1 ? end : (end - SEGMENT_SLACK) | 1;
  if (jumped)
    page_continue_longjmp();
  return true;
}

void web_pause_if_due(void) {
  if (!page_wants_pause())
    return;
  uintptr_t end = web_segment_end;
  begin_segment();
  suspend(SUSPEND_TO_PAUSE, NULL, NULL);
  web_segment_end = end;
}

// ---- Memory ----

extern char __data_end[]; // NOLINT(bugprone-reserved-identifier): the linker defines it

// This file is linked first, and constants lie before variables. The collector need not scan the
// constants, whose numbers would often look like pointers.
static int first_variable = 1;

// The stack lies just above the static variables.
uintptr_t memory_stack_end(void) { return (uintptr_t)__data_end; }

void memory_start_collector(void) {
  saved_frames = saved_end = malloc(MAX_SAVED_BYTES);
  if (!saved_frames)
    abort();
  GC_set_dont_precollect(1);
  GC_INIT();
  GC_set_min_bytes_allocd(4 << 20); // between collections, since each must suspend its call
  GC_add_roots(&first_variable, __data_end);
  begin_segment();
}

// A collector without threads has no lock, and so lacks this form.
size_t GC_get_prof_stats_unsafe(struct GC_prof_stats_s *figures, size_t size);
size_t GC_get_prof_stats_unsafe(struct GC_prof_stats_s *figures, size_t size) {
  return GC_get_prof_stats(figures, size);
}

double memory_total_bytes(void) { return 1 << 30; }

// ---- Clocks and messages ----

double clock_now(void) { return page_now(); }
double clock_thread_time(void) { return page_work_time(); }
void clock_sleep_until(double when) { (void)when; }

int console_write(console_stream stream, const char *text, size_t length) {
  page_write(stream == CONSOLE_ERROR, text, length);
  return 0;
}

bool console_is_terminal(console_stream stream) { return (void)stream, false; }
bool console_has_colour(console_stream stream) { return (void)stream, false; }
void console_survive_closed_pipes(void) {}

// ---- No threads ----

bool thread_start(thread_id *thread, void *(*run)(void *), void *data) {
  return (void)thread, (void)run, (void)data, false;
}

bool thread_start_collected(thread_id *thread, void *(*run)(void *), void *data) {
  return thread_start(thread, run, data);
}

void thread_join(thread_id thread) { (void)thread; }
void thread_join_collected(thread_id thread) { (void)thread; }

void condition_init(condition_variable *c) { (void)c; }

bool condition_wait_until(condition_variable *c, mutex *locked, double time) {
  return (void)c, (void)locked, (void)time, false;
}

void semaphore_init(semaphore *s) { (void)s; }
void semaphore_destroy(semaphore *s) { (void)s; }
void semaphore_post(semaphore *s) { (void)s; }
void semaphore_acquire(semaphore *s) { (void)s; }

// ---- No files ----

static int no_such_file(void) {
  errno = ENOENT;
  return -1;
}

file_status file_status_of(const char *path) {
  return (void)path, no_such_file(), (file_status){FILE_MISSING};
}

// NOLINTNEXTLINE(readability-non-const-parameter): it is declared so in file.h
bool file_real_path(const char *path, char real[MAX_PATH_BYTES]) {
  return (void)path, (void)real, no_such_file(), false;
}

bool folder_visit(const char *path, folder_visitor *visit, void *data) {
  return (void)path, (void)visit, (void)data, no_such_file(), false;
}

int file_open_for_reading(const char *path) { return (void)path, no_such_file(); }

ptrdiff_t descriptor_read(int descriptor, void *bytes, size_t size) {
  return (void)descriptor, (void)bytes, (void)size, no_such_file();
}

void descriptor_close(int descriptor) { (void)descriptor; }

// With one thread, nobody waits on a pipe.
bool pipe_open(int ends[2], pipe_mode mode) {
  ends[0] = ends[1] = -1;
  return (void)mode, true;
}

void pipe_close(const int ends[2]) { (void)ends; }
bool pipe_notify(int write_end) { return (void)write_end, true; }
