// Lists of strings, and paths.
#include "devices/samples/strings.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool strings_add(strings *list, const char *string) {
  char **items = realloc(list->items, (list->count + 1) * sizeof *items);
  if (!items)
    return false;
  list->items = items;
  if (!(items[list->count] = strdup(string)))
    return false;
  list->count++;
  return true;
}

void strings_put_last(strings *list, const char *string) {
  for (size_t i = 0; i < list->count; i++) {
    char *found = list->items[i];
    if (strcmp(found, string) == 0) {
      memmove(&list->items[i], &list->items[i + 1], (list->count - 1 - i) * sizeof found);
      list->items[list->count - 1] = found;
      return;
    }
  }
  strings_add(list, string);
}

strings strings_copy(const strings *list) {
  strings copy = {0};
  for (size_t i = 0; i < list->count; i++)
    strings_add(&copy, list->items[i]);
  return copy;
}

void strings_free(strings *list) {
  for (size_t i = 0; i < list->count; i++)
    free(list->items[i]);
  free(list->items);
  *list = (strings){0};
}

static int compare_strings(const void *a, const void *b) {
  return strcmp(*(char *const *)a, *(char *const *)b);
}

void strings_sort(strings *list) {
  if (list->count > 0)
    qsort(list->items, list->count, sizeof *list->items, compare_strings);
}

bool strings_contain(const strings *sorted, const char *string) {
  return sorted->count > 0 &&
         bsearch(&string, sorted->items, sorted->count, sizeof *sorted->items, compare_strings);
}

static void add_visible(void *list, const char *name) {
  if (name[0] != '.')
    strings_add(list, name);
}

strings strings_of_folder(const char *folder) {
  strings names = {0};
  folder_visit(folder, add_visible, &names);
  strings_sort(&names);
  return names;
}

bool path_join(char path[MAX_PATH_BYTES], const char *folder, const char *name) {
  bool fits = snprintf(path, MAX_PATH_BYTES, "%s/%s", folder, name) < MAX_PATH_BYTES;
  if (!fits)
    errno = ENAMETOOLONG;
  return fits;
}
