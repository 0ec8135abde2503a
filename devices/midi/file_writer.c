// Gathering tracks and a tempo map, and writing them through libsmf.
#include "devices/midi/file_writer.h"

#include "runtime/base/log.h"

#if HAVE_SMF

#include <errno.h>
#include <math.h>
#include <smf.h>
#include <string.h>

#include "devices/common/atomic_file.h"
#include "runtime/base/ascii.h"
#include "runtime/midi/keyboard.h"

#include "platform/shared_library.h"

// libsmf brings GLib with it. Newer versions of GLib hide these functions behind macros.
#undef g_free
#undef g_strdup
// clang-format off
#define FUNCTIONS(F) \
  F(g_array_append_vals) F(g_array_new) F(g_array_set_size) F(g_array_sort) F(g_array_unref) \
  F(g_bytes_get_data) F(g_bytes_get_size) F(g_bytes_new) F(g_bytes_unref) F(g_free) \
  F(g_hash_table_get_keys) F(g_hash_table_insert) F(g_hash_table_lookup) \
  F(g_hash_table_new_full) F(g_hash_table_size) F(g_hash_table_unref) F(g_list_free) \
  F(g_list_sort) F(g_log_set_default_handler) F(g_malloc0) F(g_str_equal) F(g_str_hash) \
  F(g_strdup) F(smf_add_track) F(smf_delete) F(smf_event_new_from_pointer) F(smf_new) \
  F(smf_save) F(smf_set_format) F(smf_set_ppqn) F(smf_track_add_eot_pulses) \
  F(smf_track_add_event_pulses) F(smf_track_new)
// clang-format on
SHARED_LIBRARY(smf, SMF_LIBRARY, FUNCTIONS);

enum {
  TICKS_PER_BEAT = 960,
  MAX_TICK = 0x0FFFFFFF,      // the longest wait that the format can hold
  MAX_BEAT_LENGTH = 0xFFFFFF, // likewise, in microseconds
  MAX_TRACKS = 0x7FFF,        // some readers take the count as signed
  MAX_NAME_BYTES = 100,       // so that its length is one byte
  META = 0xFF,
  META_TRACK_NAME = 0x03,
  META_TEMPO = 0x51,
  META_TIME_SIGNATURE = 0x58,
};

// libsmf reads back what it has saved, in time that grows with the square of a track's length, and
// with the tempos times the messages. These keep that to a minute or so.
enum { MAX_IN_A_TRACK = 250000, MAX_IN_A_SONG = 1000000, MAX_TEMPOS = 20000 };

typedef struct {
  double time, beat, beat_length;
} tempo_change;

// A note's start or end, or any other message.
typedef struct {
  double time;
  midi_note note;
  GBytes *bytes;
  bool is_end;
  int tick; // known once the tempo map is
} entry;

struct midi_track {
  midi_file_writer *song;
  char *name;
  GArray *entries; // a note's end comes straight after its start
};

struct midi_file_writer {
  GArray *tempos; // never empty; the first is at time 0
  GHashTable *tracks;
  double length;
  size_t entry_count;
  bool is_full;
};

static void free_track(void *data) {
  midi_track *track = data;
  for (guint i = 0; i < track->entries->len; i++)
    smf.g_bytes_unref(g_array_index(track->entries, entry, i).bytes);
  smf.g_array_unref(track->entries);
  smf.g_free(track->name);
  smf.g_free(track);
}

midi_file_writer *midi_file_writer_new(void) {
  const char *problem = shared_library_load(&smf.library);
  if (problem) {
    log_error("cannot write MIDI files: %s", problem);
    return NULL;
  }
  midi_file_writer *song = smf.g_malloc0(sizeof(midi_file_writer));
  song->tempos = smf.g_array_new(false, false, sizeof(tempo_change));
  smf.g_array_append_vals(song->tempos, &(tempo_change){.beat_length = 0.5}, 1);
  song->tracks = smf.g_hash_table_new_full(smf.g_str_hash, smf.g_str_equal, NULL, free_track);
  return song;
}

void midi_file_writer_free(midi_file_writer *song) {
  smf.g_hash_table_unref(song->tracks);
  smf.g_array_unref(song->tempos);
  smf.g_free(song);
}

// ---- The tempo map ----

static const tempo_change *tempo_at(const midi_file_writer *song, double time) {
  const tempo_change *changes = &g_array_index(song->tempos, tempo_change, 0);
  guint low = 0, high = song->tempos->len;
  while (high - low > 1) {
    guint middle = (low + high) / 2;
    *(changes[middle].time <= time ? &low : &high) = middle;
  }
  return &changes[low];
}

