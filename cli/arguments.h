// Reading the command line, and the help that describes it.
#pragma once

#include "cli/command.h"

// Picks the command and checks its options. It exits after --help or --version, or a wrong call.
arguments arguments_read(int count, char **words);
