// Notifications of saved files. Some systems and file systems give none, so a caller must also
// poll.
#pragma once

// A descriptor (pipe.h) that can be read when there are notifications; -1 if the system has none.
int watcher_open(void);

// Watches a folder. Gives a number for it, the same each time, or -1.
int watcher_add_folder(int watcher, const char *path);

// Calls `visit` for each file that has been closed after writing, or moved into a watched folder.
void watcher_read(int watcher, void (*visit)(void *data, int folder, const char *name), void *data);
