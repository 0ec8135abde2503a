// Loading a script without a clock, for the commands that query, render or draw it.
#pragma once

#include "cli/command.h"
#include "lang/session.h"

// A session on an offline stage, set up by the script options, with any boot file loaded.
// NULL if that failed, which has been reported.
session *offline_session(const arguments *given);

// Runs the one SOURCE of the command line in such a session. Its last bare pattern is on the stage
// (session_stage), with the type session_bare_type. NULL if it failed, which has been reported.
session *offline_load(const arguments *given);
