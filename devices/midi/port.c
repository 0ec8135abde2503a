// MIDI ports. The dispatcher sends through them. A periodic task opens virtual ports, and follows
// the plugging and unplugging of others, so that no other thread waits for a driver.
//
// ALSA drops what does not fit in a device's buffer. A long sysex for an ALSA port is therefore
// posted in pieces, at the rate of a MIDI cable. Only real-time messages may come between those
// pieces, so all others wait in the port's backlog until the last piece has gone. Other messages
// are not slowed down. If they have exceeded that rate, note-offs may be lost, so the next silence
// is followed by All Notes Off.
#include "devices/midi/port.h"

#include <errno.h>
#include <math.h>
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

// Far more than a MIDI cable can carry in the time that opening takes.
enum { BACKLOG_SIZE = 4096 };

enum {
  CABLE_BYTES_PER_SECOND = 3125,
  DEVICE_BUFFER_BYTES = 4096,
  // RtMidi sends a part of a sysex only if it is as long as the longest message so far. So every
  // piece but the last has this size, and no other message is longer.
  SYSEX_PIECE_BYTES = UINT8_MAX,
  MAX_SYSEX_DELAY = 5,     // seconds that a long sysex may wait for earlier ones
  MAX_EXCESS_BYTES = 3072, // by which messages may run ahead of a cable before there is a warning
};

static const double check_interval = 0.2, retry_interval = 0.5;

// In this time, a cable makes room in a full buffer for All Notes Off on every channel.
static const double drain_seconds = 0.1;

static const double max_close_wait = 0.5; // for messages that are not due yet

struct midi_port {
  midi_request request;
  midi_driver *_Atomic driver; // NULL while there is no connection
  atomic_bool is_opening;      // a virtual port that has not been tried yet
  atomic_bool is_sending;      // the dispatcher may be using the driver
  int users;
  midi_port *next;
  midi_driver *waiting; // for its port to come back
  double next_try;
  atomic_bool needs_pacing;
  atomic_bool has_exceeded_cable; // since the latest All Notes Off
  atomic_bool is_in_sysex;        // some of its pieces have been sent

  // For the threads that post.
  _Atomic double cable_free_at;          // when a cable would have carried what has been posted
  _Atomic double sysex_start, sysex_end; // of the latest run of long sysex messages
  _Atomic double last_due;               // of the messages of midi_port_post

  // The dispatcher's own.
  midi_keyboard keyboard;
  bool needs_all_notes_off; // note-offs may have been lost
  bool is_position_waiting; // the backlog has a song position, which the clock must not overtake
  size_t backlog_length;
  uint8_t backlog[BACKLOG_SIZE]; // each message after its length
};

// libjack's state belongs to the process, so all connections are managed together.
static struct {
  mutex list_lock;   // for `first`, the task and the counts of users; held only briefly
  mutex driver_lock; // for every call to a driver but sending, and for removing a port
  midi_port *_Atomic first;
  periodic_task *periodic_task;
} ports = {MUTEX_INITIALIZER, MUTEX_INITIALIZER};

static const char *name_of(const midi_port *port) {
  return port->request.wanted ? port->request.wanted : "tidalc";
}

// ---- On the dispatcher thread ----

static void add_to_backlog(midi_port *port, const uint8_t *bytes, size_t length) {
  if (length > UINT8_MAX || port->backlog_length + length >= BACKLOG_SIZE) {
    port->needs_all_notes_off = true;
  } else if (length > 0) {
    port->backlog[port->backlog_length] = length;
    memcpy(&port->backlog[port->backlog_length + 1], bytes, length);
    port->backlog_length += 1 + length;
    port->is_position_waiting |= bytes[0] == MIDI_SONG_POSITION;
  }
}

static void clear_backlog(midi_port *port) {
  port->backlog_length = 0;
  port->needs_all_notes_off = port->is_position_waiting = false;
}

static void send_backlog(midi_port *port, midi_driver *driver) {
  for (size_t at = 0; at < port->backlog_length; at += 1 + port->backlog[at])
    midi_driver_send(driver, &port->backlog[at + 1], port->backlog[at]);
  for (int channel = 0; port->needs_all_notes_off && channel < MIDI_CHANNELS; channel++)
    midi_driver_send(driver, (uint8_t[]){MIDI_CONTROLLER | channel, MIDI_ALL_NOTES_OFF, 0}, 3);
  clear_backlog(port);
}

