// Watching the JACK server. Once it has gone, RtMidi would spin for ever on a queue that nobody
// empties, and libjack frees every old client as soon as a new one is opened.
#include "devices/midi/jack_watch.h"

#include <stdatomic.h>
#include <stddef.h>

#include "platform/process.h"

enum { NO_START_SERVER = 1 };

// There is one for the process, as libjack's own state is.
static struct {
  void *client;
  uint32_t (*last_frame_time)(void *client);
  int users;
  atomic_bool has_lost_server;
} watch;

static void note_loss(void *unused) {
  (void)unused;
  watch.has_lost_server = true;
}

bool jack_watch_acquire(void) {
  if (watch.users == 0) {
    void *(*open_client)(const char *, int, int *, ...) = process_find_symbol("jack_client_open");
    void (*on_shutdown)(void *, void (*)(void *), void *) = process_find_symbol("jack_on_shutdown");
    watch.client = open_client ? open_client("tidalc-watch", NO_START_SERVER, NULL) : NULL;
    if (!watch.client)
      return false;
    watch.last_frame_time = process_find_symbol("jack_last_frame_time");
    on_shutdown(watch.client, note_loss, NULL);
  } else if (watch.has_lost_server) {
    return false;
  }
  watch.users++;
  return true;
}

void jack_watch_release(void) {
  if (--watch.users > 0)
    return;
  int (*close_client)(void *) = process_find_symbol("jack_client_close");
  close_client(watch.client);
  watch.has_lost_server = false;
}

bool jack_watch_has_lost_server(void) { return watch.has_lost_server; }

bool jack_watch_is_connected(const char *port_name) {
  void *(*port_by_name)(void *, const char *) = process_find_symbol("jack_port_by_name");
  int (*count_connections)(const void *) = process_find_symbol("jack_port_connected");
  const void *port = port_by_name(watch.client, port_name);
  return port && count_connections(port) > 0;
}

uint32_t jack_watch_period_start(void) { return watch.last_frame_time(watch.client); }

double jack_watch_period(void) {
  uint32_t (*frames)(void *) = process_find_symbol("jack_get_buffer_size");
  uint32_t (*rate)(void *) = process_find_symbol("jack_get_sample_rate");
  return (double)frames(watch.client) / rate(watch.client);
}
