// The collection of sounds, and the thread that loads them.
//
// A name leads to its contents: a list of entries, one for each file. The loader replaces the
// contents when the files change, and never alters them, so other threads read them without a lock.
// An entry counts the references that hold its recording, and is unloaded only when none does.
// A note of a SoundFont has an entry of its own, which is freed when the note has been played.
#include "runtime/synth/sounds.h"

#include <stdlib.h>

#include "platform/clock.h"
#include "platform/thread.h"
#include "runtime/base/hash.h"
#include "runtime/base/log.h"
#include "runtime/synth/builtin.h"
#include "runtime/synth/ring_buffer.h"
#include "runtime/synth/sampler.h"

enum {
  BUCKETS = 1024,
  MAX_NAMES = 1 << 15, // only a pattern that computes names without end gets here
  MAX_REQUESTS = 1024,
};

static const double rescan_seconds = 0.5; // between looks at the folder of a sound in use
static const double max_note_delay = 1;   // a note that has waited so long is not worth making

enum { UNLOADED = -1 };

// One version of a file, one variation of a built-in sound, or one note.
typedef struct sample_entry {
  struct sample_entry *next, *next_loaded;
  uint64_t identity; // a file's path, size and date, or the variation's number
  char *path;
  bool is_usable;
  bool is_current; // in its sound's latest contents
  bool is_note;
  atomic_bool is_made; // for a note: the loader has set `recording`, or has given up
  sample *recording;
  atomic_int holders; // or UNLOADED; while it is above 0, `recording` is kept (and may be NULL)
  _Atomic uint64_t requested_at; // the number of the latest request for it
} sample_entry;

// What a name meant when it was last looked up. With no entries and no instrument, it is unknown.
typedef struct contents {
  struct contents *earlier;
  builtin builtin;
  const wavetables *tables;
  size_t count;
  sample_entry *entries[];
} contents;

typedef struct sound {
  struct sound *next;
  contents *_Atomic contents; // NULL until the loader has been here
  sample_entry *entries;      // of all its contents; the loader's
  double asked;               // when the loader was last asked to look it up
  unsigned revision;          // of the source, when the sound was last looked up without a loader
  char name[];
} sound;

typedef struct {
  sound *sound;
  double n;
  uint64_t number; // counts the requests
  bool look_up;

  // Only for a note that the source may have to make.
  sample_entry *note_entry;
  keyed_note note;
  double tuning; // the factor for the recording's rate
  double time;   // of the request
} load_request;

struct sounds {
  sample_source *source;
  double rate;
  wavetables *tables;
  sound *buckets[BUCKETS];
  size_t count;
  uint64_t request_count;
  sample_entry *loaded; // this and `bytes` are the loader's
  size_t bytes;
  bool in_background;
  thread_id loader;
  ring_buffer requests;
  semaphore requested;
  atomic_bool is_closing;
};

// ---- Loading ----

// Finds or adds the entry. A file's header is checked once, so a damaged one has no number.
static sample_entry *entry_for(sample_source *source, sound *s, uint64_t identity,
                               const char *path) {
  for (sample_entry *t = s->entries; t; t = t->next)
    if (t->identity == identity)
      return t;
  sample_entry *t = calloc(1, sizeof *t);
  if (!t)
    return NULL;
  *t = (sample_entry){.next = s->entries,
                      .identity = identity,
                      .path = path ? strdup(path) : NULL,
                      .holders = UNLOADED};
  t->is_usable = !path || (t->path && source->check(source, path));
  return s->entries = t;
}

// Contents that are being listed.
typedef struct {
  sample_source *source;
  sound *sound;
  contents *made; // NULL if there is no memory
} listing;

static void add_entry(listing *l, uint64_t identity, const char *path) {
  sample_entry *t = l->made ? entry_for(l->source, l->sound, identity, path) : NULL;
  if (!t || !t->is_usable)
    return;
  contents *larger =
      realloc(l->made, sizeof *larger + (l->made->count + 1) * sizeof(sample_entry *));
  if (larger) {
    larger->entries[larger->count++] = t;
    l->made = larger;
  }
}

static void add_file(void *l, const char *path, uint64_t version) {
  add_entry(l, hash_number(hash_bytes(HASH_START, path, strlen(path)), version), path);
}

static contents *find_contents(sounds *all, sound *s) {
  listing l = {all->source, s, calloc(1, sizeof(contents))};
  all->source->list(all->source, s->name, add_file, &l);
  if (!l.made || l.made->count > 0)
    return l.made;
  builtin own = builtin_find(s->name);
  for (size_t i = 0; own.kit && i < own.kit->variations; i++)
    add_entry(&l, i, NULL);
  if (own.instrument && !all->tables)
    all->tables = wavetables_new();
  l.made->builtin = own;
  l.made->tables = all->tables;
  return l.made;
}

