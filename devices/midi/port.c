// MIDI ports. The dispatcher sends through them, and a keeper thread opens virtual ports and
// follows the plugging and unplugging of others, so that nobody else waits for a driver.
#include "devices/midi/port.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "devices/common/dispatcher.h"
#include "devices/common/periodic_task.h"
#include "devices/midi/driver.h"
#include "platform/clock.h"
#include "platform/thread.h"
#include "runtime/base/log.h"
#include "runtime/midi/keyboard.h"

// Opening takes well under a second, in which this is far more than a cable could carry.
enum { BACKLOG_SIZE = 4096 };

static const double check_interval = 0.2, retry_interval = 0.5;

struct midi_port {
  midi_request request;
  midi_driver *_Atomic driver; // NULL while there is no connection
  atomic_bool is_opening;      // a virtual port that has not been tried yet
  atomic_bool is_sending;      // the dispatcher may be using the driver
  int users;
  midi_port *next;
  midi_driver *waiting; // for its port to come back
  double next_try;

  // The dispatcher's own.
  midi_keyboard keyboard;
  size_t backlog_length;
  uint8_t backlog[BACKLOG_SIZE]; // each message after its length
};

// libjack's state belongs to the process, so all connections are looked after together.
static struct {
  mutex list_lock;   // for `first`, `keeper` and the counts of users; held only briefly
  mutex driver_lock; // for all that drivers do but send, and for taking a port out
  midi_port *_Atomic first;
  periodic_task *periodic_task;
} ports = {MUTEX_INITIALIZER, MUTEX_INITIALIZER};

// ---- On the dispatcher thread ----

static void write_bytes(void *target, const uint8_t *bytes, size_t length) {
  midi_port *port = target;
  bool is_opening = port->is_opening;
  port->is_sending = true;
  midi_driver *driver = port->driver;
  if (driver) {
    for (size_t at = 0; at < port->backlog_length; at += 1 + port->backlog[at])
      midi_driver_send(driver, &port->backlog[at + 1], port->backlog[at]);
    port->backlog_length = 0;
    if (length > 0)
      midi_driver_send(driver, bytes, length);
  } else if (!is_opening) {
    port->backlog_length = 0;
  } else if (length <= UINT8_MAX && port->backlog_length + length < BACKLOG_SIZE) {
    port->backlog[port->backlog_length] = length;
    memcpy(&port->backlog[port->backlog_length + 1], bytes, length);
    port->backlog_length += 1 + length;
  }
  port->is_sending = false;
}

// While a port is unplugged its keyboard stays as it was, and so knows what to end afterwards.
static bool is_usable(const midi_port *port) { return port->is_opening || port->driver; }

static void deliver_bytes(void *target, const uint8_t *bytes, size_t length) {
  midi_port *port = target;
  if (is_usable(port))
    midi_keyboard_pass(&port->keyboard, bytes, length);
}

static void deliver_strike(void *target, const uint8_t *note, size_t length) {
  (void)length;
  midi_port *port = target;
  if (is_usable(port))
    midi_keyboard_strike(&port->keyboard, *(const midi_note *)note);
}

static void deliver_lift(void *target, const uint8_t *note, size_t length) {
  (void)length;
  midi_port *port = target;
  if (is_usable(port))
    midi_keyboard_lift(&port->keyboard, *(const midi_note *)note);
}

static void deliver_silence(void *target, const uint8_t *bytes, size_t length) {
  (void)bytes, (void)length;
  midi_port *port = target;
  if (is_usable(port))
    midi_keyboard_release_all(&port->keyboard);
}

// ---- Posting ----

bool midi_port_post(midi_port *port, double time, const uint8_t *bytes, size_t length) {
  return dispatcher_post(time, deliver_bytes, port, bytes, length);
}

// The end is posted first, so that a full queue cannot leave a note without one.
bool midi_port_post_note(midi_port *port, double time, midi_note note) {
  // The dispatcher may run between the two posts, so the end must not be due yet; nor should a
  // late note be lost by ending as it starts.
  static const double least_wait = 0.001;
  double now = clock_now();
  if (note.end < now + least_wait)
    note.end = now + least_wait;
  if (!dispatcher_post(note.end, deliver_lift, port, &note, sizeof note) ||
      !dispatcher_post(time, deliver_strike, port, &note, sizeof note))
    return false;
  if (clock_now() >= note.end) // this thread was held up, and the end may have gone by
    dispatcher_post(note.end, deliver_lift, port, &note, sizeof note);
  return true;
}

bool midi_port_post_silence(midi_port *port, double time) {
  return dispatcher_post(time, deliver_silence, port, NULL, 0);
}

// ---- Keeping connected, under the driver lock ----

static void set_driver_aside(midi_port *port) {
  if (port->driver)
    port->waiting = atomic_exchange(&port->driver, NULL);
  while (port->is_sending)
    clock_sleep_until(clock_now() + 0.001);
}

static void close_waiting_driver(midi_port *port) {
  if (port->waiting)
    midi_driver_close(port->waiting);
  port->waiting = NULL;
}

static const char *name_of(const midi_port *port) {
  return port->request.wanted ? port->request.wanted : "tidalc";
}

