// Reading the value of --out, and network addresses in options.
#pragma once

#include "cli/command.h"
#include "platform/udp.h"

typedef struct {
  const char *name; // HOST:PORT
  udp_address address;
} endpoint;

// Reads PORT or HOST:PORT, where an IPv6 host may stand in brackets. Gives what is wrong with it,
// in a message that names `flag`; or NULL.
const char *endpoint_read(endpoint *read, const char *flag, const char *written);

typedef struct {
  enum { OUT_NONE, OUT_AUTO, OUT_DIRT, OUT_AUDIO } kind;
  endpoint dirt;      // for `auto` and `dirt`
  const char *device; // for `audio`; empty for the default
} destination;

// The `index`th --out, or `auto` if there is none at all. False after the last. A bad value is a
// wrong call.
bool destination_of_option(const arguments *given, size_t index, destination *read);

// The value of `:set out`. A bad one fails the guard.
destination destination_of_setting(const char *written);
