// Standard input as GHCi reads it: each line stands alone, unless it is between `:{` and `:}`.
#pragma once

#include "cli/player.h"

// Starts with only `player` set.
typedef struct {
  player *player;
  buffer line, block;
  int lines_read, block_line;
  bool is_in_block, is_after_return, is_too_long;
} input;

// Takes bytes as they come, and runs each statement that they complete.
void input_feed(input *in, const char *bytes, size_t length);

// Runs a last line that has no end. False, with an error, if a block was left open.
bool input_finish(input *in);

// The prompt that is due now.
const char *input_prompt(const input *in);

// Waits for standard input, and reads up to `*size` bytes; `*size` becomes their number, which is 0
// for any result but WAIT_INPUT. The end of the input is WAIT_END too. Ctrl-C drops what was typed.
wait_result input_read(input *in, char *bytes, size_t *size);

// Reads a pipe or a file until it or the program ends. False as for input_finish.
bool input_read_all(input *in);
