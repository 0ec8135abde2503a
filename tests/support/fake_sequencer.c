// A stand-in for the kernel's ALSA sequencer, loaded with LD_PRELOAD under the real ALSA library.
//
// It has one device, "Synth", with a buffer of 4 KB that empties at the rate of a MIDI cable. The
// file $FAKE_DEVICE holds the device's client number; replacing that file plugs it in anew, which
// ends its connections. Each event is a line in $FAKE_LOG.
#include <errno.h>
#include <fcntl.h>
#include <sound/asequencer.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

enum { MAX_DESCRIPTORS = 100, FIRST_CLIENT = 128, BUFFER_BYTES = 4096, BYTES_PER_SECOND = 3125 };

// By descriptor.
static struct {
  int is_open;
  char name[64];
  ino_t connected_to; // the device file's identity when the connection was made
} clients[MAX_DESCRIPTORS];

static int is_client(int descriptor) {
  return descriptor >= 0 && descriptor < MAX_DESCRIPTORS && clients[descriptor].is_open;
}

static int device_number(ino_t *identity) {
  char text[16] = "-1";
  struct stat about = {0};
  FILE *file = fopen(getenv("FAKE_DEVICE"), "r");
  if (file && fgets(text, sizeof text, file))
    fstat(fileno(file), &about);
  if (file)
    fclose(file);
  *identity = about.st_ino;
  return (int)strtol(text, NULL, 10);
}

static int is_connected(int descriptor) {
  ino_t identity = 0;
  return device_number(&identity) >= 0 && clients[descriptor].connected_to == identity;
}

int open(const char *path, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  int mode = flags & O_CREAT ? va_arg(rest, int) : 0,
      is_sequencer = strcmp(path, "/dev/snd/seq") == 0;
  va_end(rest);
  int descriptor =
      (int)syscall(SYS_openat, AT_FDCWD, is_sequencer ? "/dev/null" : path, flags, mode);
  if (is_sequencer && descriptor >= 0 && descriptor < MAX_DESCRIPTORS) {
    memset(&clients[descriptor], 0, sizeof *clients);
    clients[descriptor].is_open = 1;
  }
  return descriptor;
}

// The names under which a library calls `open`, depending on how it was built.
int open64(const char *path, int flags, ...) __attribute__((alias("open")));
int __open_2(const char *path, int flags) { return open(path, flags); }   // NOLINT: glibc's name
int __open64_2(const char *path, int flags) { return open(path, flags); } // NOLINT: glibc's name

int close(int descriptor) {
  if (is_client(descriptor))
    clients[descriptor].is_open = 0;
  return (int)syscall(SYS_close, descriptor);
}

static int describe_client(struct snd_seq_client_info *info, int device) {
  int descriptor = info->client - FIRST_CLIENT;
  if (info->client != device && !is_client(descriptor))
    return 0;
  snprintf(info->name, sizeof info->name, "%s",
           info->client == device ? "Synth" : clients[descriptor].name);
  return 1;
}

static int describe_port(struct snd_seq_port_info *info, int device) {
  int descriptor = info->addr.client - FIRST_CLIENT;
  snprintf(info->name, sizeof info->name, "MIDI 1");
  info->type = SNDRV_SEQ_PORT_TYPE_MIDI_GENERIC;
  info->capability = SNDRV_SEQ_PORT_CAP_WRITE | SNDRV_SEQ_PORT_CAP_SUBS_WRITE;
  info->read_use = is_client(descriptor); // as if a monitor were always connected too
  return info->addr.port == 0 && (info->addr.client == device || is_client(descriptor));
}

