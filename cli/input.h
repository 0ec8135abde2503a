// Standard input as GHCi reads it: each line stands alone, unless it is between `:{` and `:}`.
#pragma once

#include "cli/player.h"

// Starts with only `player` and `shows_prompts` set.
typedef struct {
  player *player;
  bool shows_prompts;
  buffer line, block;
  int lines_read, block_line;
  bool is_in_block, is_after_return, is_too_long;
} input;

// Takes bytes as they come, and runs each statement that they complete.
void input_feed(input *in, const char *bytes, size_t length);

// Drops what has been typed so far.
void input_clear(input *in);

// Runs a last line that has no end. False, with an error, if a block was left open.
bool input_finish(input *in);

// The prompt that is due now.
const char *input_prompt(const input *in);

// Reads standard input, as plain bytes, until it or the program ends. False as for input_finish.
bool input_read_all(input *in);
