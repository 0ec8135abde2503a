// What threads share: the sequencer, thunks and definitions, and the queues of the log and the
// sound engine. `make check-threads` runs this under ThreadSanitizer.
#include "tests/unit/unit.h"

#define GC_THREADS
#define GC_NO_THREAD_REDIRECTS
#include <gc.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "devices/common/dispatcher.h"
#include "devices/samples/folders.h"
#include "lang/session.h"
#include "platform/clock.h"
#include "platform/thread.h"
#include "runtime/scheduler/remote.h"
#include "runtime/synth/engine.h"
#include "runtime/value/heap.h"
#include "runtime/value/memo.h"

enum { THREADS = 3, BEATS = 16, LINES = 2000 };

static const guard_limits limits = {.seconds = 60, .memory = 256 << 20};

static void pause_briefly(void) { clock_sleep_until(clock_now() + 0.001); }

static void await(const atomic_int *count, int wanted) {
  for (double limit = clock_now() + 60; *count < wanted && clock_now() < limit;)
    pause_briefly();
}

static session *open_session(void) {
  // So long a latency that no stall, and no sanitizer, makes a slot too slow.
  sequencer *on = sequencer_new(&(sequencer_settings){
      .live = true, .cps = 8, .latency = 10, .quantize = rational_whole(0), .limits = limits});
  return session_new(&(session_settings){.sequencer = on,
                                         .is_live = true,
                                         .limits = limits,
                                         .source_limit = 1 << 20,
                                         .nesting_limit = 100});
}

static void enter(session *s, const char *code) {
  assert_true(session_enter_script(s, session_read_bytes(s, "<input>", code, strlen(code))));
}

// ---- The hand-over ----

typedef struct {
  output base;
  sequencer *sequencer;
  atomic_int ticks, faults;
  atomic_bool is_over;
} audience;

static void hear(output *self, const message *m) {
  audience *a = (audience *)self;
  if (strcmp(m->slot ? m->slot : "", "1") == 0)
    a->faults += m->cycle * BEATS != a->ticks++ || message_number(m, "n", 0) != 1275;
}

static void leave_open(output *self) { (void)self; }

static void *work_the_desk(void *data) {
  audience *a = data;
  for (int i = 0; !a->is_over; i++) {
    remote_switch(a->sequencer, i % 2 ? EDIT_MUTE : EDIT_UNMUTE, "2");
    sequencer_set_state(a->sequencer, "knob", from_double(i));
    sequencer_set_number(a->sequencer, "fader", i);
    remote_set_cps(a->sequencer, 8 + i % 3);
    remote_slots(a->sequencer, &(size_t){0});
    sequencer_tempo(a->sequencer);
    pause_briefly();
  }
  return NULL;
}

static void ignore_log(void *data, log_channel slot_status, const char *text, size_t length) {
  (void)data, (void)slot_status, (void)text, (void)length;
}

static void changes_from_two_threads_lose_and_double_nothing(void **unused) {
  (void)unused;
  static const char *const changes[] = {
      "xs = [1 ..] :: [Note]\nd1 $ s \"tick*16\" # n ((\\k -> sum (take k xs)) <$> 50)",
      "d2 $ s \"x*5\" # nCount \"c\" # gain (cF 1 \"knob\")",
      "xfade 3 $ s \"z*9\" # pan (cF 0 \"fader\")",
      "d4 $ s \"y*3\" # n (const undefined <$> rand)",
      "d5 $ (1 / \"<1 0>\") <~ s \"y*3\"",
      "all (# room 1)",
      "all id",
      "once $ s \"y*3\"",
      "setF \"k\" 0.5",
      "print (xs !! 100)",
  };
  static const output_type type = {.send = hear, .close = leave_open};
  session *s = open_session();
  audience a = {{&type}, session_sequencer(s)};
  log_divert(ignore_log, NULL);
  sequencer_add_output(a.sequencer, &a.base);
  enter(s, changes[0]);
  sequencer_start(a.sequencer);
  thread_id desk;
  assert_true(thread_start_collected(&desk, work_the_desk, &a));
  uint64_t seed = 1;
  for (int i = 0; i < 600; i++) {
    sequencer_set_evaluating(a.sequencer, true);
    enter(s, changes[random_between(&seed, 0, sizeof changes / sizeof *changes - 1)]);
    memo_forget_all();
    sequencer_set_evaluating(a.sequencer, false);
    pause_briefly();
  }
  await(&a.ticks, a.ticks + 1);
  a.is_over = true;
  thread_join_collected(desk);
  sequencer_close(a.sequencer);
  log_divert(NULL, NULL);
  assert_true(a.ticks > BEATS);
  assert_int_equal(a.faults, 0);
}

// ---- Thunks ----

typedef struct {
  value list;
  int64_t sum;
} reader;

static void add_up(void *data) {
  reader *r = data;
  for (value item; list_next(&r->list, &item);)
    r->sum += to_int(item);
}

