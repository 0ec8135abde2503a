// Standard MIDI Files of types 0 and 1.
#include "runtime/midi/file_reader.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/base/log.h"

enum { META = 0xFF, META_END = 0x2F, META_TEMPO = 0x51, CHUNK_HEAD = 8, DEFAULT_BEAT = 500000 };

// After an error every read gives 0, so it is enough to check for errors after each event.
typedef struct {
  midi_file *out;
  const uint8_t *bytes;
  size_t at, end; // `end` is that of the chunk
  size_t capacity;
  int track; // from 1; 0 in the header
  uint64_t last_tick;
} reader;

static bool is_ok(const reader *r) { return r->out->fault[0] == '\0'; }

PRINTF_LIKE(2, 3) static void fail(reader *r, const char *format, ...) {
  if (!is_ok(r))
    return;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(r->out->fault, sizeof r->out->fault, format, arguments);
  va_end(arguments);
}

static void fail_damaged(reader *r, const char *what) {
  if (r->track)
    fail(r, "it is damaged at byte %zu, in track %d: %s", r->at, r->track, what);
  else
    fail(r, "its header is damaged: %s", what);
}

static bool has_left(reader *r, size_t count) {
  if (count > r->end - r->at)
    fail_damaged(r, "it is cut short");
  return is_ok(r);
}

static uint32_t read_number(reader *r, size_t size) {
  uint32_t number = 0;
  for (bool fits = has_left(r, size); fits && size > 0; size--)
    number = number << 8 | r->bytes[r->at++];
  return number;
}

static uint32_t read_quantity(reader *r) {
  uint32_t number = 0;
  for (int i = 0; i < 4; i++) {
    uint32_t byte = read_number(r, 1);
    number = number << 7 | (byte & MIDI_MAX_VALUE);
    if (byte <= MIDI_MAX_VALUE)
      return number;
  }
  fail_damaged(r, "a time or a length runs to more than four bytes");
  return 0;
}

static void skip(reader *r, size_t count) { r->at += has_left(r, count) ? count : 0; }

static void add_event(reader *r, midi_file_event event) {
  midi_file *out = r->out;
  if (out->count == r->capacity) {
    midi_file_event *more = realloc(out->events, (2 * r->capacity + 256) * sizeof *more);
    if (!more) {
      fail(r, "there is not enough memory for it");
      return;
    }
    out->events = more;
    r->capacity = 2 * r->capacity + 256;
  }
  event.offset = r->at;
  out->events[out->count++] = event;
}

// False at the end of the track.
static bool read_meta(reader *r, uint64_t tick) {
  uint32_t kind = read_number(r, 1), length = read_quantity(r);
  if (kind != META_TEMPO) {
    skip(r, length);
    return kind != META_END;
  }
  uint32_t beat = length >= 3 ? read_number(r, 3) : 0;
  if (beat == 0)
    fail_damaged(r, "a tempo makes no sense");
  else
    skip(r, length - 3); // the standard lets a meta event be longer than a reader expects
  add_event(r, (midi_file_event){.tick = tick, .beat = beat});
  return true;
}

static void read_message(reader *r, uint64_t tick, int status) {
  int kind = status & 0xF0;
  midi_file_event event = {.tick = tick, .bytes = {status}};
  event.length = kind == MIDI_PROGRAM || kind == MIDI_PRESSURE ? 2 : 3;
  for (int i = 1; i < event.length; i++)
    if ((event.bytes[i] = read_number(r, 1)) > MIDI_MAX_VALUE)
      fail_damaged(r, "a message holds a number above 127");
  add_event(r, event);
}

// Running status stays in force across meta and system exclusive events, because some programs that
// write these files assume that.
static void read_track(reader *r) {
  uint64_t tick = 0;
  uint32_t running = 0;
  for (bool goes_on = true; goes_on && is_ok(r) && r->at < r->end;) {
    tick += read_quantity(r);
    uint32_t status = read_number(r, 1);
    if (status == META) {
      goes_on = read_meta(r, tick);
    } else if (status == MIDI_SYSEX || status == MIDI_SYSEX_END) {
      skip(r, read_quantity(r));
    } else if (status > MIDI_SYSEX || (status <= MIDI_MAX_VALUE && !running)) {
      fail_damaged(r, "this is not the start of a message");
    } else if (is_ok(r)) {
      r->at -= status <= MIDI_MAX_VALUE;
      running = status > MIDI_MAX_VALUE ? status : running;
      read_message(r, tick, (int)running);
    }
  }
  r->last_tick = tick > r->last_tick ? tick : r->last_tick;
}

// Limits the reader to the next chunk; true if the chunk has that name.
static bool enter_chunk(reader *r, size_t file_length, const char *name) {
  r->end = file_length;
  bool is_named = has_left(r, CHUNK_HEAD) && memcmp(r->bytes + r->at, name, 4) == 0;
  skip(r, 4);
  uint32_t length = read_number(r, 4);
  if (has_left(r, length))
    r->end = r->at + length;
  return is_named;
}

static int compare_events(const void *left, const void *right) {
  const midi_file_event *a = left, *b = right;
  if (a->tick != b->tick)
    return a->tick < b->tick ? -1 : 1;
  return (a->offset > b->offset) - (a->offset < b->offset);
}

// The division is ticks a beat, or with its top bit set, frames a second (negated) and ticks a
// frame.
static double seconds_a_tick(uint32_t division, uint32_t beat) {
  if (division < 0x8000)
    return beat * 1e-6 / division;
  uint32_t frames = 256 - (division >> 8);
  return 1 / ((frames == 29 ? 29.97 : frames) * (division & 0xFF));
}

static void set_times(reader *r, uint32_t division) {
  midi_file *out = r->out;
  if (out->count > 0)
    qsort(out->events, out->count, sizeof *out->events, compare_events);
  midi_file_event change = {.beat = DEFAULT_BEAT};
  for (size_t i = 0; i <= out->count; i++) {
    uint64_t tick = i < out->count ? out->events[i].tick : r->last_tick;
    out->seconds =
        change.time + (double)(tick - change.tick) * seconds_a_tick(division, change.beat);
    if (i == out->count)
      break;
    out->events[i].time = out->seconds;
    if (out->events[i].length == 0)
      change = out->events[i];
  }
}

bool midi_file_read(midi_file *out, const uint8_t *bytes, size_t length) {
  *out = (midi_file){0};
  reader r = {out, bytes};
  if (length < 4 || memcmp(bytes, "MThd", 4) != 0)
    fail(&r, length ? "it is not a MIDI file" : "it is empty");
  if (length > MIDI_FILE_MAX_BYTES)
    fail(&r, "it is larger than the limit of %d MiB", MIDI_FILE_MAX_BYTES >> 20);
  enter_chunk(&r, length, "MThd");
  uint32_t type = read_number(&r, 2), tracks = read_number(&r, 2), division = read_number(&r, 2);
  if (type > 1)
    fail(&r, "it is a MIDI file of type %u; only types 0 and 1 hold one performance", type);
  if (tracks == 0)
    fail_damaged(&r, "it has no tracks");
  if ((division < 0x8000 ? division : division & 0xFF) == 0)
    fail_damaged(&r, "it gives no unit of time");
  for (r.track = 1; is_ok(&r) && r.track <= (int)tracks;) {
    r.at = r.end;
    if (enter_chunk(&r, length, "MTrk")) {
      read_track(&r);
      r.track++;
    }
  }
  if (is_ok(&r)) {
    set_times(&r, division);
    return true;
  }
  free(out->events);
  out->events = NULL;
  out->count = 0;
  return false;
}
