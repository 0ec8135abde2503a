// Taking apart an OSC packet: one message, or a bundle of them.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include <lo/lo.h>

typedef struct {
  const char *path, *types;
  lo_arg **arguments;
} osc_message;

typedef void osc_message_handler(void *data, const osc_message *received);

// Passes on each message in turn, whatever its timetag. If any part of the packet is malformed,
// it passes on none, and gives false.
bool osc_packet_read(char *packet, size_t length, osc_message_handler *handle, void *data);

// An argument of the type `i`, `f` or `d`; and one of the type `s`.
double osc_number_at(const osc_message *m, size_t index);
const char *osc_string_at(const osc_message *m, size_t index);

// Swaps a word between this computer's byte order and OSC's, which has the highest byte first.
static inline uint32_t osc_word(uint32_t word) {
  const unsigned char *bytes = (const unsigned char *)&word;
  return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}
