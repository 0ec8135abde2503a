// Setting up a session from the command line, and loading a script without a clock.
#pragma once

#include "cli/command.h"
#include "lang/session.h"

// A session on a new sequencer, set up by the script options; no boot file is loaded yet.
// `interrupt`, which stops an evaluation, is given for a live one.
session *session_from_arguments(const arguments *given, atomic_bool *interrupt);

// Loads the boot files. False if one cannot be read, which has been reported.
bool session_boot_from_arguments(session *s, const arguments *given);

// A session on an offline sequencer, with any boot files loaded. NULL if that failed, which has
// been reported. What boot files print goes to standard error.
session *offline_session(const arguments *given);

// The one SOURCE of the command line. NULL if it cannot be read, which has been reported.
const source *offline_source(const session *s, const arguments *given);

// Runs that source in such a session. Its last bare pattern is in session_sequencer,
// with the type session_bare_type. NULL if it failed, which has been reported. What the script
// prints goes to standard error, to keep the command's own output clean.
session *offline_load(const arguments *given);
