// The evaluator's main loop: it reloads saved files, and waits for input and signals.
#include "cli/player.h"

#include <math.h>
#include <stdlib.h>

#include "cli/command.h"
#include "cli/options_file.h"
#include "cli/watch.h"
#include "platform/clock.h"
#include "platform/console.h"
#include "platform/pipe.h"
#include "platform/signals.h"
#include "platform/terminal.h"
#include "runtime/base/ascii.h"
#include "runtime/scheduler/remote.h"
#include "runtime/value/heap.h"

// Longer than the wait for the audio device, so it only ends an exit that hangs.
enum { MAX_EXIT_SECONDS = 15 };

enum { MAX_REPORTED_SLOTS = 5 };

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
  prompt_state prompt;
  struct {
    evaluation_check *call;
    void *data;
    double due;
  } check;
  bool reports_saves;
  arguments given;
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

static const double first_check_seconds = 0.1, check_period = 0.02;

// The guard's pause function takes no argument.
static _Thread_local player *evaluating;

static void check_evaluation(void) {
  player *p = evaluating;
  double now = clock_now();
  if (now < p->check.due)
    return;
  p->check.call(p->check.data);
  p->check.due = now + check_period;
}

void player_set_evaluation_check(player *p, evaluation_check *check, void *data) {
  p->check.call = check;
  p->check.data = data;
}

void player_set_evaluating(player *p, bool now) {
  evaluating = p;
  p->check.due = clock_now() + first_check_seconds;
  guard_set_pause(now && p->check.call ? check_evaluation : NULL);
  sequencer_set_evaluating(session_sequencer(p->session), now);
  must_stop_evaluating = now && must_end;
  is_evaluating = now;
  fatal_after = 0;
}

// Each save repeats a file's settings, so an equal earlier option is left out.
static void add_option(arguments *given, const char *name, const char *text) {
  given_option *options = NULL;
  size_t count = 0;
  for (size_t i = 0; i < given->option_count; i++)
    if (strcmp(given->options[i].name, name) != 0 || strcmp(given->options[i].text, text) != 0)
      HEAP_PUSH(options, count, given->options[i]);
  HEAP_PUSH(options, count, ((given_option){name, text}));
  given->options = options;
  given->option_count = count;
}

static bool set_option(void *host, const char *name, const char *text) {
  player *p = host;
  const attached *first = p->parts, *part = first;
  while (part->type)
    part++;
  // In reverse, so that a new output is open, or has failed, before an earlier one is switched off.
  bool is_known = false;
  while (part > first) {
    part--;
    is_known |= part->type->set && part->type->set(part->context, name, text);
  }
  if (is_known)
    add_option(&p->given, name, path_with_home(text));
  return is_known;
}

player *player_new(session *s, const arguments *given, const attached *parts,
                   const char *const *paths, size_t count, bool interrupt_ends) {
  player made = {s,
                 parts,
                 heap_new_array(count, sizeof(script)),
                 count,
                 watch_new(),
                 interrupt_ends,
                 .given = *given};
  for (size_t i = 0; i < count; i++)
    made.files[i].path = symbol_of(paths[i]);
  s->set_option = set_option;
  s->host = heap_copy(&made, sizeof made);
  return s->host;
}

const arguments *player_arguments(const player *p) { return &p->given; }

void player_report_saves(player *p) { p->reports_saves = true; }

session *player_session(const player *p) { return p->session; }

// ---- Loading files ----

typedef struct {
  const slot_status *slots;
  size_t count;
  double cps;
} snapshot;

static snapshot snapshot_of(const player *p) {
  snapshot made = {.cps = sequencer_cps(session_sequencer(p->session))};
  made.slots = remote_slots(session_sequencer(p->session), &made.count);
  return made;
}

// The same slot at another time; one that did not exist then is silent.
static slot_status slot_in(const snapshot *other, const slot_status *wanted) {
  for (size_t i = 0; i < other->count; i++)
    if (other->slots[i].name == wanted->name && other->slots[i].stream == wanted->stream)
      return other->slots[i];
  return (slot_status){.is_audible = true};
}

// Warns of each slot that a file has just taken from an earlier file, whose saves cannot change it.
static void warn_of_clashes(const player *p, size_t index, const snapshot *before) {
  snapshot after = snapshot_of(p);
  for (const slot_status *now = after.slots; now && now < after.slots + after.count; now++) {
    slot_status old = slot_in(before, now);
    for (size_t i = 0; i < index && now->owner == p->files[index].path; i++)
      if (old.owner == p->files[i].path && old.owner != now->owner && old.where.source)
        failure_warn(&(failure){
            .place = now->where,
            .message = string_format(
                "slot %s is also set at %s:%d, which is not heard, because the later file wins",
                now->name, old.where.source->name, place_coordinates(old.where).line),
            .hint = "give one of the two another slot"});
  }
}

