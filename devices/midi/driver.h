// RtMidi's connections, with ALSA and JACK as one list of ports. The libraries print nothing.
// Only midi_driver_send may run at the same time as another of these functions.
#pragma once

#include <stdbool.h>

#include "devices/midi/port.h"

typedef struct midi_driver midi_driver;

typedef struct {
  const char *wanted;     // part of a port's name, or NULL to make a virtual port
  midi_receiver *receive; // NULL for an output
  void *data;
} midi_request;

// Why there are no MIDI ports at all, or NULL if there may be some.
const char *midi_driver_obstacle(void);

// Calls `visit` for each port that can be listened to, or for each that can be sent to.
void midi_driver_each_port(bool inputs, void (*visit)(void *data, const char *name), void *data);

// NULL if there is no such port. The request must outlive the connection.
midi_driver *midi_driver_open(const midi_request *request);

// Whether it sends through ALSA. The kernel keeps about 4 KB for a device, and drops the rest.
bool midi_driver_needs_pacing(const midi_driver *driver);

bool midi_driver_has_same_port(const midi_driver *a, const midi_driver *b);

bool midi_driver_is_connected(midi_driver *driver);

// Looks for the port again, while nothing is being sent. JACK takes this better than a new client.
bool midi_driver_reconnect(midi_driver *driver);

// Such a driver will never connect again, and must be closed before another is opened.
bool midi_driver_is_broken(const midi_driver *driver);

void midi_driver_send(midi_driver *driver, const uint8_t *bytes, size_t length);
void midi_driver_close(midi_driver *driver);
