// Finding, opening and checking MIDI connections through RtMidi.
#include "devices/midi/driver.h"

#if HAVE_RTMIDI

#include <rtmidi_c.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "devices/midi/alsa_watch.h"
#include "devices/midi/jack_watch.h"
#include "platform/clock.h"
#include "platform/process.h"
#include "platform/thread.h"
#include "runtime/base/ascii.h"

#include "platform/shared_library.h"

// clang-format off
#define FUNCTIONS(F) \
  F(rtmidi_api_name) F(rtmidi_close_port) F(rtmidi_compiled_api_by_name) \
  F(rtmidi_get_port_count) F(rtmidi_get_port_name) F(rtmidi_in_create) F(rtmidi_in_free) \
  F(rtmidi_in_ignore_types) F(rtmidi_in_set_callback) F(rtmidi_open_port) \
  F(rtmidi_open_virtual_port) F(rtmidi_out_create) F(rtmidi_out_free) F(rtmidi_out_send_message)
// clang-format on
SHARED_LIBRARY(rtmidi, RTMIDI_LIBRARY, FUNCTIONS);

enum { NAME_SIZE = 512 };

// Under half of RtMidi's queue to JACK, which may still hold the bytes of the period before.
enum { MAX_BYTES_PER_PERIOD = 8100 };

static const char own_name[] = "tidalc";
static const enum RtMidiApi systems[] = {RTMIDI_API_MACOSX_CORE, RTMIDI_API_LINUX_ALSA,
                                         RTMIDI_API_UNIX_JACK};
enum { SYSTEM_COUNT = sizeof systems / sizeof *systems };

struct midi_driver {
  RtMidiPtr client;
  bool is_input, is_jack, is_alsa;
  alsa_watch *watch; // or NULL
  const midi_request *request;
  double grain;
  char own_client[40], own_port[64], other_port[NAME_SIZE];
  char
      device[NAME_SIZE]; // other_port without ALSA's numbers; empty if several ports have that name

  // The sender's.
  uint32_t period;
  size_t queued;
  bool has_dropped;
};

// ---- Clients ----

static void free_client(midi_driver *driver) {
  alsa_watch_close(driver->watch);
  if (driver->client)
    (driver->is_input ? rtmidi.rtmidi_in_free : rtmidi.rtmidi_out_free)(driver->client);
  if (driver->is_jack)
    jack_watch_release();
}

// Asked for a system that it was built without, RtMidi would pick another.
static bool is_built_with(enum RtMidiApi system) {
  return rtmidi.rtmidi_compiled_api_by_name(rtmidi.rtmidi_api_name(system)) == system;
}

static void ignore_message(const char *text) { (void)text; }

// JACK writes some messages to standard output, where loading a library does not silence them.
static void silence_jack(void) {
  void (*set_handler)(void (*)(const char *)) = process_find_symbol("jack_set_info_function");
  if (set_handler)
    set_handler(ignore_message);
}

// A virtual port gets the plain name. Others get one that is unique, so JACK keeps it.
static bool create_client(midi_driver *driver, enum RtMidiApi system, bool is_virtual) {
  static once_control once = ONCE_INITIALIZER;
  static unsigned serial;
  if (shared_library_load(&rtmidi.library))
    return false;
  run_once(&once, silence_jack);
  driver->is_jack = system == RTMIDI_API_UNIX_JACK;
  driver->is_alsa = system == RTMIDI_API_LINUX_ALSA;
  if (!is_built_with(system) || (driver->is_jack && !jack_watch_acquire()))
    return false;
  char *name = driver->own_client;
  snprintf(name, sizeof driver->own_client, "%s-%d-%u", own_name, process_own_id(), ++serial);
  snprintf(driver->own_port, sizeof driver->own_port, "%.39s:%s", name, own_name);
  const char *used = is_virtual ? own_name : name;
  driver->client = driver->is_input ? rtmidi.rtmidi_in_create(system, used, 1)
                                    : rtmidi.rtmidi_out_create(system, used);
  if (driver->client && driver->client->ok)
    return true;
  free_client(driver);
  return false;
}

static void get_port_name(const midi_driver *driver, unsigned index, char name[NAME_SIZE]) {
  name[0] = '\0';
  rtmidi.rtmidi_get_port_name(driver->client, index, name, &(int){NAME_SIZE});
}

// 0 for no match. Ports of tidalc come last, so that a vague name does not loop back.
static int rank_match(const char *name, const char *wanted) {
  if (strcmp(name, wanted) == 0)
    return 3;
  if (!ascii_contains(name, wanted))
    return 0;
  return strncmp(name, own_name, strlen(own_name)) == 0 ? 1 : 2;
}