static void *read_list(void *data) {
  guard_run(&limits, add_up, data, &(failure){0});
  return NULL;
}

static void threads_that_meet_at_a_thunk_agree(void **unused) {
  (void)unused;
  session *s = open_session();
  for (int round = 0; round < 5; round++) {
    reader readers[THREADS] = {0};
    thread_id threads[THREADS];
    assert_true(session_evaluate(s, "list", "map (* 2) [1 .. 50000]", "[Int]", &readers[0].list));
    for (int i = THREADS; i-- > 0;) {
      readers[i].list = readers[0].list;
      assert_true(thread_start_collected(&threads[i], read_list, &readers[i]));
    }
    for (int i = 0; i < THREADS; i++) {
      thread_join_collected(threads[i]);
      assert_int_equal(readers[i].sum, INT64_C(50000) * 50001);
    }
  }
}

// ---- The sound engine and the dispatcher ----

typedef struct {
  engine *engine;
  atomic_int blocks, loud_blocks, signals, parcels;
  atomic_bool is_over;
} hall;

// Started as an audio library starts its thread: with plain pthread_create, and open to signals.
static void *make_sound(void *data) {
  hall *h = data;
  while (!h->is_over) {
    const block *out = engine_run(h->engine, h->blocks++ * (BLOCK / 48000.0));
    h->loud_blocks += out[0][BLOCK / 2] != 0;
    h->signals += nanosleep(&(struct timespec){.tv_nsec = 200000}, NULL) != 0;
  }
  return NULL;
}

// The dispatcher blocks all signals, so one that was sent to it would still be pending.
static void deliver(void *target, const uint8_t *bytes, size_t length) {
  (void)bytes, (void)length;
  hall *h = target;
  sigset_t pending;
  sigpending(&pending);
  h->signals += !sigisemptyset(&pending);
  h->parcels++;
}

static void a_collection_leaves_sound_and_dispatcher_alone(void **unused) {
  (void)unused;
  static folder_source samples;
  folder_source_open(&samples, &(strings){0});
  static hall h;
  h.engine = engine_new(&(engine_settings){48000, 2, 2, &samples.base, true});
  thread_id thread;
  assert_int_equal(pthread_create(&thread, NULL, make_sound, &h), 0);
  field sound = {"s", FIELD_STRING, .bytes = "bd", .length = 2};
  for (int i = 0; i < 200; i++) {
    double time = (h.blocks + 20) * (BLOCK / 48000.0);
    engine_send(h.engine, &(message){.time = time,
                                     .part_time = time,
                                     .delta = 1,
                                     .cps = 1,
                                     .is_onset = true,
                                     .fields = &sound,
                                     .count = 1});
    dispatcher_post(0, deliver, &h, NULL, 0);
    heap_collect();
    pause_briefly();
  }
  GC_stop_world_external();
  int blocks = h.blocks;
  dispatcher_post(0, deliver, &h, NULL, 0);
  await(&h.parcels, 201);
  await(&h.blocks, blocks + 10);
  bool went_on = h.parcels == 201 && h.blocks >= blocks + 10;
  GC_start_world_external();
  h.is_over = true;
  pthread_join(thread, NULL);
  engine_free(h.engine);
  assert_true(went_on);
  assert_true(h.loud_blocks > 0);
  assert_int_equal(h.signals, 0);
}

// ---- The log ----

static void *chatter(void *data) {
  int speaker = (*(atomic_int *)data)++;
  for (int i = 0; i < LINES; i++)
    log_notice("%d %d", speaker, i);
  return NULL;
}

static void the_log_keeps_lines_whole_and_in_order(void **unused) {
  (void)unused;
  FILE *written = tmpfile();
  int usual = dup(STDERR_FILENO);
  assert_true(written && usual >= 0 && dup2(fileno(written), STDERR_FILENO) >= 0);
  log_detach();
  thread_id threads[THREADS];
  atomic_int speakers = 0;
  for (int i = 0; i < THREADS; i++)
    pthread_create(&threads[i], NULL, chatter, &speakers);
  for (int i = 0; i < THREADS; i++)
    pthread_join(threads[i], NULL);
  assert_true(log_flush(60) && dup2(usual, STDERR_FILENO) >= 0);
  rewind(written);
  int next[THREADS] = {0};
  char line[64];
  for (int i = 0; i < THREADS * LINES; i++) {
    assert_non_null(fgets(line, sizeof line, written));
    int speaker = line[strlen("tidalc: ")] - '0';
    assert_in_range(speaker, 0, THREADS - 1);
    assert_string_equal(line, string_format("tidalc: %d %d\n", speaker, next[speaker]++));
  }
}

int main(void) {
  heap_start();
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(changes_from_two_threads_lose_and_double_nothing),
      cmocka_unit_test(threads_that_meet_at_a_thunk_agree),
      cmocka_unit_test(a_collection_leaves_sound_and_dispatcher_alone),
      cmocka_unit_test(the_log_keeps_lines_whole_and_in_order),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
