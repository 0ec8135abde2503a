// The dispatcher: order, punctuality, several producers, forgetting, and a full queue.
#include "tests/unit/unit.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "devices/common/dispatcher.h"
#include "platform/clock.h"
#include "platform/thread.h"

enum { PRODUCERS = 4, EACH = 5000 };

typedef struct {
  double time;
  int producer, number;
} item;

typedef struct {
  item items[PRODUCERS * EACH];
  atomic_int count, early, producers;
} receiver;

static void receive(void *target, const uint8_t *bytes, size_t length) {
  (void)length;
  receiver *box = target;
  box->items[box->count] = *(const item *)bytes;
  box->early += clock_now() < box->items[box->count].time;
  box->count++;
}

static bool post(receiver *box, item sent) {
  return dispatcher_post(sent.time, receive, box, &sent, sizeof sent);
}

static void await(receiver *box, int count) {
  for (double limit = clock_now() + 30; box->count < count && clock_now() < limit;)
    clock_sleep_until(clock_now() + 0.002);
  assert_int_equal(box->count, count);
  assert_int_equal(box->early, 0);
}

static void hold_up(void *is_held, const uint8_t *bytes, size_t length) {
  (void)bytes, (void)length;
  for (*(atomic_bool *)is_held = true; *(atomic_bool *)is_held;)
    clock_sleep_until(clock_now() + 0.001);
}

static void delivers_by_time_and_then_by_posting(void **state) {
  (void)state;
  static receiver box;
  static atomic_bool is_held;
  dispatcher_post(0, hold_up, &is_held, NULL, 0);
  while (!is_held)
    clock_sleep_until(clock_now() + 0.001);
  uint64_t seed = 1;
  double start = clock_now();
  for (int i = 0; i < EACH; i++)
    assert_true(post(&box, (item){start + 0.001 * random_between(&seed, 0, 50), 0, i}));
  is_held = false;
  await(&box, EACH);
  for (int i = 1; i < EACH; i++) {
    item a = box.items[i - 1], b = box.items[i];
    assert_true(a.time < b.time || (a.time == b.time && a.number < b.number));
  }
}

static void *produce(void *target) {
  receiver *box = target;
  int producer = box->producers++;
  for (int i = 0; i < EACH; i++)
    post(box, (item){clock_now(), producer, i});
  return NULL;
}

static void several_producers_lose_nothing(void **state) {
  (void)state;
  static receiver box;
  thread_id threads[PRODUCERS];
  for (int i = 0; i < PRODUCERS; i++)
    pthread_create(&threads[i], NULL, produce, &box);
  for (int i = 0; i < PRODUCERS; i++)
    pthread_join(threads[i], NULL);
  await(&box, PRODUCERS * EACH);
  int next[PRODUCERS] = {0};
  for (int i = 0; i < PRODUCERS * EACH; i++)
    assert_int_equal(box.items[i].number, next[box.items[i].producer]++);
}

static void forgetting_spares_what_is_due_and_other_targets(void **state) {
  (void)state;
  static receiver gone, kept;
  for (int i = 0; i < 100; i++) {
    post(&gone, (item){i % 2 ? clock_now() : clock_now() + 1000});
    post(&kept, (item){clock_now() + 0.05});
  }
  dispatcher_forget(&gone);
  assert_int_equal(gone.count, 50);
  await(&kept, 100);
}

static void a_full_queue_refuses_and_recovers(void **state) {
  (void)state;
  static receiver box;
  int accepted = 0;
  while (post(&box, (item){INFINITY}))
    accepted++;
  assert_in_range(accepted, 100000, DISPATCHER_MAX_BYTES / sizeof(item));
  dispatcher_forget(&box);
  assert_true(post(&box, (item){clock_now()}));
  await(&box, 1);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(delivers_by_time_and_then_by_posting),
      cmocka_unit_test(several_producers_lose_nothing),
      cmocka_unit_test(forgetting_spares_what_is_due_and_other_targets),
      cmocka_unit_test(a_full_queue_refuses_and_recovers),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