static double beat_at(const midi_file_writer *song, double time) {
  const tempo_change *change = tempo_at(song, time);
  return change->beat + (time - change->time) / change->beat_length;
}

static int tick_at(const midi_file_writer *song, double time) {
  return (int)fmin(fmax(round(beat_at(song, time) * TICKS_PER_BEAT), 0), MAX_TICK);
}

// A tempo that the format cannot hold moves events off the grid, but keeps their times.
void midi_file_writer_set_tempo(midi_file_writer *song, double time, double cps) {
  time = fmax(time, 0);
  double beat_length = fmin(fmax(1 / (cps * BEATS_PER_CYCLE), 1e-6), MAX_BEAT_LENGTH * 1e-6);
  tempo_change change = {time, beat_at(song, time), beat_length};
  const tempo_change *before = tempo_at(song, time);
  guint kept = before - &g_array_index(song->tempos, tempo_change, 0) + (before->time < time);
  smf.g_array_set_size(song->tempos, kept);
  if (!kept || g_array_index(song->tempos, tempo_change, kept - 1).beat_length != beat_length)
    smf.g_array_append_vals(song->tempos, &change, 1);
}

void midi_file_writer_extend(midi_file_writer *song, double time) {
  song->length = fmax(song->length, time);
}

// ---- Tracks ----

midi_track *midi_file_writer_track(midi_file_writer *song, const char *name) {
  midi_track *track = smf.g_hash_table_lookup(song->tracks, name);
  if (!track) {
    track = smf.g_malloc0(sizeof(midi_track));
    *track = (midi_track){song, smf.g_strdup(name), smf.g_array_new(false, false, sizeof(entry))};
    smf.g_hash_table_insert(song->tracks, track->name, track);
  }
  return track;
}

static bool has_room(midi_track *track) {
  midi_file_writer *song = track->song;
  song->is_full |= ++song->entry_count > MAX_IN_A_SONG || track->entries->len >= MAX_IN_A_TRACK;
  return !song->is_full;
}

void midi_track_add_note(midi_track *track, double time, midi_note note) {
  entry both[] = {{time, note}, {note.end, note, .is_end = true}};
  for (int i = 0; i < 2 && has_room(track); i++)
    smf.g_array_append_vals(track->entries, &both[i], 1);
}

void midi_track_add_bytes(midi_track *track, double time, const uint8_t *bytes, size_t length) {
  if (length > 0 && bytes[0] <= MIDI_SYSEX && has_room(track))
    smf.g_array_append_vals(track->entries, &(entry){time, .bytes = smf.g_bytes_new(bytes, length)},
                            1);
}

// ---- Writing ----

typedef struct {
  smf_track_t *track;
  int tick;
} cursor;

static void write_event(void *target, const uint8_t *bytes, size_t length) {
  const cursor *at = target;
  smf_event_t *event = smf.smf_event_new_from_pointer((void *)bytes, (int)length);
  if (event)
    smf.smf_track_add_event_pulses(at->track, event, at->tick);
}

static cursor begin_track(smf_t *file) {
  cursor at = {smf.smf_track_new()};
  smf.smf_add_track(file, at.track);
  return at;
}

static bool end_track(const midi_file_writer *song, const cursor *at) {
  return smf.smf_track_add_eot_pulses(at->track, MAX(at->tick, tick_at(song, song->length))) == 0;
}

static bool write_tempo_map(const midi_file_writer *song, smf_t *file) {
  cursor at = begin_track(file);
  write_event(&at, (uint8_t[]){META, META_TIME_SIGNATURE, 4, BEATS_PER_CYCLE, 2, 24, 8}, 7);
  for (guint i = 0; i < song->tempos->len; i++) {
    const tempo_change *change = &g_array_index(song->tempos, tempo_change, i);
    long beat = lround(change->beat_length * 1e6);
    at.tick = tick_at(song, change->time);
    write_event(&at, (uint8_t[]){META, META_TEMPO, 3, beat >> 16, beat >> 8, beat}, 6);
  }
  return end_track(song, &at);
}

// Notes end before others start on the same tick. Otherwise the order stays: the sort is stable.
static int compare_entries(const void *left, const void *right) {
  const entry *a = left, *b = right;
  return a->tick != b->tick ? a->tick - b->tick : b->is_end - a->is_end;
}

static void put_in_order(midi_track *track) {
  entry *entries = (entry *)(void *)track->entries->data;
  for (guint i = 0; i < track->entries->len; i++) {
    entries[i].tick = tick_at(track->song, entries[i].time);
    if (entries[i].is_end) {
      entries[i].tick = MAX(entries[i].tick, MIN(entries[i - 1].tick + 1, MAX_TICK));
      entries[i].note.end = entries[i - 1].note.end = entries[i].tick;
    }
  }
  smf.g_array_sort(track->entries, compare_entries);
}

