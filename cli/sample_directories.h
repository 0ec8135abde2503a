// Where a command line has the engine look for samples.
#pragma once

#include "cli/command.h"
#include "devices/samples/folders.h"

// In rising order of precedence: Dirt-Samples, `samples` beside each script (or in the current
// directory, if there is none), and each --samples.
strings sample_directories(const arguments *given);

// Whether each --samples is a directory. One that is not is reported through `say`.
bool sample_directories_exist(const arguments *given, void (*say)(const char *format, ...));
