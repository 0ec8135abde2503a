// What --help prints, and how messages name commands and options.
#pragma once

#include "cli/command.h"

typedef struct {
  const char *title;
  const option **items;
  size_t count;
} option_group;

// "--from", or "-o".
const char *option_spelling(const char *name);

// "tidalc query", or "tidalc".
const char *command_invocation(const command *chosen);

// Unless it goes to a terminal, each command and option has one line, which the shells'
// completions in cli/support read.
void help_print(const command *chosen, const option_group *groups, size_t group_count);
