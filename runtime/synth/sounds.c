// The collection of sounds, and the thread that loads them.
#include "runtime/synth/sounds.h"

#include <sys/stat.h>

#include "platform/clock.h"
#include "platform/thread.h"
#include "runtime/base/hash.h"
#include "runtime/base/log.h"
#include "runtime/synth/builtin.h"
#include "runtime/synth/ring_buffer.h"

enum {
  BUCKETS = 1024,
  NAME_LIMIT = 1 << 15, // only a pattern that computes names without end gets here
  REQUEST_LIMIT = 1024,
};

#define LOOK_AGAIN 0.5 // seconds between looks at the folder of a sound in use

enum { UNLOADED = -1 };

// One version of a file, or one variation of a built-in sound.
typedef struct take {
  struct take *next, *next_loaded;
  uint64_t identity; // a file's path, size and date, or the variation's number
  char *path;
  bool is_usable;
  bool is_current; // in its sound's latest meaning
  sample *recording;
  atomic_int holders; // or UNLOADED; while it is above 0 `recording` stands, though it may be NULL
  _Atomic uint64_t claimed; // the number of the latest claim on it
} take;

// What a name meant when it was last looked up. With no takes and no instrument, it is unknown.
typedef struct meaning {
  struct meaning *earlier;
  builtin builtin;
  const wavetables *tables;
  size_t count;
  take *takes[];
} meaning;

typedef struct sound {
  struct sound *next;
  meaning *_Atomic meaning; // NULL until the loader has been here
  take *takes;              // of all its meanings; the loader's
  double asked;             // when the loader was last asked to look it up
  char name[];
} sound;

typedef struct {
  sound *sound;
  double n;
  uint64_t number; // of the claim
  bool look_up;
} request;

struct sounds {
  strings directories;
  double rate;
  wavetables *tables;
  sound *buckets[BUCKETS];
  size_t count;
  uint64_t claims;
  take *loaded; // this and `bytes` are the loader's
  size_t bytes, most_bytes;
  bool in_background;
  thread_id loader;
  ring requests;
  semaphore requested;
  atomic_bool is_closing;
};

// ---- Loading ----

// Finds or adds the take. A file's header is checked once, so a damaged one has no number.
static take *take_for(sound *s, uint64_t identity, const char *path) {
  for (take *t = s->takes; t; t = t->next)
    if (t->identity == identity)
      return t;
  take *t = calloc(1, sizeof *t);
  if (!t)
    return NULL;
  *t = (take){.next = s->takes,
              .identity = identity,
              .path = path ? strdup(path) : NULL,
              .holders = UNLOADED};
  t->is_usable = !path || (t->path && sample_check(path));
  return s->takes = t;
}

static take *take_for_file(sound *s, const char *path) {
  struct stat about;
  if (stat(path, &about) != 0)
    return NULL;
  uint64_t identity = hash_number(hash_bytes(HASH_START, path, strlen(path)), about.st_size);
  return take_for(s, hash_bytes(identity, &about.st_mtim, sizeof about.st_mtim), path);
}

static void add_take(meaning *m, take *t) {
  if (t && t->is_usable)
    m->takes[m->count++] = t;
}

static meaning *find_meaning(sounds *all, sound *s) {
  strings files = folders_list_files(&all->directories, s->name);
  builtin own = builtin_find(s->name);
  size_t variations = own.kit ? own.kit->variations : 0;
  meaning *m = calloc(1, sizeof *m + (files.count + variations) * sizeof(take *));
  for (size_t i = 0; m && i < files.count; i++)
    add_take(m, take_for_file(s, files.items[i]));
  strings_free(&files);
  if (!m || m->count > 0)
    return m;
  for (size_t i = 0; i < variations; i++)
    add_take(m, take_for(s, i, NULL));
  if (own.instrument && !all->tables)
    all->tables = wavetables_new();
  m->builtin = own;
  m->tables = all->tables;
  return m;
}

static void warn_of_unknown(const sounds *all, const char *name) {
  nearest search = {.wanted = name};
  strings folders = folders_list_sounds(&all->directories);
  for (size_t i = 0; i < folders.count; i++)
    nearest_offer(&search, folders.items[i]);
  builtin_offer_names(&search);
  if (search.best)
    log_warning_once("there is no sound called \"%s\"; did you mean \"%s\"?", name, search.best);
  else
    log_warning_once("there is no sound called \"%s\"; --samples DIR adds folders of samples",
                     name);
  strings_free(&folders);
}

static void look_up(sounds *all, sound *s) {
  meaning *old = s->meaning, *new = find_meaning(all, s);
  if (!new)
    return;
  if (old &&
      old->count == new->count &&memcmp(old->takes, new->takes, new->count * sizeof(take *)) == 0) {
    free(new);
    return;
  }
  for (size_t i = 0; old && i < old->count; i++)
    old->takes[i]->is_current = false;
  for (size_t i = 0; i < new->count; i++)
    new->takes[i]->is_current = true;
  new->earlier = old;
  s->meaning = new;
  if (new->count == 0 && !new->builtin.instrument)
    warn_of_unknown(all, s->name);
}

static take *pick(const meaning *m, double n) {
  return m && m->count > 0 ? m->takes[wrapped_index(n, m->count)] : NULL;
}