// False if there is no such client or port.
static int answer(int descriptor, unsigned long request, void *data) {
  struct snd_seq_client_info *client = data;
  struct snd_seq_port_info *port = data;
  const struct snd_seq_port_subscribe *connection = data;
  ino_t identity = 0;
  int device = device_number(&identity);
  switch (request) {
  case SNDRV_SEQ_IOCTL_PVERSION:
    return *(int *)data = SNDRV_SEQ_VERSION;
  case SNDRV_SEQ_IOCTL_CLIENT_ID:
    return *(int *)data = FIRST_CLIENT + descriptor;
  case SNDRV_SEQ_IOCTL_SET_CLIENT_INFO:
    memcpy(clients[descriptor].name, client->name, sizeof client->name);
    return 1;
  case SNDRV_SEQ_IOCTL_GET_CLIENT_INFO:
    return describe_client(client, device);
  case SNDRV_SEQ_IOCTL_QUERY_NEXT_CLIENT:
    if (client->client >= device)
      return 0;
    client->client = device;
    return describe_client(client, device);
  case SNDRV_SEQ_IOCTL_QUERY_NEXT_PORT:
    port->addr.port++;
    return describe_port(port, device);
  case SNDRV_SEQ_IOCTL_GET_PORT_INFO:
    return describe_port(port, device);
  case SNDRV_SEQ_IOCTL_SUBSCRIBE_PORT:
    clients[descriptor].connected_to = identity;
    return connection->dest.client == device;
  case SNDRV_SEQ_IOCTL_GET_SUBSCRIPTION:
    return connection->dest.client == device &&
           is_connected(connection->sender.client - FIRST_CLIENT);
  case SNDRV_SEQ_IOCTL_CREATE_PORT: // someone connects the virtual port to the device at once
    if (strcmp(clients[descriptor].name, "tidalc") == 0)
      clients[descriptor].connected_to = identity;
    return 1;
  default:
    return 1;
  }
}

int ioctl(int descriptor, unsigned long request, ...) {
  va_list rest;
  va_start(rest, request);
  void *data = va_arg(rest, void *);
  va_end(rest);
  if (!is_client(descriptor))
    return (int)syscall(SYS_ioctl, descriptor, request, data);
  if (answer(descriptor, request, data))
    return 0;
  errno = ENOENT;
  return -1;
}

static void print_event(FILE *log, const struct snd_seq_event *event) {
  const struct snd_seq_ev_note *note = &event->data.note;
  const struct snd_seq_ev_ctrl *control = &event->data.control;
  switch (event->type) {
  case SNDRV_SEQ_EVENT_NOTEON:
  case SNDRV_SEQ_EVENT_NOTEOFF:
    fprintf(log, "%s %d", event->type == SNDRV_SEQ_EVENT_NOTEON ? "on" : "off", note->note);
    break;
  case SNDRV_SEQ_EVENT_CONTROLLER:
    fprintf(log, "controller %u", control->param);
    break;
  case SNDRV_SEQ_EVENT_SONGPOS:
    fprintf(log, "position %d", control->value);
    break;
  case SNDRV_SEQ_EVENT_CLOCK:
    fputs("pulse", log);
    break;
  case SNDRV_SEQ_EVENT_CONTINUE:
    fputs("continue", log);
    break;
  default:
    fputs("other", log);
  }
}

static void receive(const struct snd_seq_event *event, size_t sysex_bytes) {
  static double empty_at;
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  double now = (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
  double until = (empty_at > now ? empty_at : now) +
                 (double)(sysex_bytes ? sysex_bytes : 3) / BYTES_PER_SECOND;
  FILE *log = fopen(getenv("FAKE_LOG"), "a");
  if (!log)
    return;
  if ((until - now) * BYTES_PER_SECOND > BUFFER_BYTES) {
    fputs("lost", log);
  } else {
    empty_at = until;
    if (sysex_bytes)
      fputs("sysex ", log);
    else
      print_event(log, event);
    for (size_t i = 0; i < sysex_bytes; i++)
      fprintf(log, "%02x", ((const unsigned char *)(event + 1))[i]);
  }
  fputs("\n", log);
  fclose(log);
}

// tidalc writes one event at a time.
ssize_t write(int descriptor, const void *bytes, size_t length) {
  if (!is_client(descriptor))
    return syscall(SYS_write, descriptor, bytes, length);
  if (is_connected(descriptor))
    receive(bytes, length - sizeof(struct snd_seq_event));
  return (ssize_t)length;
}
