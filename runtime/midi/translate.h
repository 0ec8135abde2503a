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

// How to read an event that was not written for MIDI. With {0}, nothing is added to the event.
typedef struct {
  int channel;        // when it has no `midichan`
  int key;            // if not 0, this key is played in place of the pitch of the event
  bool needs_no_note; // an event with no note plays middle C
} midi_reading;

// Hands the sink well-formed messages. A value out of range is clamped or dropped, with a warning.
void midi_translate(const message *m, midi_reading reading, const midi_sink *sink);

// Whether the event has a control that means something only in MIDI.
bool midi_is_meant(const message *m);