static bool write_track(midi_track *track, smf_t *file) {
  cursor at = begin_track(file);
  size_t length = strnlen(track->name, MAX_NAME_BYTES);
  uint8_t name[3 + MAX_NAME_BYTES] = {META, META_TRACK_NAME, length};
  memcpy(name + 3, track->name, length);
  if (length > 0)
    write_event(&at, name, 3 + length);

  put_in_order(track);
  midi_keyboard keyboard = {.write = write_event, .target = &at};
  for (guint i = 0; i < track->entries->len; i++) {
    const entry *next = &g_array_index(track->entries, entry, i);
    at.tick = next->tick;
    if (next->bytes)
      midi_keyboard_pass(&keyboard, smf.g_bytes_get_data(next->bytes, NULL),
                         smf.g_bytes_get_size(next->bytes));
    else
      (next->is_end ? midi_keyboard_lift : midi_keyboard_strike)(&keyboard, next->note);
  }
  at.tick = MAX(at.tick, tick_at(track->song, track->song->length));
  midi_keyboard_release_all(&keyboard);
  return end_track(track->song, &at);
}

// So that 2 comes before 10.
static int compare_names(const void *a, const void *b) { return ascii_compare_natural(a, b); }

static bool write_tracks(midi_file_writer *song, smf_t *file) {
  bool written = smf.smf_set_ppqn(file, TICKS_PER_BEAT) == 0 && write_tempo_map(song, file);
  GList *names = smf.g_list_sort(smf.g_hash_table_get_keys(song->tracks), compare_names);
  for (const GList *name = names; name && written; name = name->next)
    written = write_track(midi_file_writer_track(song, name->data), file);
  smf.g_list_free(names);
  return written && smf.smf_set_format(file, 1) == 0;
}

static void ignore_log(const char *domain, GLogLevelFlags level, const char *text, void *data) {
  (void)domain, (void)level, (void)text, (void)data;
}

static bool fits(const midi_file_writer *song, const char *path) {
  if (song->is_full)
    log_error("cannot write %s: the limit is %d MIDI messages a track, and %d in all", path,
              MAX_IN_A_TRACK, MAX_IN_A_SONG);
  else if (song->tempos->len > MAX_TEMPOS)
    log_error("cannot write %s: the limit is %d changes of tempo", path, MAX_TEMPOS);
  else if (smf.g_hash_table_size(song->tracks) >= MAX_TRACKS)
    log_error("cannot write %s: it would hold more than %d tracks", path, MAX_TRACKS);
  else if (tick_at(song, song->length) == MAX_TICK)
    log_error("cannot write %s: a MIDI file holds %d cycles at most", path,
              MAX_TICK / TICKS_PER_BEAT / BEATS_PER_CYCLE);
  else
    return true;
  return false;
}

bool midi_file_writer_save(midi_file_writer *song, const char *path) {
  atomic_file out;
  if (!fits(song, path) || !atomic_file_begin(&out, path))
    return false;
  GLogFunc usual_log = smf.g_log_set_default_handler(ignore_log, NULL);
  smf_t *file = smf.smf_new();
  bool written = file && write_tracks(song, file) && smf.smf_save(file, out.paths.temporary) == 0;
  if (!written) {
    log_error("cannot write %s: %s", path, strerror(errno));
    atomic_file_abandon(&out);
  }
  if (file)
    smf.smf_delete(file);
  smf.g_log_set_default_handler(usual_log, NULL);
  return written && atomic_file_commit(&out);
}

#else

#include <stdlib.h>

midi_file_writer *midi_file_writer_new(void) {
  log_error("this build of tidalc cannot write MIDI files: it was made without libsmf");
  return NULL;
}

// No song can be created, so the other functions are never called.
#pragma GCC diagnostic ignored "-Wunused-parameter"
void midi_file_writer_set_tempo(midi_file_writer *song, double time, double cps) { abort(); }
void midi_file_writer_extend(midi_file_writer *song, double time) { abort(); }
midi_track *midi_file_writer_track(midi_file_writer *song, const char *name) { abort(); }
void midi_track_add_note(midi_track *track, double time, midi_note note) { abort(); }
void midi_track_add_bytes(midi_track *track, double time, const uint8_t *bytes, size_t length) {
  abort();
}
bool midi_file_writer_save(midi_file_writer *song, const char *path) { abort(); }
void midi_file_writer_free(midi_file_writer *song) { abort(); }

#endif