static void warn_of_unknown(const sounds *all, const char *name) {
  nearest search = {.wanted = name};
  builtin_offer_names(&search);
  all->source->warn_of_unknown(all->source, &search);
}

static bool have_same_entries(const contents *a, const contents *b) {
  return a->count == b->count &&
         memcmp(a->entries, b->entries, a->count * sizeof(sample_entry *)) == 0;
}

static void look_up(sounds *all, sound *s) {
  contents *old = s->contents, *new = find_contents(all, s);
  if (!new)
    return;
  if (old && have_same_entries(old, new)) {
    free(new);
    return;
  }
  for (size_t i = 0; old && i < old->count; i++)
    old->entries[i]->is_current = false;
  for (size_t i = 0; i < new->count; i++)
    new->entries[i]->is_current = true;
  new->earlier = old;
  s->contents = new;
  if (new->count == 0 && !new->builtin.instrument)
    warn_of_unknown(all, s->name);
}

static sample_entry *entry_at(const contents *m, double n) {
  return m && m->count > 0 ? m->entries[wrapped_index(n, m->count)] : NULL;
}

// Frees the recording that `link` leads to, unless a reference holds it.
static bool unload(sounds *all, sample_entry **link) {
  sample_entry *t = *link;
  if (!atomic_compare_exchange_strong(&t->holders, &(int){0}, UNLOADED))
    return false;
  *link = t->next_loaded;
  all->bytes -= sample_bytes(t->recording);
  sample_free(t->recording);
  t->recording = NULL;
  if (t->is_note)
    free(t);
  return true;
}

static sample_entry **least_wanted(sounds *all) {
  sample_entry **least = NULL;
  for (sample_entry **link = &all->loaded; *link; link = &(*link)->next_loaded)
    if ((*link)->holders == 0 && (!least || (*link)->requested_at < (*least)->requested_at))
      least = link;
  return least;
}

static void make_room(sounds *all) {
  for (sample_entry **link = &all->loaded; *link;)
    if ((*link)->is_current || !unload(all, link))
      link = &(*link)->next_loaded;
  for (sample_entry **link; all->bytes > all->source->max_bytes && (link = least_wanted(all));)
    unload(all, link);
}

static void add_loaded(sounds *all, sample_entry *t) {
  all->bytes += sample_bytes(t->recording);
  make_room(all); // before this one is listed, since its reference may not hold it yet
  t->next_loaded = all->loaded;
  all->loaded = t;
}

static void make_note(sounds *all, const load_request *r) {
  sample_entry *t = r->note_entry;
  const contents *found = r->sound->contents;
  bool is_wanted = found && found->count == 0; // a folder of the same name wins
  make_room(all);
  bool is_late = all->in_background && clock_now() > r->time + max_note_delay;
  if (is_wanted && (is_late || all->bytes > all->source->max_bytes))
    log_warning_once("the notes of \"%s\" cannot be made in time, so some are left out",
                     r->sound->name);
  else if (is_wanted)
    t->recording = all->source->make_note(all->source, r->sound->name, &r->note, all->rate);
  if (t->recording)
    t->recording->rate *= r->tuning;
  t->is_made = true;
  add_loaded(all, t);
}

static void serve(sounds *all, const load_request *r) {
  if (r->look_up)
    look_up(all, r->sound);
  if (r->note_entry)
    make_note(all, r);
  const contents *m = r->sound->contents;
  sample_entry *t = entry_at(m, r->n);
  if (!t || t->holders != UNLOADED)
    return;
  const kit_sound *kit = m->builtin.kit;
  if (!kit)
    t->recording = all->source->load(all->source, t->path);
  else if (all->source->make_builtin)
    t->recording = all->source->make_builtin(kit, t->identity, all->rate);
  else
    t->recording = kit->make(kit, t->identity, all->rate);
  t->requested_at = r->number;
  t->holders = 0;
  add_loaded(all, t);
}

static void *run_loader(void *data) {
  sounds *all = data;
  for (load_request next; !all->is_closing; semaphore_acquire(&all->requested))
    if (ring_buffer_take(&all->requests, &next))
      serve(all, &next);
  return NULL;
}

// ---- Requesting ----

static bool hold(sample_entry *t) {
  for (int holders = t->holders; holders != UNLOADED;)
    if (atomic_compare_exchange_weak(&t->holders, &holders, holders + 1))
      return true;
  return false;
}

