// Acting as GHCi on the command line: the flags and probes that editor plugins use.
#pragma once

#include "cli/command.h"

// Answers `--numeric-version`, `-e Paths_tidal.getDataDir`, and anything asked of `ghc-pkg`.
// False if the command line is none of those.
bool ghci_answer_probe(int count, char **words);

// Whether an editor plugin started the program as it would GHCi: with flags of GHC, or by the name
// `ghci`. ghci_read_flag and ghci_note_name note that among the options.
bool ghci_is_imitated(const arguments *given);
void ghci_note_name(arguments *given, const char *program);

// Reads the GHC flag that `words` starts with, and says how many words it took; 0 if it is none.
// `-ghci-script` is kept as the option "boot", and `-i` as the option "i".
int ghci_read_flag(arguments *given, char **words);
