// The live session, for the player's worker (web/src/threads/player.ts). While player_evaluate is
// paused, the other functions may be called, as they would be from other threads.
#include <math.h>
#include <string.h>

#include "lang/syntax/blocks.h"
#include "platform/clock.h"
#include "runtime/scheduler/remote.h"
#include "web/core/host.h"
#include "web/core/outputs.h"

// Tells which block is about to be evaluated.
place_receiver WEB_IMPORT(page_block);
void WEB_IMPORT(page_slot)(const char *name, bool is_muted, bool is_solo, bool is_audible,
                           bool has_failed);

// JavaScript holds no pointer that the collector sees, so this is static.
static struct {
  session *session;
  sequencer *sequencer;
  page_outputs *outputs;
  script whole_text;
  atomic_bool interrupt;
  double tick_due;
} player;

// The guard calls this during all long work. In a tick, that is a slow pattern's query, and the
// events that the scheduler has sent ahead for it must leave first.
static void on_poll(void) {
  outputs_flush(player.outputs);
  web_pause_if_due();
}

static void poll_guard(void *unused) { (void)unused, guard_poll(0); }

// A full heap is collected several times in a row, and the scheduler must run in between. So the
// linker is told to send the callers of heap_collect here (--wrap).
// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names
void __real_heap_collect(void);
void __wrap_heap_collect(void);
// NOLINTEND(bugprone-reserved-identifier)

void __wrap_heap_collect(void) {
  guard_run(&(guard_limits){0}, poll_guard, NULL, &(failure){0});
  __real_heap_collect();
}

WEB_EXPORT void player_start(double latency, double rate) {
  player.outputs = outputs_new(rate);
  sequencer_settings playing = {.live = true,
                                .latency = latency,
                                .is_ticked_by_host = true,
                                .observe = outputs_observe,
                                .observer_data = player.outputs};
  player.session = host_session(playing, &player.interrupt);
  player.sequencer = session_sequencer(player.session);
  player.whole_text.path = symbol_of("page");
  outputs_attach(player.outputs, player.sequencer);
  player.tick_due = INFINITY;
  guard_set_pause(on_poll);
  sequencer_start(player.sequencer);
}

// Gives the time at which to call it again, or infinity.
WEB_EXPORT double player_tick(void) {
  double began = clock_now();
  outputs_note_delay(player.outputs, fmax(began - player.tick_due, 0));
  player.tick_due = sequencer_tick(player.sequencer);
  outputs_flush(player.outputs);
  return outputs_prepare_one(player.outputs) ? began : player.tick_due;
}

// ---- Evaluating ----

typedef struct {
  const source *text;
  int line;
  place block;
} block_search;

// A cursor on the line below a block counts as in it, as that is where it is left after typing.
static void find_block(void *data) {
  block_search *search = data;
  places blocks = blocks_of_script(place_of_all(search->text));
  for (const place *each = blocks.items; each && each < blocks.items + blocks.count; each++) {
    int last = place_coordinates((place){each->source, each->end - 1}).line;
    if (place_coordinates(*each).line <= search->line && search->line <= last + 1)
      search->block = *each;
  }
}

static bool enter_block(const source *text, int line) {
  block_search search = {text, line};
  if (!guard_run_reporting(&player.session->settings.limits, find_block, &search))
    return false;
  if (!search.block.source) {
    log_notice("there is no code at the cursor; Ctrl-Shift-Enter plays the whole text");
    return false;
  }
  host_tell_place(page_block, search.block);
  return session_enter(player.session, search.block);
}

// Evaluates the block at a line, as at the prompt; with line 0, loads all the text as a script.
WEB_EXPORT bool player_evaluate(const char *name, const char *code, size_t length, int line) {
  player.interrupt = false;
  sequencer_set_evaluating(player.sequencer, true);
  const source *text =
      session_read_bytes(player.session, string_copy(name, strlen(name)), code, length);
  bool succeeded = text && (line ? enter_block(text, line)
                                 : session_load(player.session, &player.whole_text, text, NULL));
  sequencer_set_evaluating(player.sequencer, false);
  return succeeded;
}

WEB_EXPORT void player_interrupt(void) { player.interrupt = true; }

// ---- Slots and tempo ----

WEB_EXPORT void player_switch(bool is_solo, bool on, const char *slot) {
  edit_kind kind = is_solo ? (on ? EDIT_SOLO : EDIT_UNSOLO) : (on ? EDIT_MUTE : EDIT_UNMUTE);
  remote_switch(player.sequencer, kind, slot);
}

WEB_EXPORT void player_set_cps(double cps) { remote_set_cps(player.sequencer, cps); }

// Those that have a pattern.
WEB_EXPORT void player_list_slots(void) {
  size_t count = 0;
  const slot_status *slots = remote_slots(player.sequencer, &count);
  for (const slot_status *each = slots; each && each < slots + count; each++)
    if (each->played || each->failure)
      page_slot(each->name, each->is_muted, each->is_solo, each->is_audible, each->failure != NULL);
}