bool sound_is_ready(sound_reference *c) {
  if (!c->awaited)
    return true;
  sample_entry *note_entry = c->held;
  if (note_entry && !note_entry->is_made)
    return false;
  if (note_entry && note_entry->recording) {
    *c = (sound_reference){
        .held = note_entry, .recording = note_entry->recording, .is_whole_note = true};
    return true;
  }
  if (note_entry)
    note_entry->holders--;
  c->held = NULL;
  const contents *m = c->awaited->contents;
  sample_entry *t = entry_at(m, c->n);
  if (!m || (t && !hold(t)))
    return false;
  *c = (sound_reference){.held = t,
                         .recording = t ? t->recording : NULL,
                         .instrument = m->tables ? m->builtin.instrument : NULL,
                         .tables = m->tables};
  return true;
}

void sound_release(sound_reference *c) {
  if (c->held)
    c->held->holders--;
  *c = (sound_reference){0};
}

static sound *sound_named(sounds *all, const char *name) {
  size_t length = strlen(name);
  sound **bucket = &all->buckets[hash_bytes(HASH_START, name, length) % BUCKETS];
  for (sound *s = *bucket; s; s = s->next)
    if (strcmp(s->name, name) == 0)
      return s;
  sound *s = all->count < MAX_NAMES ? malloc(sizeof *s + length + 1) : NULL;
  if (!s) {
    log_warning_once("the limit of %d different sound names has been reached", MAX_NAMES);
    return NULL;
  }
  *s = (sound){.next = *bucket, .asked = -INFINITY};
  memcpy(s->name, name, length + 1);
  all->count++;
  return *bucket = s;
}

static sound_reference request(sounds *all, const char *name, load_request r) {
  sound *s = r.sound = sound_named(all, name);
  if (!s) {
    free(r.note_entry);
    return (sound_reference){0};
  }
  sound_reference made = {s, r.n, r.note_entry};
  r.number = ++all->request_count;
  r.look_up = !s->contents;
  if (!all->in_background) {
    r.look_up |= s->revision != all->source->revision;
    s->revision = all->source->revision;
    serve(all, &r);
  }
  bool is_ready = sound_is_ready(&made);
  if (made.held)
    made.held->requested_at = r.number;
  if (!all->in_background)
    return made;
  r.time = clock_now();
  r.look_up = r.time - s->asked > rescan_seconds;
  if ((r.look_up || !is_ready) && ring_buffer_put(&all->requests, &r)) {
    s->asked = r.look_up ? r.time : s->asked;
    semaphore_post(&all->requested);
  } else if (r.note_entry) {
    free(r.note_entry);
    return (sound_reference){0};
  }
  return made;
}

sound_reference sounds_request(sounds *all, const char *name, double n) {
  return request(all, name, (load_request){.n = n});
}

sound_reference sounds_request_note(sounds *all, const char *name, const parameters *k) {
  load_request r = {.n = k->value[PARAMETER_N]};
  if (!all->source->makes_notes || !all->source->makes_notes(name) ||
      !(r.note_entry = malloc(sizeof *r.note_entry)))
    return request(all, name, r);
  *r.note_entry = (sample_entry){.is_note = true, .holders = 1};
  // As for a synth, `n` is the pitch if there is no `note`.
  double note_value = k->value[PARAMETER_NOTE];
  double hertz = parameters_pitch(k, parameters_have(k, PARAMETER_NOTE) ? note_value : r.n);
  hertz = greater(hertz, 1);
  r.note =
      (keyed_note){(int)clamp(round(midi_number_of(hertz)), 0, 127),
                   (int)clamp(round(100 * k->value[PARAMETER_VELOCITY]), 1, 127), note_length(k)};
  // The sampler transposes every recording from middle C. The rate undoes that, and adds the
  // distance from the key to the exact pitch.
  r.tuning = hertz / hertz_of_midi(r.note.key) / sampler_transposition(k);
  return request(all, name, r);
}

sounds *sounds_new(sample_source *source, double rate, bool in_background) {
  sounds *all = calloc(1, sizeof *all);
  if (!all)
    return NULL;
  all->rate = rate;
  all->source = source;
  semaphore_init(&all->requested);
  all->in_background = in_background &&
                       ring_buffer_open(&all->requests, sizeof(load_request), MAX_REQUESTS) &&
                       thread_start(&all->loader, run_loader, all);
  return all;
}

static void free_sound(sound *s) {
  for (contents *m = s->contents, *earlier; m; m = earlier) {
    earlier = m->earlier;
    free(m);
  }
  for (sample_entry *t = s->entries, *next; t; t = next) {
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
  for (load_request left; all->in_background && ring_buffer_take(&all->requests, &left);)
    free(left.note_entry);
  for (sample_entry **link = &all->loaded; *link;)
    if (!unload(all, link))
      link = &(*link)->next_loaded;
  for (int i = 0; i < BUCKETS; i++)
    for (sound *s = all->buckets[i], *next; s; s = next) {
      next = s->next;
      free_sound(s);
    }
  semaphore_destroy(&all->requested);
  ring_buffer_close(&all->requests);
  free(all->tables);
  free(all);
}