// Frees the recording that `link` leads to, unless a claim holds it.
static bool unload(sounds *all, take **link) {
  take *t = *link;
  if (!atomic_compare_exchange_strong(&t->holders, &(int){0}, UNLOADED))
    return false;
  *link = t->next_loaded;
  all->bytes -= sample_bytes(t->recording);
  sample_free(t->recording);
  t->recording = NULL;
  return true;
}

static take **least_wanted(sounds *all) {
  take **least = NULL;
  for (take **link = &all->loaded; *link; link = &(*link)->next_loaded)
    if ((*link)->holders == 0 && (!least || (*link)->claimed < (*least)->claimed))
      least = link;
  return least;
}

static void make_room(sounds *all) {
  for (take **link = &all->loaded; *link;)
    if ((*link)->is_current || !unload(all, link))
      link = &(*link)->next_loaded;
  for (take **link; all->bytes > all->most_bytes && (link = least_wanted(all));)
    unload(all, link);
}

static void serve(sounds *all, const request *r) {
  if (r->look_up)
    look_up(all, r->sound);
  const meaning *m = r->sound->meaning;
  take *t = pick(m, r->n);
  if (!t || t->holders != UNLOADED)
    return;
  const kit_sound *kit = m->builtin.kit;
  t->recording = kit ? kit->make(kit, t->identity, all->rate) : sample_load(t->path);
  t->claimed = r->number;
  t->holders = 0;
  all->bytes += sample_bytes(t->recording);
  make_room(all); // before this one is listed, since its claim may not hold it yet
  t->next_loaded = all->loaded;
  all->loaded = t;
}

static void *run_loader(void *data) {
  sounds *all = data;
  for (request next; !all->is_closing; semaphore_acquire(&all->requested))
    if (ring_take(&all->requests, &next))
      serve(all, &next);
  return NULL;
}

// ---- Claiming ----

static bool hold(take *t) {
  for (int holders = t->holders; holders != UNLOADED;)
    if (atomic_compare_exchange_weak(&t->holders, &holders, holders + 1))
      return true;
  return false;
}

bool claim_is_ready(claim *c) {
  if (!c->awaited)
    return true;
  const meaning *m = c->awaited->meaning;
  take *t = pick(m, c->n);
  if (!m || (t && !hold(t)))
    return false;
  *c = (claim){.held = t,
               .recording = t ? t->recording : NULL,
               .instrument = m->tables ? m->builtin.instrument : NULL,
               .tables = m->tables};
  return true;
}

void claim_release(claim *c) {
  if (c->held)
    c->held->holders--;
  *c = (claim){0};
}

static sound *sound_named(sounds *all, const char *name) {
  size_t length = strlen(name);
  sound **bucket = &all->buckets[hash_bytes(HASH_START, name, length) % BUCKETS];
  for (sound *s = *bucket; s; s = s->next)
    if (strcmp(s->name, name) == 0)
      return s;
  sound *s = all->count < NAME_LIMIT ? malloc(sizeof *s + length + 1) : NULL;
  if (!s) {
    log_warning_once("the limit of %d different sound names has been reached", NAME_LIMIT);
    return NULL;
  }
  *s = (sound){.next = *bucket, .asked = -INFINITY};
  memcpy(s->name, name, length + 1);
  all->count++;
  return *bucket = s;
}

claim sounds_claim(sounds *all, const char *name, double n) {
  sound *s = sound_named(all, name);
  claim made = {s, n};
  if (!s)
    return made;
  request r = {s, n, ++all->claims, .look_up = !s->meaning};
  if (!all->in_background)
    serve(all, &r);
  bool is_ready = claim_is_ready(&made);
  if (made.held)
    made.held->claimed = r.number;
  if (!all->in_background)
    return made;
  double now = clock_now();
  r.look_up = now - s->asked > LOOK_AGAIN;
  if ((r.look_up || !is_ready) && ring_put(&all->requests, &r)) {
    s->asked = r.look_up ? now : s->asked;
    semaphore_post(&all->requested);
  }
  return made;
}

sounds *sounds_new(const strings *directories, double rate, size_t most_bytes, bool in_background) {
  sounds *all = calloc(1, sizeof *all);
  if (!all)
    return NULL;
  all->rate = rate;
  all->most_bytes = most_bytes;
  for (size_t i = 0; i < directories->count; i++)
    strings_add(&all->directories, directories->items[i]);
  semaphore_init(&all->requested);
  all->in_background = in_background && ring_open(&all->requests, sizeof(request), REQUEST_LIMIT) &&
                       thread_start(&all->loader, run_loader, all);
  return all;
}

static void free_sound(sound *s) {
  for (meaning *m = s->meaning, *earlier; m; m = earlier) {
    earlier = m->earlier;
    free(m);
  }
  for (take *t = s->takes, *next; t; t = next) {
    next = t->next;
    sample_free(t->recording);
    free(t->path);
    free(t);
  }
  free(s);
}

void sounds_free(sounds *all) {
  if (all->in_background) {
    all->is_closing = true;
    semaphore_post(&all->requested);
    thread_join(all->loader);
  }
  for (int i = 0; i < BUCKETS; i++)
    for (sound *s = all->buckets[i], *next; s; s = next) {
      next = s->next;
      free_sound(s);
    }
  semaphore_destroy(&all->requested);
  ring_close(&all->requests);
  strings_free(&all->directories);
  free(all->tables);
  free(all);
}
