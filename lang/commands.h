// The `:commands` that every host has. They may be typed at the prompt or stand in a script.
#pragma once

#include "lang/session.h"

extern const session_command built_in_commands[]; // ends with {0}
