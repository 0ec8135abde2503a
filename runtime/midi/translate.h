// What an event means in MIDI, by the controls that SuperDirt's MIDI bridge reads.
#pragma once

#include "runtime/midi/protocol.h"
#include "runtime/slots/output.h"

// The longest system exclusive message: what a JACK port is sent in one period.
enum { MIDI_MAX_SYSEX_BYTES = 8000 };

typedef struct {
  void (*bytes)(void *target, double time, const uint8_t *bytes, size_t length);
  void (*note)(void *target, double time, midi_note note);
  void *target;
} midi_sink;

// How to read an event that was not written for MIDI. {0} reads it as it stands.
typedef struct {
  int channel;        // when it has no `midichan`
  int key;            // unless 0, played whatever the event's own pitch
  bool needs_no_note; // without one it plays middle C, as it would play a sample
} midi_reading;

// Hands the sink well-formed messages. A value out of range is clamped or dropped, with a warning.
void midi_translate(const message *m, midi_reading reading, const midi_sink *sink);

// Whether the event has a control that means something only in MIDI.
bool midi_is_meant(const message *m);