// With no bytes, it sends only the backlog.
static void write_bytes(void *target, const uint8_t *bytes, size_t length) {
  midi_port *port = target;
  bool is_opening = port->is_opening;
  port->is_sending = true;
  midi_driver *driver = port->driver;
  bool is_real_time = length > 0 && bytes[0] > MIDI_SYSEX_END;
  bool must_wait = port->is_in_sysex && (!is_real_time || port->is_position_waiting);
  if (driver ? must_wait : is_opening) {
    add_to_backlog(port, bytes, length);
  } else if (driver) {
    if (!port->is_in_sysex)
      send_backlog(port, driver);
    if (length > 0)
      midi_driver_send(driver, bytes, length);
  } else {
    clear_backlog(port);
    port->is_in_sysex = false;
  }
  port->is_sending = false;
}

// The pieces of a sysex whose start was not sent are dropped.
static void deliver_sysex_piece(void *target, const uint8_t *bytes, size_t length) {
  midi_port *port = target;
  port->is_sending = true;
  midi_driver *driver = port->driver;
  bool is_sent = driver && (port->is_in_sysex || bytes[0] == MIDI_SYSEX);
  if (is_sent)
    midi_driver_send(driver, bytes, length);
  port->is_in_sysex = is_sent && bytes[length - 1] != MIDI_SYSEX_END;
  port->is_sending = false;
  write_bytes(port, NULL, 0);
}

// While a port is unplugged its keyboard stays as it was, and so knows what to end afterwards.
static bool is_usable(const midi_port *port) { return port->is_opening || port->driver; }

static void deliver_bytes(void *target, const uint8_t *bytes, size_t length) {
  midi_port *port = target;
  if (is_usable(port))
    midi_keyboard_pass(&port->keyboard, bytes, length);
}

static void deliver_note_on(void *target, const uint8_t *note, size_t length) {
  (void)length;
  midi_port *port = target;
  if (is_usable(port))
    midi_keyboard_strike(&port->keyboard, *(const midi_note *)note);
}

