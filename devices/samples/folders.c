// Looking through sample directories.
#include "devices/samples/folders.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

bool strings_add(strings *list, const char *string) {
  char **items = reallocarray(list->items, list->count + 1, sizeof *items);
  if (!items)
    return false;
  list->items = items;
  if (!(items[list->count] = strdup(string)))
    return false;
  list->count++;
  return true;
}

void strings_free(strings *list) {
  for (size_t i = 0; i < list->count; i++)
    free(list->items[i]);
  free(list->items);
  *list = (strings){0};
}

static bool join(char path[PATH_MAX], const char *folder, const char *name) {
  return snprintf(path, PATH_MAX, "%s/%s", folder, name) < PATH_MAX;
}

void folders_add_installed(strings *directories) {
  static const char *const quarks[] = {"SuperCollider/Extensions/Dirt-Samples",
                                       "SuperCollider/downloaded-quarks/Dirt-Samples"};
  const char *data = getenv("XDG_DATA_HOME"), *home = getenv("HOME");
  char usual[PATH_MAX], path[PATH_MAX];
  if (!data || !*data)
    data = home && join(usual, home, ".local/share") ? usual : NULL;
  const char *bases[] = {"/usr/share", "/usr/local/share", data};
  for (size_t base = 0; base < sizeof bases / sizeof *bases && bases[base]; base++)
    for (size_t quark = 0; quark < sizeof quarks / sizeof *quarks; quark++)
      if (join(path, bases[base], quarks[quark]))
        strings_add(directories, path);
}

static bool is_recording(const char *name, const struct stat *about) {
  static const char *const endings[] = {".wav", ".aif", ".aiff", ".aifc", ".flac", ".ogg", ".oga"};
  const char *ending = strrchr(name, '.');
  for (size_t i = 0; ending && i < sizeof endings / sizeof *endings; i++)
    if (strcasecmp(ending, endings[i]) == 0)
      return S_ISREG(about->st_mode);
  return false;
}

// Adds the paths of a folder's recordings, or else the names of its folders. Hidden ones, such as
// the `._` files that macOS leaves behind, do not count.
static void add_entries(strings *list, const char *folder, bool recordings) {
  DIR *open = opendir(folder);
  if (!open)
    return;
  for (const struct dirent *entry; (entry = readdir(open));) {
    char path[PATH_MAX];
    struct stat about;
    if (entry->d_name[0] == '.' || !join(path, folder, entry->d_name) || stat(path, &about) != 0)
      continue;
    if (recordings ? is_recording(entry->d_name, &about) : S_ISDIR(about.st_mode))
      strings_add(list, recordings ? path : entry->d_name);
  }
  closedir(open);
}

static int compare_strings(const void *a, const void *b) {
  return strcmp(*(char *const *)a, *(char *const *)b);
}

strings folders_list_files(const strings *directories, const char *sound) {
  strings files = {0};
  // A sound's name is never a path.
  if (!*sound || *sound == '.' || strchr(sound, '/'))
    return files;
  char folder[PATH_MAX];
  for (size_t i = directories->count; i > 0 && files.count == 0; i--)
    if (join(folder, directories->items[i - 1], sound))
      add_entries(&files, folder, true);
  if (files.count > 0)
    qsort(files.items, files.count, sizeof *files.items, compare_strings);
  return files;
}

strings folders_list_sounds(const strings *directories) {
  strings names = {0};
  for (size_t i = 0; i < directories->count; i++)
    add_entries(&names, directories->items[i], false);
  return names;
}
