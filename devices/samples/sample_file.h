// Reading a recording from a file.
#pragma once

#include "runtime/synth/sample.h"

// Whether a file's header is that of a usable recording. If not, it warns.
bool sample_file_check(const char *path);

// NULL, after a warning, if it cannot be read. Channels after the second are left out.
sample *sample_file_load(const char *path);
