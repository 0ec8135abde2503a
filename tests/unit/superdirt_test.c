// Sending to SuperDirt: the standby of `--out auto`, and timetags when the wall clock is set.
#include <math.h>
#include <poll.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

#include "devices/output/superdirt.h"
#include "platform/clock.h"
#include "runtime/value/heap.h"
#include "tests/unit/unit.h"

enum { PATIENCE_SECONDS = 30 };

typedef struct {
  output base;
  atomic_int opened, sent, closed;
  double cps;
} standby;

static void count_sent(output *self, const message *m) {
  (void)m;
  ((standby *)self)->sent++;
}

static void note_tempo(output *self, tempo now, bool jumped) {
  (void)jumped;
  ((standby *)self)->cps = now.cps;
}

static void count_closed(output *self) { ((standby *)self)->closed++; }

static output *open_standby(void *data) {
  static const output_type type = {
      .send = count_sent, .set_tempo = note_tempo, .close = count_closed};
  standby *self = data;
  self->base.type = &type;
  self->opened++;
  return &self->base;
}

static const field sound = {"s", FIELD_STRING, .bytes = "bd", .length = 2};

// Whether the standby took it.
static bool play(output *dirt, const standby *spare) {
  int before = spare->sent;
  dirt->type->send(dirt,
                   &(message){.time = clock_now(), .is_onset = true, .count = 1, .fields = &sound});
  return spare->sent > before;
}

static void play_until(output *dirt, const standby *spare, bool on_standby) {
  for (double end = clock_now() + PATIENCE_SECONDS; play(dirt, spare) != on_standby;) {
    assert_true(clock_now() < end);
    clock_sleep_until(clock_now() + 0.01);
  }
}

static void answer_handshake(int server) {
  static const char reply[28] = "/dirt/handshake/reply\0\0\0,";
  char request[64] = "";
  udp_address from = {.length = sizeof from.six};
  assert_int_equal(poll(&(struct pollfd){server, POLLIN}, 1, 1000 * PATIENCE_SECONDS), 1);
  assert_true(recvfrom(server, request, sizeof request, 0, &from.any, &from.length) > 0);
  assert_string_equal(request, "/dirt/handshake");
  assert_true(udp_send(server, &from, reply, sizeof reply));
}

static int listen_anywhere(udp_address *own) {
  assert_null(udp_resolve("127.0.0.1", 1, own));
  *own = udp_with_port(*own, 0);
  int server = udp_listen(own);
  assert_int_equal(getsockname(server, &own->any, &own->length), 0);
  return server;
}

static void it_moves_to_superdirt_and_back(void **unused) {
  (void)unused;
  udp_address own;
  int server = listen_anywhere(&own);
  standby spare = {0};
  output *dirt = superdirt_new("SuperDirt", &own, open_standby, &spare);
  dirt->type->set_tempo(dirt, (tempo){.cps = 2}, true);
  superdirt_open(dirt, udp_port(&own), false);
  assert_true(play(dirt, &spare));
  assert_true(spare.cps == 2);
  answer_handshake(server);
  play_until(dirt, &spare, false);
  close(server);
#ifdef IP_RECVERR
  play_until(dirt, &spare, true);
#endif
  dirt->type->close(dirt);
  assert_true(spare.opened == 1 && spare.closed == 1);
}

// The linker sends the program's calls here, so that the test can set its wall clock.
static time_t wall_error;

// NOLINTBEGIN(bugprone-reserved-identifier)
int __real_clock_gettime(clockid_t which, struct timespec *now);
int __wrap_clock_gettime(clockid_t which, struct timespec *now);
int __wrap_clock_gettime(clockid_t which, struct timespec *now) {
  int status = __real_clock_gettime(which, now);
  now->tv_sec += which == CLOCK_REALTIME ? wall_error : 0;
  return status;
}
// NOLINTEND(bugprone-reserved-identifier)

static double timetag_for(output *osc, int server, double time) {
  osc->type->send(osc, &(message){.time = time, .is_onset = true, .count = 1, .fields = &sound});
  uint32_t words[64] = {0};
  assert_int_equal(poll(&(struct pollfd){server, POLLIN}, 1, 1000 * PATIENCE_SECONDS), 1);
  assert_true(recv(server, words, sizeof words, 0) > 16);
  return ntohl(words[2]) + ntohl(words[3]) / 0x1p32;
}

static void timetags_follow_a_step_of_the_wall_clock(void **unused) {
  (void)unused;
  udp_address address;
  osc_target target = {"SuperDirt", .shapes = osc_superdirt_shape(), .shape_count = 1,
                       .address = &address};
  int server = listen_anywhere(&address);
  output *osc = osc_open(&target, NULL, NULL);
  double now = clock_now(), first = timetag_for(osc, server, now);
  assert_true(timetag_for(osc, server, now) == first);
  wall_error = -3600;
  assert_true(fabs(timetag_for(osc, server, now) - (first - 3600)) < 0.002);
  osc->type->close(osc);
  close(server);
}

int main(void) {
  heap_start();
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(it_moves_to_superdirt_and_back),
      cmocka_unit_test(timetags_follow_a_step_of_the_wall_clock),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
