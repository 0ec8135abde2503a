// The `:commands` that may be typed at the prompt or stand in a script.
#pragma once

#include "lang/session.h"

extern const session_command prompt_commands[];