// The rank of the best match.
static int find_port(const midi_driver *driver, const char *wanted, unsigned *index) {
  int best = 0;
  for (unsigned i = 0, count = rtmidi.rtmidi_get_port_count(driver->client);
       driver->client->ok && i < count; i++) {
    char name[NAME_SIZE];
    get_port_name(driver, i, name);
    int rank = rank_match(name, wanted);
    if (rank > best)
      best = rank, *index = i;
  }
  return best;
}

static void remove_numbers(char *name) {
  char *space = strrchr(name, ' ');
  if (space)
    *space = '\0';
}

// An ALSA port's name ends in " CLIENT:PORT", and a device may return under other numbers. This
// counts the ports whose names are the same without those, and gives the index of one.
static int count_same_devices(const midi_driver *driver, unsigned *index) {
  int same = 0;
  for (unsigned i = 0, count = rtmidi.rtmidi_get_port_count(driver->client);
       driver->device[0] && driver->client->ok && i < count; i++) {
    char name[NAME_SIZE];
    get_port_name(driver, i, name);
    remove_numbers(name);
    if (strcmp(name, driver->device) == 0)
      same++, *index = i;
  }
  return same;
}

static void remember_device(midi_driver *driver) {
  memcpy(driver->device, driver->other_port, NAME_SIZE);
  remove_numbers(driver->device);
  if (count_same_devices(driver, &(unsigned){0}) != 1)
    driver->device[0] = '\0';
  if (!driver->watch)
    driver->watch = alsa_watch_open(driver->own_client);
}

const char *midi_driver_obstacle(void) {
  const char *problem = shared_library_load(&rtmidi.library);
  if (problem)
    return problem;
  for (size_t i = 0; i < SYSTEM_COUNT; i++) {
    midi_driver probe = {0};
    if (create_client(&probe, systems[i], false)) {
      free_client(&probe);
      return NULL;
    }
  }
  return "neither the ALSA sequencer nor a JACK server is running";
}

void midi_driver_each_port(bool inputs, void (*visit)(void *data, const char *name), void *data) {
  for (size_t i = 0; i < SYSTEM_COUNT; i++) {
    midi_driver probe = {.is_input = inputs};
    if (!create_client(&probe, systems[i], false))
      continue;
    for (unsigned j = 0, count = rtmidi.rtmidi_get_port_count(probe.client);
         probe.client->ok && j < count; j++) {
      get_port_name(&probe, j, probe.other_port);
      visit(data, probe.other_port);
    }
    free_client(&probe);
  }
}

// ---- Connections ----

// RtMidi's own stamp is only the time since the last message, read at this same moment.
static void receive(double stamp, const unsigned char *bytes, size_t length, void *data) {
  (void)stamp;
  const midi_driver *driver = data;
  midi_arrival heard = {clock_now(), driver->grain, bytes, length};
  if (length > 0)
    driver->request->receive(driver->request->data, heard);
}

// A JACK connection holds only from the server's next period, and RtMidi does not say if it was
// refused, as it is by a program that has made its port but is not yet running.
static bool await_connection(const midi_driver *driver) {
  static const double max_wait_seconds = 5;
  enum { MAX_PERIODS = 4 };
  uint32_t period = jack_watch_period_start();
  double limit = clock_now() + max_wait_seconds;
  for (int periods = 0; !jack_watch_is_connected(driver->own_port);) {
    if (periods == MAX_PERIODS || clock_now() > limit || jack_watch_has_lost_server())
      return false;
    clock_sleep_until(clock_now() + 0.002);
    uint32_t latest = jack_watch_period_start();
    periods += latest != period;
    period = latest;
  }
  return true;
}

static bool connect_client(midi_driver *driver) {
  const midi_request *request = driver->request;
  unsigned index = 0;
  if (request->wanted && count_same_devices(driver, &index) != 1 &&
      !find_port(driver, request->wanted, &index))
    return false;
  if (request->wanted) {
    get_port_name(driver, index, driver->other_port);
    rtmidi.rtmidi_open_port(driver->client, index, own_name);
    if (driver->is_alsa)
      remember_device(driver);
  } else {
    rtmidi.rtmidi_open_virtual_port(driver->client, own_name);
  }
  return driver->client->ok && (!driver->is_jack || !request->wanted || await_connection(driver));
}

