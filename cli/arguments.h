// Reading the command line.
#pragma once

#include "cli/command.h"

// Picks the command and checks its options. False if it has answered --help or --version, and
// nothing is left to do. It exits after a usage error.
bool arguments_read(arguments *given, int count, char **words);
