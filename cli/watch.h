// Noticing that files have been saved, however an editor does it.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct watch watch;

watch *watch_new(void);

// Readable when watch_collect has something to look at; negative if the system cannot tell us.
int watch_descriptor(const watch *w);

// watch_collect must also be called at about this interval.
#define WATCH_POLL_SECONDS 0.1

// Watches these files on behalf of `owner`, a small number, instead of its earlier ones.
void watch_files(watch *w, size_t owner, const char *const *paths, size_t count);

// Whether a file is missing or empty, as an editor may leave it for a moment. That does not count
// as a save.
bool watch_is_between_saves(const char *path);

// Sets `saved[owner]` for each owner with a file that has been saved since the last call.
void watch_collect(watch *w, bool *saved);
