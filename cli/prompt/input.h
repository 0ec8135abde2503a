// Standard input: reading it, gathering its lines into blocks, and running those.
#pragma once

#include "cli/player.h"

// Why lines are being gathered.
typedef enum {
  GATHER_NOTHING,
  GATHER_WRAPPED, // they follow `:{`
  GATHER_LAYOUT,  // after `:set +m`, they follow a line that opens a `let` or a `do`
  GATHER_TYPED,   // a person has pasted them, or has left a bracket open
} gathering;

typedef struct {
  player *player;
  bool is_as_ghci;     // an editor plugin started the program
  bool is_from_person; // a person types at a terminal

  buffer waiting; // read from standard input; the first `taken` bytes have been handed on
  size_t taken;
  bool came_at_once; // the latest line was handed on in one piece, so it was not typed by hand
  size_t searched;   // `hush` and `panic` have been looked for up to here

  buffer line, block;
  int lines_read, block_line;
  gathering gathering;
  bool is_after_return, is_too_long;
} input;

input *input_new(player *p, bool is_as_ghci);

// Takes bytes as they come, and runs each statement that they complete.
void input_feed(input *in, const char *bytes, size_t length);

// Runs a last line that has no end. False, with an error, if a `:{` was left open.
bool input_finish(input *in);

// Whether it has been fed a part of a statement.
bool input_is_unfinished(const input *in);

// The prompt to show now.
const char *input_prompt(const input *in);

// Waits for standard input, and gives up to `*size` bytes, but no more than one line. `*size`
// becomes their number, which is 0 for any result but WAIT_INPUT. The end of the input is WAIT_END
// too. Ctrl-C drops what was typed.
wait_result input_read(input *in, prompt_state shown, char *bytes, size_t *size);

// Reads a pipe or a file until it or the program ends. False as for input_finish.
bool input_read_all(input *in);
