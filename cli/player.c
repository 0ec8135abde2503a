// The evaluator's main loop: it reloads saved files, and waits for input and signals.
#include "cli/player.h"

#include <math.h>
#include <stdlib.h>

#include "cli/command.h"
#include "cli/watch.h"
#include "platform/clock.h"
#include "platform/pipe.h"
#include "platform/signals.h"
#include "platform/terminal.h"
#include "runtime/value/heap.h"

// Longer than the audio device is waited for, so that this ends only what would never end.
enum { MAX_EXIT_SECONDS = 15 };

// A signal ends the process at once if an earlier one has had no effect for so long, as when a
// frozen device holds the evaluator up; or once the exit has taken so long. One Ctrl-C may arrive
// twice, from the terminal and from a parent, and that must not cut the exit short.
static const double ignored_signal_seconds = 5, min_exit_seconds = 0.5;

struct player {
  session *session;
  const attached *parts;
  script *files;
  size_t count;
  watch *watch;
  bool interrupt_ends;
};

// What a signal handler may touch.
static atomic_bool is_evaluating, must_stop_evaluating, was_interrupted, was_away, must_end;
static _Atomic double fatal_after; // or 0
static int wake_up[2] = {-1, -1};

static void note_request_to_stop(signal_kind kind) {
  if (kind == SIGNAL_ALARM || (fatal_after > 0 && clock_now() > fatal_after))
    _Exit(EXIT_FAULT);
  if (fatal_after == 0)
    fatal_after = clock_now() + ignored_signal_seconds;
  if (kind != SIGNAL_INTERRUPT && !atomic_exchange(&must_end, true))
    signal_set_alarm(MAX_EXIT_SECONDS);
  if (is_evaluating)
    must_stop_evaluating = true;
  else if (kind == SIGNAL_INTERRUPT)
    was_interrupted = true;
}

static void on_signal(signal_kind kind) {
  if (kind == SIGNAL_CONTINUE)
    was_away = true;
  else
    note_request_to_stop(kind);
  pipe_notify(wake_up[1]); // if the pipe is full, the reader wakes up anyway
}

atomic_bool *player_catch_signals(void) {
  if (pipe_open(wake_up, PIPE_NONBLOCKING))
    signals_catch(on_signal);
  return &must_stop_evaluating;
}

void player_limit_exit(void) {
  fatal_after = clock_now() + min_exit_seconds;
  signal_set_alarm(MAX_EXIT_SECONDS);
}

void player_set_evaluating(const player *p, bool now) {
  sequencer_set_evaluating(session_sequencer(p->session), now);
  must_stop_evaluating = now && must_end;
  is_evaluating = now;
  fatal_after = 0;
}

player *player_new(session *s, const attached *parts, const char *const *paths, size_t count,
                   bool interrupt_ends) {
  player made = {s,     parts,       heap_new_array(count, sizeof(script)),
                 count, watch_new(), interrupt_ends};
  for (size_t i = 0; i < count; i++)
    made.files[i].path = symbol_of(paths[i]);
  return heap_copy(&made, sizeof made);
}

session *player_session(const player *p) { return p->session; }

static bool load(player *p, size_t index, const source *text) {
  script *file = &p->files[index];
  player_set_evaluating(p, true);
  bool loaded = session_load(p->session, file, text, index ? file - 1 : NULL);
  player_set_evaluating(p, false);
  watch_files(p->watch, index, file->reads, file->read_count);
  for (const attached *part = p->parts; part->type; part++)
    if (part->type->loaded)
      part->type->loaded(part->context, file);
  return loaded;
}

bool player_load(player *p, bool *all_good) {
  *all_good = true;
  for (size_t i = 0; i < p->count; i++) {
    watch_files(p->watch, i, &p->files[i].path, 1); // first, so that no save falls in between
    const source *text = session_read_file(p->session, p->files[i].path);
    if (!text)
      return false;
    *all_good = load(p, i, text) && *all_good;
  }
  return true;
}

// A script sees the definitions of those before it, so it is loaded again when one of them is; and
// that may have corrected a save that was refused.
static void reload_saved(player *p) {
  bool *saved = heap_new_array(p->count, sizeof *saved), earlier_changed = false;
  watch_collect(p->watch, saved);
  for (size_t i = 0; i < p->count; i++) {
    script *file = &p->files[i];
    const source *text = NULL;
    bool had_error = file->first_error != NULL;
    if ((saved[i] || (earlier_changed && had_error)) && !watch_is_between_saves(file->path))
      text = session_read_file(p->session, file->path);
    else if (earlier_changed)
      text = file->text;
    if (!text || text->length == 0)
      continue;
    if (!load(p, i, text)) {
      log_notice("%s was not loaded; what was playing goes on", file->path);
      continue;
    }
    earlier_changed = true;
    if (had_error && !file->first_error)
      log_notice("%s is loaded", file->path);
  }
}

void player_enter(player *p, place block) {
  player_set_evaluating(p, true);
  session_enter(p->session, block);
  player_set_evaluating(p, false);
}

bool player_has_ended(const player *p) {
  return must_end || (was_interrupted && p->interrupt_ends) || p->session->has_quit ||
         sequencer_is_finished(session_sequencer(p->session));
}

wait_result player_wait(player *p, int descriptor) {
  while (!player_has_ended(p)) {
    fatal_after = 0;
    if (atomic_exchange(&was_interrupted, false))
      return descriptor < 0 || p->interrupt_ends ? WAIT_END : WAIT_INTERRUPT;
    // No signal comes when a running job is brought to the foreground.
    bool is_away = terminal_is_in_background(descriptor);
    if (atomic_exchange(&was_away, is_away) && !is_away && descriptor >= 0)
      return WAIT_RESUMED;
    enum { INPUT = 1, SIGNALS = 2 }; // the bits of the first two descriptors
    const int awaited[] = {is_away ? -1 : descriptor, wake_up[0], watch_descriptor(p->watch),
                           sequencer_finished_descriptor(session_sequencer(p->session))};
    double seconds = p->count > 0 || is_away ? WATCH_POLL_SECONDS : INFINITY;
    unsigned ready = descriptors_wait(awaited, sizeof awaited / sizeof *awaited, seconds);
    char drained[64];
    if (ready & SIGNALS && descriptor_read(wake_up[0], drained, sizeof drained) > 0)
      continue;
    reload_saved(p);
    if (ready & INPUT && !was_away)
      return WAIT_INPUT;
  }
  return WAIT_END;
}
