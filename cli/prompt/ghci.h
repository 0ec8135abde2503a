// Standing in for GHCi on the command line: the flags and probes that editor plugins use.
#pragma once

#include "cli/command.h"

// Answers `--numeric-version`, `-e Paths_tidal.getDataDir`, and anything asked of `ghc-pkg`.
// False if the command line is none of those.
bool ghci_answer_probe(int count, char **words);

// Reads the GHC flag that `words` starts with, and says how many words it took; 0 if it is none.
int ghci_read_flag(arguments *given, char **words);
