// A source of samples for a page. A folder's frames stay in JavaScript until they are played.
#include "web/core/samples.h"

#include <stdio.h>

#include "platform/web.h"
#include "runtime/base/log.h"
#include "runtime/synth/builtin.h"
#include "runtime/synth/parameters.h"

void WEB_IMPORT(page_read_sample)(int number, float *into);
// The bytes are for samples_add_builtin.
void WEB_IMPORT(page_builtin)(const void *bytes, size_t size);

enum { MAX_RECORDING_BYTES = 256 << 20, NUMBER_SIZE = 16 };

typedef struct recording {
  struct recording *next;
  int number; // the page's, which is also its path and its version
  size_t frames;
  int channels;
  double rate;
} recording;

typedef struct folder {
  struct folder *next;
  recording *first, **end;
  char name[];
} folder;

// A built-in recording on its way between threads. Its coarser copies follow as more of these.
typedef struct {
  const kit_sound *kit; // a constant, and so at the same address in every thread's core
  size_t variation;
  bool is_coarser;
  _Alignas(double) char sample[];
} builtin_bytes;

struct builtin_recording {
  builtin_recording *next;
  const kit_sound *kit;
  size_t variation;
  bool is_sent; // in the player's thread
  sample *made; // in the audio thread
};

// JavaScript holds no pointer to pass, so these are static. The latest comes first.
static folder *folders;
static builtin_recording *builtins;

static void *allocate(size_t size) {
  void *memory = calloc(1, size);
  if (!memory)
    abort();
  return memory;
}

// ---- Folders ----

WEB_EXPORT void samples_begin_folder(const char *name) {
  size_t size = strlen(name) + 1;
  folder *made = allocate(sizeof *made + size);
  *made = (folder){folders, NULL, &made->first};
  memcpy(made->name, name, size);
  folders = made;
  samples_source()->revision++;
}

// Adds to the folder that was begun last.
WEB_EXPORT void samples_add(int number, size_t frames, int channels, double rate) {
  recording *made = allocate(sizeof *made);
  *made = (recording){NULL, number, frames, channels, rate};
  *folders->end = made;
  folders->end = &made->next;
}

static void list(sample_source *self, const char *sound, recording_visitor *visit, void *data) {
  (void)self;
  const folder *found = folders;
  while (found && strcmp(found->name, sound) != 0)
    found = found->next;
  for (const recording *each = found ? found->first : NULL; each; each = each->next) {
    char path[NUMBER_SIZE];
    snprintf(path, sizeof path, "%d", each->number);
    visit(data, path, (uint64_t)each->number);
  }
}

static bool check(sample_source *self, const char *path) { return (void)self, (void)path, true; }

static const recording *recording_numbered(long number) {
  for (const folder *in = folders; in; in = in->next)
    for (const recording *each = in->first; each; each = each->next)
      if (each->number == number)
        return each;
  return NULL;
}

static sample *load(sample_source *self, const char *path) {
  (void)self;
  const recording *wanted = recording_numbered(strtol(path, NULL, 10));
  sample *made = wanted ? sample_new(wanted->frames, wanted->channels, wanted->rate) : NULL;
  if (made)
    page_read_sample(wanted->number, made->storage + sample_start(made));
  else
    log_warning_once("there is no memory for a sample");
  return made;
}

static void warn_of_unknown(sample_source *self, nearest *search) {
  (void)self;
  for (const folder *each = folders; each; each = each->next)
    nearest_offer(search, each->name);
  if (search->best)
    log_warning("there is no sound called \"%s\"; did you mean \"%s\"?", search->wanted,
                search->best);
  else
    log_warning("there is no sound called \"%s\"; drop a folder of that name on the page",
                search->wanted);
}

// ---- Built-in recordings ----

static builtin_recording *find_builtin(const kit_sound *kit, size_t variation) {
  builtin_recording *found = builtins;
  while (found && (found->kit != kit || found->variation != variation))
    found = found->next;
  return found;
}

static builtin_recording *add_builtin(const kit_sound *kit, size_t variation) {
  builtin_recording *added = allocate(sizeof *added);
  *added = (builtin_recording){builtins, kit, variation};
  return builtins = added;
}

static size_t size_of_one(const sample *s) {
  return sizeof *s + (s->frames * (size_t)s->channels + 2 * sample_start(s)) * sizeof(float);
}

static sample *copy_of_one(const sample *original) {
  sample *copy = memcpy(allocate(size_of_one(original)), original, size_of_one(original));
  copy->coarser = NULL;
  return copy;
}

builtin_recording *samples_unsent_builtin(const message *m) {
  const char *sound = message_string(m, "s");
  const kit_sound *kit = sound ? builtin_find(sound).kit : NULL;
  if (!kit)
    return NULL;
  size_t variation = wrapped_index(message_number(m, "n", 0), kit->variations);
  builtin_recording *found = find_builtin(kit, variation);
  return !found ? add_builtin(kit, variation) : found->is_sent ? NULL : found;
}

builtin_recording *samples_oldest_unsent_builtin(void) {
  builtin_recording *oldest = NULL;
  for (builtin_recording *each = builtins; each; each = each->next)
    oldest = each->is_sent ? oldest : each;
  return oldest;
}

void samples_send_builtin(builtin_recording *wanted, double rate) {
  wanted->is_sent = true;
  sample *made = wanted->kit->make(wanted->kit, wanted->variation, rate);
  for (const sample *each = made; each; each = each->coarser) {
    builtin_bytes *bytes = allocate(sizeof *bytes + size_of_one(each));
    *bytes = (builtin_bytes){wanted->kit, wanted->variation, each != made};
    memcpy(bytes->sample, each, size_of_one(each));
    page_builtin(bytes, sizeof *bytes + size_of_one(each));
    free(bytes);
  }
  sample_free(made);
}

WEB_EXPORT void samples_add_builtin(const builtin_bytes *bytes) {
  if (!bytes->is_coarser)
    add_builtin(bytes->kit, bytes->variation);
  sample **end = &builtins->made;
  while (*end)
    end = &(*end)->coarser;
  *end = copy_of_one((const sample *)bytes->sample);
}

static sample *make_builtin(const kit_sound *kit, size_t variation, double rate) {
  const builtin_recording *sent = find_builtin(kit, variation);
  if (!sent)
    return kit->make(kit, variation, rate);
  sample *copy = NULL, **end = &copy;
  for (const sample *each = sent->made; each; each = each->coarser, end = &(*end)->coarser)
    *end = copy_of_one(each);
  return copy;
}

sample_source *samples_source(void) {
  static sample_source source = {.list = list,
                                 .check = check,
                                 .load = load,
                                 .make_builtin = make_builtin,
                                 .warn_of_unknown = warn_of_unknown,
                                 .max_bytes = MAX_RECORDING_BYTES};
  return &source;
}
