// Packs: sample directories that tidalc keeps for the user, and searches in every run.
#pragma once

#include "devices/samples/strings.h"

// $XDG_DATA_HOME/tidalc/packs, which need not exist. False if the user has no home folder.
bool packs_folder(char path[MAX_PATH_BYTES]);

// The paths of the packs, in rising order of precedence: `dirt`, then the others in byte order.
strings packs_list(void);

// Both log what they did, or why they failed. `origin` is "dirt", a git URL or a folder.
bool pack_add(const char *origin);
bool pack_remove(const char *name);

// Whether Dirt-Samples has a sound of this name.
bool is_in_dirt_samples(const char *sound);
