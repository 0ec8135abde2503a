// Asking the ALSA sequencer about a port, as a client of its own. The functions are found through
// RtMidi's link to the ALSA library, so this builds on systems without ALSA.
#include "devices/midi/alsa_watch.h"

#include <stdlib.h>
#include <string.h>

#include "platform/process.h"

enum { OPEN_FOR_OUTPUT = 1, MAX_CLIENTS = 256 };

struct alsa_watch {
  void *sequencer;
  int client;
};

// Zeroed room for one of ALSA's opaque structs, or NULL.
static void *new_info(const char *size_function) {
  size_t (*size)(void) = process_find_symbol(size_function);
  return calloc(1, size());
}

static int find_client(void *sequencer, const char *name) {
  int (*get_info)(void *, int, void *) = process_find_symbol("snd_seq_get_any_client_info");
  const char *(*get_name)(void *) = process_find_symbol("snd_seq_client_info_get_name");
  void *info = new_info("snd_seq_client_info_sizeof");
  int client = info ? MAX_CLIENTS - 1 : -1;
  while (client >= 0 &&
         (get_info(sequencer, client, info) < 0 || strcmp(get_name(info), name) != 0))
    client--;
  free(info);
  return client;
}

alsa_watch *alsa_watch_open(const char *client_name) {
  int (*open_sequencer)(void **, const char *, int, int) = process_find_symbol("snd_seq_open");
  alsa_watch *watch = open_sequencer ? calloc(1, sizeof *watch) : NULL;
  if (!watch || open_sequencer(&watch->sequencer, "default", OPEN_FOR_OUTPUT, 0) < 0) {
    free(watch);
    return NULL;
  }
  watch->client = find_client(watch->sequencer, client_name);
  if (watch->client >= 0)
    return watch;
  alsa_watch_close(watch);
  return NULL;
}

void alsa_watch_close(alsa_watch *watch) {
  if (!watch)
    return;
  int (*close_sequencer)(void *) = process_find_symbol("snd_seq_close");
  close_sequencer(watch->sequencer);
  free(watch);
}

// ALSA's snd_seq_addr_t.
typedef struct {
  unsigned char client, port;
} address;

static address address_in(const char *port_name) {
  const char *numbers = strrchr(port_name, ' ');
  char *colon = NULL;
  long client = strtol(numbers ? numbers : port_name, &colon, 10);
  return (address){client, *colon ? strtol(colon + 1, NULL, 10) : 0};
}

bool alsa_watch_is_connected(const alsa_watch *watch, const char *other_port, bool is_input) {
  void (*set_sender)(void *, const address *) =
      process_find_symbol("snd_seq_port_subscribe_set_sender");
  void (*set_receiver)(void *, const address *) =
      process_find_symbol("snd_seq_port_subscribe_set_dest");
  int (*find_connection)(void *, void *) = process_find_symbol("snd_seq_get_port_subscription");
  void *connection = new_info("snd_seq_port_subscribe_sizeof");
  if (!connection)
    return true;
  address own = {watch->client, 0}, other = address_in(other_port);
  set_sender(connection, is_input ? &other : &own);
  set_receiver(connection, is_input ? &own : &other);
  bool is_connected = find_connection(watch->sequencer, connection) >= 0;
  free(connection);
  return is_connected;
}
