// What only a web page has: functions that JavaScript calls or provides, and suspending calls.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#if defined(__EMSCRIPTEN__)
#define WEB_EXPORT __attribute__((used, visibility("default")))
#define WEB_IMPORT(name) __attribute__((import_module("env"), import_name(#name))) name
#else // for static analysis
#define WEB_EXPORT
#define WEB_IMPORT(name) name
#endif

// If the running call may pause and has had its share of time, lets other calls run before it
// returns. They use the same thread-local variables.
void web_pause_if_due(void);

// ---- Deep recursion ----

typedef struct {
  void (*run)(void *data);
  void *data;
} web_job;

extern uintptr_t web_segment_end;

// Whether a recursion should go on through web_call_nested, since the browser's stack is filling.
static inline bool web_stack_is_deep(void) {
  return (uintptr_t)__builtin_frame_address(0) < web_segment_end;
}

// Runs a job with the browser's stack empty. False if there is no room to save the present frames.
bool web_call_nested(web_job job);

// ---- For web/src/core.ts ----

WEB_EXPORT void web_run_nested(const web_job *job);

// Called when a suspended call's frames have been saved, with what page_suspend was given.
struct suspension;
WEB_EXPORT void web_note_suspension(const struct suspension *saved);
