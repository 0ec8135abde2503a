// The evaluator's main loop: it reloads saved files, and waits for input and signals.
#pragma once

#include "cli/command.h"
#include "lang/session.h"

typedef struct player player;

// Takes over SIGINT and SIGTERM, and SIGHUP unless it is ignored. The flag is what stops an
// evaluation.
atomic_bool *player_catch_signals(void);

// From now on, a further signal or a long wait ends the process: a frozen device may never close.
void player_limit_exit(void);

// With `interrupt_ends`, Ctrl-C outside an evaluation ends the program.
player *player_new(session *s, const arguments *given, const attached *parts,
                   const char *const *paths, size_t count, bool interrupt_ends);

// From now on, each save prints one line that says what it changed.
void player_report_saves(player *p);

session *player_session(const player *p);

// The command line, with each `:set NAME VALUE` so far as a further option.
const arguments *player_arguments(const player *p);

// Loads the files for the first time. False if one cannot be read; `*all_good` says whether every
// one is now playing.
bool player_load(player *p, bool *all_good);

// Says that an evaluation begins, which Ctrl-C then stops; or that it has ended.
void player_set_evaluating(player *p, bool now);

// While an evaluation takes long, `check` is called on the evaluator's thread, outside any guard,
// about 50 times a second.
typedef void evaluation_check(void *data);
void player_set_evaluation_check(player *p, evaluation_check *check, void *data);

// What the prompt is showing while player_wait runs.
typedef struct {
  bool is_half_typed; // Ctrl-C then only clears the line
  const char *eraser; // written to remove the prompt before a saved file is loaded; or NULL
} prompt_state;

void player_set_prompt(player *p, prompt_state shown);

typedef enum {
  WAIT_INPUT,     // the descriptor can be read
  WAIT_INTERRUPT, // Ctrl-C at a prompt: drop what has been typed
  WAIT_RESUMED,   // a shell or a message has used the terminal, so the prompt must be set up again
  WAIT_END,       // it is time to exit
} wait_result;

// Reloads saved files until one of those happens. With a negative descriptor, only the end does.
// A job in the background does not read its terminal.
wait_result player_wait(player *p, int descriptor);

bool player_has_ended(const player *p);