static void deliver_note_off(void *target, const uint8_t *note, size_t length) {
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

static void deliver_all_notes_off(void *target, const uint8_t *bytes, size_t length) {
  (void)bytes, (void)length;
  midi_port *port = target;
  port->has_exceeded_cable = false;
  port->needs_all_notes_off = true;
  write_bytes(port, NULL, 0);
}

// ---- Posting ----

static void warn_if_faster_than_cable(midi_port *port, size_t bytes) {
  if (!port->needs_pacing)
    return;
  double now = clock_now();
  double excess = fmax(port->cable_free_at - now, 0) * CABLE_BYTES_PER_SECOND + (double)bytes;
  port->cable_free_at = now + fmin(excess, DEVICE_BUFFER_BYTES) / CABLE_BYTES_PER_SECOND;
  if (excess <= MAX_EXCESS_BYTES)
    return;
  port->has_exceeded_cable = true;
  log_warning_once("the MIDI port \"%s\" gets more than a MIDI cable carries (about 1000 "
                   "messages a second); if it has one, messages are lost",
                   name_of(port));
}

static bool post_long_sysex(midi_port *port, double time, const uint8_t *bytes, size_t length) {
  double duration = (double)length / CABLE_BYTES_PER_SECOND, start = fmax(time, clock_now());
  bool overlaps = start < port->sysex_end && start + duration > port->sysex_start;
  if (overlaps && port->sysex_end > start + MAX_SYSEX_DELAY) {
    log_warning_once("the MIDI port \"%s\" gets sysex messages faster than a MIDI cable carries "
                     "them; some are not sent",
                     name_of(port));
    return true;
  }
  if (overlaps)
    start = port->sysex_end;
  else
    port->sysex_start = start;
  port->sysex_end = start + duration;
  // The first piece is posted last, so that a full queue cannot leave a sysex without its end.
  for (size_t piece = (length + SYSEX_PIECE_BYTES - 1) / SYSEX_PIECE_BYTES; piece-- > 0;) {
    size_t at = piece * SYSEX_PIECE_BYTES;
    double due = start + (double)at / CABLE_BYTES_PER_SECOND;
    size_t size = length - at < SYSEX_PIECE_BYTES ? length - at : SYSEX_PIECE_BYTES;
    if (!dispatcher_post(due, deliver_sysex_piece, port, bytes + at, size))
      return false;
  }
  return true;
}

bool midi_port_post(midi_port *port, double time, const uint8_t *bytes, size_t length) {
  port->last_due = fmax(port->last_due, time);
  if (port->needs_pacing && length > SYSEX_PIECE_BYTES)
    return post_long_sysex(port, time, bytes, length);
  warn_if_faster_than_cable(port, length);
  return dispatcher_post(time, deliver_bytes, port, bytes, length);
}

// The note-off is posted first, so that a full queue cannot leave a note sounding.
bool midi_port_post_note(midi_port *port, double time, midi_note note) {
  // The dispatcher may run between the two posts, so the end must not be due yet; nor should a
  // late note be lost by ending as it starts.
  static const double min_wait = 0.001;
  warn_if_faster_than_cable(port, 6); // a note-on and a note-off
  double now = clock_now();
  if (note.end < now + min_wait)
    note.end = now + min_wait;
  if (!dispatcher_post(note.end, deliver_note_off, port, &note, sizeof note) ||
      !dispatcher_post(time, deliver_note_on, port, &note, sizeof note))
    return false;
  if (clock_now() >= note.end) // this thread was delayed, and the note-off may have been sent
    dispatcher_post(note.end, deliver_note_off, port, &note, sizeof note);
  return true;
}

bool midi_port_post_silence(midi_port *port, double time) {
  return dispatcher_post(time, deliver_silence, port, NULL, 0) &&
         (!port->has_exceeded_cable ||
          dispatcher_post(time + drain_seconds, deliver_all_notes_off, port, NULL, 0));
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

static void try_connecting(midi_port *port) {
  if (!port->waiting) {
    port->driver = midi_driver_open(&port->request);
    port->next_try = clock_now() + retry_interval;
  } else if (midi_driver_reconnect(port->waiting)) {
    port->driver = port->waiting;
    port->waiting = NULL;
  }
  if (port->driver)
    port->needs_pacing = midi_driver_needs_pacing(port->driver);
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

static bool is_same_output(const midi_port *port, const char *wanted, const midi_driver *opened) {
  const char *other = port->request.wanted;
  if (opened)
    return port->driver && midi_driver_has_same_port(port->driver, opened);
  return wanted && other ? strcmp(wanted, other) == 0 : wanted == other;
}

// Finds an output by its name; or, under the driver lock, by the port that `opened` sends to.
static midi_port *share_output(const char *wanted, const midi_driver *opened) {
  mutex_lock(&ports.list_lock);
  midi_port *port = ports.first;
  for (; port; port = port->next) {
    if (!port->request.receive && port->users > 0 && is_same_output(port, wanted, opened)) {
      port->users++;
      break;
    }
  }
  mutex_unlock(&ports.list_lock);
  return port;
}

// Gives the port, or an earlier output to use in its place, or NULL. Two outputs to one device
// would break into each other's sysex.
static midi_port *connect_now(midi_port *port) {
  bool is_input = port->request.receive != NULL;
  mutex_lock(&ports.driver_lock);
  port->driver = midi_driver_open(&port->request);
  if (!port->driver) {
    log_error("no MIDI %s has \"%s\" in its name", is_input ? "input" : "output", name_of(port));
    print_ports(LOG_MESSAGE, is_input);
  }
  port->needs_pacing = port->driver && midi_driver_needs_pacing(port->driver);
  midi_port *shared = port->driver && !is_input ? share_output(NULL, port->driver) : NULL;
  if (shared)
    midi_driver_close(atomic_exchange(&port->driver, NULL));
  mutex_unlock(&ports.driver_lock);
  return port->driver ? port : shared;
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
  midi_port *connected = wanted ? connect_now(port) : port;
  if (connected != port) {
    free(port);
    return connected;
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
  midi_port *shared = share_output(wanted, NULL);
  return shared ? shared : open_port(wanted, NULL, NULL);
}

midi_port *midi_port_open_input(const char *wanted, midi_receiver *receive, void *data) {
  return open_port(wanted, receive, data);
}

// Returns the periodic task if no port is left for it.
static periodic_task *remove_port(midi_port *port) {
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

// A sysex that is cut short may leave an instrument with half a patch.
static void wait_for_messages(const midi_port *port) {
  clock_sleep_until(fmin(port->last_due, clock_now() + max_close_wait));
  while (port->driver && clock_now() < port->sysex_end &&
         (port->is_in_sysex || clock_now() >= port->sysex_start))
    clock_sleep_until(clock_now() + 0.01);
}

void midi_port_close(midi_port *port) {
  if (!port)
    return;
  mutex_lock(&ports.list_lock);
  bool is_last_user = --port->users == 0;
  mutex_unlock(&ports.list_lock);
  if (!is_last_user)
    return;
  wait_for_messages(port);
  periodic_task_stop(remove_port(port));
  dispatcher_forget(port);
  // The dispatcher's state is now this thread's, so these need no room in the queue.
  deliver_sysex_piece(port, (uint8_t[]){MIDI_SYSEX_END}, 1);
  midi_keyboard_release_all(&port->keyboard);
  if (port->has_exceeded_cable) {
    clock_sleep_until(clock_now() + drain_seconds);
    deliver_all_notes_off(port, NULL, 0);
  }
  mutex_lock(&ports.driver_lock);
  set_driver_aside(port);
  close_waiting_driver(port);
  mutex_unlock(&ports.driver_lock);
  free(port);
}
