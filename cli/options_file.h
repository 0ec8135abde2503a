// The file of options, in which a user sets up a rig once.
#pragma once

#include "cli/command.h"

// One line of the file: `--name value`, `--name=value` or `--name`. The dashes may be left out.
typedef struct {
  const char *name;
  const char *text; // NULL if there is no value
  place name_place, text_place;
} option_line;

// Reads $XDG_CONFIG_HOME/tidalc/options; a missing file has no lines. False, after reporting why,
// if the file cannot be read or is in a later format.
bool options_file_read(option_line **lines, size_t *count);

// Replaces a leading `~/` by the home folder, as a shell would.
const char *path_with_home(const char *path);
