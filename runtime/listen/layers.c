// Doubling and echoing notes.
#include "runtime/listen/layers.h"

#include <math.h>

#include "runtime/midi/drums.h"

enum { ECHO_STEPS = 2, ALL_SOUND_OFF = 120 };
static const double echo_loudness = 0.4;

// Layer 1 is on the next channel. The drum channel is skipped, because keys mean other sounds
// there.
static int channel_of(int played, int layer) {
  int channel = played;
  while (layer > 0) {
    channel = (channel + 1) % MIDI_CHANNELS;
    layer -= channel != MIDI_DRUM_CHANNEL;
  }
  return channel;
}

static void send(const layers *out, double time, int layer, int status, int first, int second) {
  uint8_t bytes[] = {(status & 0xF0) | channel_of(status & 0x0F, layer), first, second};
  out->sink.bytes(out->sink.target, time, bytes, sizeof bytes);
}

static void release(layers *out, double time, int channel, int key) {
  for (int layer = 1; layer <= out->sounding[channel][key]; layer++)
    send(out, time, layer, MIDI_NOTE_OFF | channel, key, 0);
  out->sounding[channel][key] = 0;
}

// The top layer fades in as the level rises towards the next whole number.
static void strike(layers *out, double time, midi_note played, double level) {
  for (int layer = 1; layer <= MATCH_LEVELS; layer++) {
    int velocity = (int)lround(played.velocity * fmin(level - (layer - 1), 1));
    if (velocity <= 0)
      return;
    send(out, time, layer, MIDI_NOTE_ON | played.channel, played.key, velocity);
    out->sounding[played.channel][played.key] = layer;
    if (layer > out->used[played.channel])
      out->used[played.channel] = layer;
  }
}

static void echo(const layers *out, const listener *l, double time, midi_note played) {
  double start = listener_line_after(l, time, ECHO_STEPS);
  double loudness = echo_loudness * fmin(listener_level(l, played.key), 1);
  midi_note note = {start + listener_step(l) / 2, channel_of(played.channel, MATCH_LEVELS + 1),
                    played.key, lround(played.velocity * loudness)};
  if (note.velocity > 0)
    out->sink.note(out->sink.target, start, note);
}

void layers_add(layers *out, const listener *l, double time, const uint8_t *bytes, size_t length) {
  if (length != 3 || bytes[1] > MIDI_MAX_VALUE)
    return;
  int kind = bytes[0] & 0xF0, channel = bytes[0] & 0x0F;
  if (kind == MIDI_NOTE_ON || kind == MIDI_NOTE_OFF)
    release(out, time, channel, bytes[1]);
  if (is_note_on(bytes, length)) {
    midi_note played = {.channel = channel, .key = bytes[1], .velocity = bytes[2]};
    strike(out, time, played, listener_level(l, played.key));
    if (out->echoes && listener_figure(l))
      echo(out, l, time, played);
  }
  int controller = kind == MIDI_CONTROLLER ? bytes[1] : -1;
  if (controller == MIDI_ALL_NOTES_OFF || controller == ALL_SOUND_OFF)
    for (int key = 0; key < MIDI_KEYS; key++)
      release(out, time, channel, key);
  // The layers get these too, so that they stay in tune with the note and last as long.
  if (kind == MIDI_BEND || controller == MIDI_SUSTAIN_PEDAL || controller == ALL_SOUND_OFF)
    for (int layer = 1; layer <= out->used[channel]; layer++)
      send(out, time, layer, bytes[0], bytes[1], bytes[2]);
}
