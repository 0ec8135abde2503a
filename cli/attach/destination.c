// Reading the value of --out, and network addresses in options.
#include "cli/attach/destination.h"

#include <stdlib.h>

#include "devices/output/superdirt.h"
#include "runtime/value/buffer.h"

const char *endpoint_read(endpoint *read, const char *flag, const char *written) {
  const char *colon = strrchr(written, ':'), *digits = colon ? colon + 1 : written;
  const char *host = colon ? string_copy(written, (size_t)(colon - written)) : "127.0.0.1";
  char *rest = NULL;
  long port = strtol(digits, &rest, 10);
  if (*rest || port < 1 || port > UINT16_MAX)
    return string_format("%s needs a port from 1 to 65535, not `%s`", flag, digits);
  read->name = string_format("%s:%ld", host, port);
  if (host[0] == '[' && host[strlen(host) - 1] == ']')
    host = string_copy(host + 1, strlen(host) - 2);
  const char *fault = udp_resolve(host, (int)port, &read->address);
  return fault ? string_format("%s cannot find the host `%s`: %s", flag, host, fault) : NULL;
}

// Whether the value is `kind` or `kind:...`.
static bool is_of_kind(const char *written, const char *kind) {
  size_t length = strlen(kind);
  return strncmp(written, kind, length) == 0 && (!written[length] || written[length] == ':');
}

static const char *destination_read(destination *read, const char *flag, const char *written) {
  const char *colon = strchr(written, ':');
  bool is_auto = strcmp(written, "auto") == 0;
  *read = (destination){OUT_NONE};
  if (is_auto || is_of_kind(written, "dirt")) {
    read->kind = is_auto ? OUT_AUTO : OUT_DIRT;
    return endpoint_read(&read->dirt, string_format("%s dirt", flag),
                         colon ? colon + 1 : string_format("%d", SUPERDIRT_PORT));
  }
  if (is_of_kind(written, "audio"))
    *read = (destination){OUT_AUDIO, .device = colon ? colon + 1 : ""};
  else if (strcmp(written, "none") != 0)
    return string_format("%s takes auto, dirt[:HOST:PORT], audio[:DEVICE] or none, not `%s`", flag,
                         written);
  return NULL;
}

bool destination_of_option(const arguments *given, size_t index, destination *read) {
  const char *written = arguments_nth(given, "out", index);
  if (!written && index > 0)
    return false;
  const char *problem = destination_read(read, "--out", written ? written : "auto");
  if (problem)
    arguments_refuse(given, "%s", problem);
  return true;
}

destination destination_of_setting(const char *written) {
  destination read;
  const char *problem = destination_read(&read, ":set out", written);
  if (problem)
    guard_fail("%s", problem);
  return read;
}