static void try_connecting(midi_port *port) {
  if (!port->waiting) {
    port->driver = midi_driver_open(&port->request);
    port->next_try = clock_now() + retry_interval;
  } else if (midi_driver_reconnect(port->waiting)) {
    port->driver = port->waiting;
    port->waiting = NULL;
  }
  bool is_first_try = atomic_exchange(&port->is_opening, false);
  if (!port->request.receive && port->driver)
    dispatcher_post(0, is_first_try ? write_bytes : deliver_silence, port, NULL, 0);
  if (port->driver && !is_first_try) {
    log_notice("the MIDI port \"%s\" is connected", name_of(port));
  } else if (!port->driver && is_first_try) {
    const char *obstacle = midi_driver_obstacle();
    log_warning("cannot make the MIDI port \"%s\": %s", name_of(port),
                obstacle ? obstacle : "the system refused it");
  }
}

static void keep_connected(void *unused) {
  (void)unused;
  mutex_lock(&ports.driver_lock);
  for (midi_port *port = ports.first; port; port = port->next) {
    if (port->driver && !midi_driver_is_connected(port->driver)) {
      log_warning("the MIDI port \"%s\" has gone; waiting for it to come back", name_of(port));
      set_driver_aside(port);
    }
    if (port->waiting && midi_driver_is_broken(port->waiting))
      close_waiting_driver(port);
  }
  for (midi_port *port = ports.first; port; port = port->next)
    if (!port->driver && clock_now() >= port->next_try)
      try_connecting(port);
  mutex_unlock(&ports.driver_lock);
}

// ---- Listing ----

typedef struct {
  log_channel channel;
  int count;
} listing;

static void print_port(void *data, const char *name) {
  listing *list = data;
  log_line(list->channel, "  %s", name);
  list->count++;
}

static void print_ports(log_channel channel, bool inputs) {
  listing list = {channel};
  log_line(channel, "MIDI %s:", inputs ? "inputs" : "outputs");
  midi_driver_each_port(inputs, print_port, &list);
  if (list.count == 0) {
    const char *obstacle = midi_driver_obstacle();
    log_line(channel, "  none%s%s", obstacle ? ": " : "", obstacle ? obstacle : "");
  }
}

void midi_port_list(void) {
  mutex_lock(&ports.driver_lock);
  print_ports(LOG_OUTPUT, false);
  print_ports(LOG_OUTPUT, true);
  mutex_unlock(&ports.driver_lock);
}

// ---- Opening and closing ----

static midi_port *share_output(const char *wanted) {
  mutex_lock(&ports.list_lock);
  midi_port *port = ports.first;
  for (; port; port = port->next) {
    const char *other = port->request.wanted;
    if (!port->request.receive && port->users > 0 &&
        (wanted && other ? strcmp(wanted, other) == 0 : wanted == other)) {
      port->users++;
      break;
    }
  }
  mutex_unlock(&ports.list_lock);
  return port;
}

static bool connect_now(midi_port *port) {
  bool is_input = port->request.receive != NULL;
  mutex_lock(&ports.driver_lock);
  port->driver = midi_driver_open(&port->request);
  if (!port->driver) {
    log_error("no MIDI %s has \"%s\" in its name", is_input ? "input" : "output", name_of(port));
    print_ports(LOG_MESSAGE, is_input);
  }
  mutex_unlock(&ports.driver_lock);
  return port->driver != NULL;
}

static midi_port *open_port(const char *wanted, midi_receiver *receive, void *data) {
  midi_port *port = calloc(1, sizeof *port + (wanted ? strlen(wanted) + 1 : 0));
  if (!port) {
    log_error("cannot open a MIDI port: %s", strerror(errno));
    return NULL;
  }
  const char *kept = wanted ? memcpy(port + 1, wanted, strlen(wanted) + 1) : NULL;
  port->request = (midi_request){kept, receive, data};
  port->keyboard.write = write_bytes;
  port->keyboard.target = port;
  port->users = 1;
  port->is_opening = !wanted;
  if (wanted && !connect_now(port)) {
    free(port);
    return NULL;
  }
  mutex_lock(&ports.list_lock);
  port->next = ports.first;
  ports.first = port;
  if (ports.periodic_task)
    periodic_task_wake(ports.periodic_task);
  else
    ports.periodic_task = periodic_task_start(keep_connected, NULL, check_interval);
  mutex_unlock(&ports.list_lock);
  return port;
}

midi_port *midi_port_open_output(const char *wanted) {
  midi_port *shared = share_output(wanted);
  return shared ? shared : open_port(wanted, NULL, NULL);
}

midi_port *midi_port_open_input(const char *wanted, midi_receiver *receive, void *data) {
  return open_port(wanted, receive, data);
}

// Returns the keeper if it has nothing left to look after.
static periodic_task *take_out(midi_port *port) {
  mutex_lock(&ports.driver_lock);
  mutex_lock(&ports.list_lock);
  if (ports.first == port)
    ports.first = port->next;
  for (midi_port *other = ports.first; other; other = other->next)
    if (other->next == port)
      other->next = port->next;
  periodic_task *idle = ports.first ? NULL : ports.periodic_task;
  if (idle)
    ports.periodic_task = NULL;
  mutex_unlock(&ports.list_lock);
  mutex_unlock(&ports.driver_lock);
  return idle;
}

void midi_port_close(midi_port *port) {
  if (!port)
    return;
  mutex_lock(&ports.list_lock);
  bool is_last_user = --port->users == 0;
  mutex_unlock(&ports.list_lock);
  if (!is_last_user)
    return;
  periodic_task_stop(take_out(port));
  dispatcher_forget(port);
  // The keyboard is now this thread's, and needs no room in the queue.
  midi_keyboard_release_all(&port->keyboard);
  mutex_lock(&ports.driver_lock);
  set_driver_aside(port);
  close_waiting_driver(port);
  mutex_unlock(&ports.driver_lock);
  free(port);
}