// NULL if nothing has happened to the slot.
static const char *describe_change(const slot_status *old, const slot_status *now) {
  if (now->failure && now->failure != old->failure)
    return "failed";
  if (now->played != old->played)
    return !old->played ? "started" : now->played ? "changed" : "stopped";
  if (now->is_solo != old->is_solo)
    return now->is_solo ? "solo" : "no longer solo";
  if (now->is_muted != old->is_muted)
    return now->is_muted ? "muted" : "unmuted";
  return NULL;
}

// One line, such as "song.tidalc: 1 changed, 3 stopped, cps 0.6".
static void report_save(const player *p, const char *path, const snapshot *before) {
  snapshot after = snapshot_of(p);
  buffer changes = {0};
  size_t count = 0;
  for (const slot_status *now = after.slots; now && now < after.slots + after.count; now++) {
    slot_status old = slot_in(before, now);
    const char *change = describe_change(&old, now);
    if (change && ++count <= MAX_REPORTED_SLOTS)
      buffer_printf(&changes, ", %s %s", now->name, change);
  }
  if (count > MAX_REPORTED_SLOTS)
    buffer_printf(&changes, ", and %zu more", count - MAX_REPORTED_SLOTS);
  if (after.cps != before->cps)
    buffer_printf(&changes, ", cps %.4g", after.cps);
  log_notice("%s: %s", path_file_name(path),
             changes.length ? changes.bytes + 2 : "no slot changed");
}

static bool load(player *p, size_t index, const source *text) {
  script *file = &p->files[index];
  snapshot before = snapshot_of(p);
  player_set_evaluating(p, true);
  bool loaded = session_load(p->session, file, text, index ? file - 1 : NULL);
  player_set_evaluating(p, false);
  if (loaded && index > 0)
    warn_of_clashes(p, index, &before);
  watch_files(p->watch, index, file->reads, file->read_count);
  for (const attached *part = p->parts; part->type; part++)
    if (part->type->loaded)
      part->type->loaded(part->context, file);
  return loaded;
}

bool player_load(player *p, bool *all_good) {
  *all_good = true;
  for (size_t i = 0; i < p->count; i++) {
    watch_files(p->watch, i, &p->files[i].path, 1); // first, so that no save is missed
    const source *text = session_read_file(p->session, p->files[i].path);
    if (!text)
      return false;
    *all_good = load(p, i, text) && *all_good;
  }
  return true;
}

// A script sees the definitions of those before it, so it is loaded again when one of them is; and
// that may have corrected a save that was refused.
static void reload(player *p, const bool *saved) {
  snapshot before = snapshot_of(p);
  const char *first_loaded = NULL;
  for (size_t i = 0; i < p->count; i++) {
    script *file = &p->files[i];
    const source *text = NULL;
    bool had_error = file->first_error != NULL;
    if ((saved[i] || (first_loaded && had_error)) && !watch_is_between_saves(file->path))
      text = session_read_file(p->session, file->path);
    else if (first_loaded)
      text = file->text;
    if (!text || text->length == 0)
      continue;
    if (!load(p, i, text)) {
      log_notice("%s was not loaded; what was playing goes on", file->path);
      continue;
    }
    first_loaded = first_loaded ? first_loaded : file->path;
    if (had_error && !file->first_error)
      log_notice("%s is loaded", file->path);
  }
  if (first_loaded && p->reports_saves)
    report_save(p, first_loaded, &before);
}

// True if the prompt was erased.
static bool reload_saved(player *p) {
  bool *saved = heap_new_array(p->count, sizeof *saved), has_save = false;
  watch_collect(p->watch, saved);
  for (size_t i = 0; i < p->count; i++)
    has_save |= saved[i];
  if (!has_save)
    return false;
  const char *eraser = p->prompt.eraser;
  if (eraser)
    log_write(LOG_OUTPUT, eraser, strlen(eraser));
  reload(p, saved);
  return eraser != NULL;
}

// ---- The prompt ----

void player_set_prompt(player *p, prompt_state shown) { p->prompt = shown; }

static bool interrupt_ends(const player *p) {
  return p->interrupt_ends && !p->prompt.is_half_typed;
}

bool player_has_ended(const player *p) {
  return must_end || (was_interrupted && interrupt_ends(p)) || p->session->has_quit ||
         sequencer_is_finished(session_sequencer(p->session));
}

wait_result player_wait(player *p, int descriptor) {
  while (!player_has_ended(p)) {
    fatal_after = 0;
    if (atomic_exchange(&was_interrupted, false))
      return descriptor < 0 || interrupt_ends(p) ? WAIT_END : WAIT_INTERRUPT;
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
    if (reload_saved(p) && !is_away)
      return WAIT_RESUMED;
    if (ready & INPUT && !was_away)
      return WAIT_INPUT;
  }
  return WAIT_END;
}
