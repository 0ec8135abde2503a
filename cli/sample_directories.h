// Where a command line has the engine look for samples.
#pragma once

#include "cli/command.h"
#include "devices/samples/folders.h"
#include "lang/session.h"

// The search path (folders.h): what is installed, `samples` beside each script (or in the current
// directory, if there is no script), each --samples, and --soundfont.
strings sample_directories(const arguments *given);

// Adds what the scripts of an offline session gave with `:set samples` and `:set soundfont`. False
// if one is wrong, which has then been reported.
bool sample_directories_add_set(strings *search_path, const session *loaded);

// Whether the name is `samples` or `soundfont`.
bool is_sample_option(const char *name);

// What is wrong with the value of the option `samples` or `soundfont`. NULL if nothing is, or for
// any other option.
const char *sample_option_problem(const char *name, const char *path);

// Whether those options are right. One that is not is reported through `say`.
bool sample_directories_exist(const arguments *given, void (*say)(const char *format, ...));
