// What Tab offers at the prompt.
#include "cli/prompt/completion.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "platform/file.h"
#include "runtime/base/utf8.h"
#include "runtime/value/heap.h"

typedef struct {
  const char *word;
  const char **found;
  size_t count;
  const char *folder; // whose files are being offered
} search;

static void offer(void *data, const char *candidate) {
  search *job = data;
  if (strncmp(candidate, job->word, strlen(job->word)) == 0)
    HEAP_PUSH(job->found, job->count, candidate);
}

static void offer_commands(search *job, const session *s) {
  for (const session_command *each = s->settings.commands; each->name; each++)
    if (each->help)
      offer(job, each->name);
}

static void offer_file(void *data, const char *name) {
  search *job = data;
  file_kind kind = file_status_of(string_format("%s%s", job->folder, name)).kind;
  if (kind != FILE_MISSING && (name[0] != '.' || job->word[0] == '.'))
    offer(job, string_format("%s%s", name, kind == FILE_FOLDER ? "/" : ""));
}

static void offer_files(search *job, const char *path) {
  const char *slash = strrchr(path, '/');
  job->word = slash ? slash + 1 : path;
  job->folder = slash ? string_copy(path, (size_t)(job->word - path)) : "./";
  folder_visit(job->folder, offer_file, job);
}

static const char *last_name(const char *typed) {
  const char *start = typed + strlen(typed);
  while (start > typed && (isalnum((unsigned char)start[-1]) || strchr("_'", start[-1]) ||
                           (unsigned char)start[-1] >= 0x80))
    start--;
  return start;
}

// The argument of `:script` or `:load`, without an opening quote; else NULL.
static const char *file_argument(const char *typed) {
  size_t length = strcspn(typed, " ");
  if (length < 2 || !typed[length] ||
      (strncmp(typed, ":load", length) != 0 &&
       (length < 3 || strncmp(typed, ":script", length) != 0)))
    return NULL;
  return typed + length + strspn(typed + length, " \"");
}

static int compare_names(const void *a, const void *b) {
  return strcmp(*(const char *const *)a, *(const char *const *)b);
}

// In bytes, and never part of a character.
static size_t shared_length(const char *a, const char *b) {
  size_t length = 0;
  while (a[length] && a[length] == b[length])
    length++;
  while (length > 0 && continues_character(a[length]))
    length--;
  return length;
}

completion completion_of(const session *s, const char *typed) {
  typed += strspn(typed, " \t");
  const char *path = file_argument(typed);
  search job = {last_name(typed)};
  if (path)
    offer_files(&job, path);
  else if (typed[0] == ':' && job.word == typed + 1)
    offer_commands(&job, s);
  else if (*job.word)
    scope_visit_names(s->prompt, false, offer, &job);
  else
    return (completion){.addition = ""};
  completion made = {true, "", job.found};
  if (job.count == 0)
    return made;
  qsort(job.found, job.count, sizeof *job.found, compare_names);
  for (size_t i = 0; i < job.count; i++)
    if (i == 0 || strcmp(job.found[i], job.found[made.count - 1]) != 0)
      job.found[made.count++] = job.found[i];
  const char *first = job.found[0] + strlen(job.word),
             *last = job.found[made.count - 1] + strlen(job.word);
  made.addition = string_format("%.*s%s", (int)shared_length(first, last), first,
                                made.count == 1 && !path ? " " : "");
  return made;
}