midi_driver *midi_driver_open(const midi_request *request) {
  midi_driver *driver = malloc(sizeof *driver);
  for (size_t i = 0; driver && i < SYSTEM_COUNT; i++) {
    *driver = (midi_driver){.is_input = request->receive != NULL, .request = request};
    if (!create_client(driver, systems[i], !request->wanted))
      continue;
    if (driver->is_input) {
      driver->grain = driver->is_jack ? jack_watch_period() : 0;
      rtmidi.rtmidi_in_ignore_types(driver->client, true, false, true);
      rtmidi.rtmidi_in_set_callback(driver->client, receive, driver);
    }
    if (connect_client(driver))
      return driver;
    free_client(driver);
  }
  free(driver);
  return NULL;
}

static bool has_lost_server(const midi_driver *driver) {
  return driver->is_jack && jack_watch_has_lost_server();
}

bool midi_driver_is_broken(const midi_driver *driver) {
  return has_lost_server(driver) || !driver->client->ok;
}

bool midi_driver_reconnect(midi_driver *driver) {
  if (midi_driver_is_broken(driver))
    return false;
  rtmidi.rtmidi_close_port(driver->client);
  return connect_client(driver);
}

bool midi_driver_needs_pacing(const midi_driver *driver) {
  return driver->is_alsa && !driver->is_input;
}

bool midi_driver_has_same_port(const midi_driver *a, const midi_driver *b) {
  return strcmp(a->other_port, b->other_port) == 0;
}

bool midi_driver_is_connected(midi_driver *driver) {
  if (has_lost_server(driver))
    return false;
  if (!driver->request->wanted)
    return true;
  // A device may go and come back between two checks, so the connection itself is checked.
  if (driver->watch &&
      !alsa_watch_is_connected(driver->watch, driver->other_port, driver->is_input))
    return false;
  if (driver->is_jack)
    return jack_watch_is_connected(driver->own_port);
  return find_port(driver, driver->other_port, &(unsigned){0}) > 0;
}

// RtMidi would spin, at the dispatcher's priority, while its queue to JACK is full. This
// prevents it: it waits a moment for a slow server, and drops messages for a frozen one.
static bool make_room(midi_driver *driver, size_t length) {
  static const double max_wait_seconds = 1;
  length += sizeof(int);
  for (double limit = 0; !has_lost_server(driver); clock_sleep_until(clock_now() + 0.001)) {
    uint32_t period = jack_watch_period_start();
    if (period != driver->period)
      driver->period = period, driver->queued = 0;
    if (driver->queued + length <= MAX_BYTES_PER_PERIOD) {
      driver->queued += length;
      return true;
    }
    limit = limit ? limit : clock_now() + max_wait_seconds;
    if (driver->has_dropped || clock_now() > limit)
      break;
  }
  driver->queued = MAX_BYTES_PER_PERIOD;
  return false;
}

void midi_driver_send(midi_driver *driver, const uint8_t *bytes, size_t length) {
  // Note-offs may be among the messages that were lost.
  if (driver->has_dropped && make_room(driver, MIDI_CHANNELS * (sizeof(int) + 3))) {
    driver->has_dropped = false;
    for (int channel = 0; channel < MIDI_CHANNELS; channel++)
      rtmidi.rtmidi_out_send_message(
          driver->client, (uint8_t[]){MIDI_CONTROLLER | channel, MIDI_ALL_NOTES_OFF, 0}, 3);
  }
  if (driver->is_jack && !make_room(driver, length))
    driver->has_dropped = true;
  else
    rtmidi.rtmidi_out_send_message(driver->client, bytes, (int)length);
}

void midi_driver_close(midi_driver *driver) {
  // RtMidi waits for JACK to take the last messages, but not for the far end to read them.
  static const double last_period = 0.05;
  if (driver->is_jack && !driver->is_input)
    clock_sleep_until(clock_now() + last_period);
  // The callback's data goes first when an input is freed, so the port must be closed by then.
  rtmidi.rtmidi_close_port(driver->client);
  free_client(driver);
  free(driver);
}

#else

#pragma GCC diagnostic ignored "-Wunused-parameter"
const char *midi_driver_obstacle(void) { return "this build of tidalc was made without RtMidi"; }
void midi_driver_each_port(bool inputs, void (*visit)(void *data, const char *name), void *data) {}
midi_driver *midi_driver_open(const midi_request *request) { return NULL; }
bool midi_driver_is_connected(midi_driver *driver) { return false; }
bool midi_driver_needs_pacing(const midi_driver *driver) { return false; }
bool midi_driver_has_same_port(const midi_driver *a, const midi_driver *b) { return false; }
bool midi_driver_reconnect(midi_driver *driver) { return false; }
bool midi_driver_is_broken(const midi_driver *driver) { return true; }
void midi_driver_send(midi_driver *driver, const uint8_t *bytes, size_t length) {}
void midi_driver_close(midi_driver *driver) {}

#endif
