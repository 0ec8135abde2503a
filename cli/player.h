// The evaluator's life while music plays: it reloads saved files, and waits for input and signals.
#pragma once

#include "lang/session.h"

typedef struct player player;

// Takes over SIGINT, SIGTERM and SIGHUP. The flag is what stops an evaluation.
atomic_bool *player_catch_signals(void);

// From now on, a further signal or a long wait ends the process: a frozen device may never close.
void player_limit_exit(void);

// With `interrupt_ends`, Ctrl-C outside an evaluation ends the program.
player *player_new(session *s, const char *const *paths, size_t count, bool interrupt_ends);

session *player_session(const player *p);

// Loads the files for the first time. False if one cannot be read; `*all_good` says whether every
// one is now playing.
bool player_load(player *p, bool *all_good);

// Runs a block from the prompt, where Ctrl-C can stop it.
void player_enter(player *p, place block);

typedef enum {
  WAIT_INPUT,     // the descriptor can be read
  WAIT_INTERRUPT, // Ctrl-C at a prompt: drop what has been typed
  WAIT_END,       // it is time to exit
} wait_result;

// Looks after the files until one of those happens. With a negative descriptor, only the end does.
wait_result player_wait(player *p, int descriptor);

bool player_has_ended(const player *p);
