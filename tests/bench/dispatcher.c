// How late the dispatcher is, beside a bare clock_nanosleep loop at the same priority and in the
// same seconds: first idle, then while the evaluator's thread forces thunks and collects.
// Usage: dispatcher [SECONDS_EACH]. Fails if its 99th percentile is 0.5 ms above the loop's.
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "devices/common/dispatcher.h"
#include "platform/clock.h"
#include "platform/thread.h"
#include "runtime/value/heap.h"
#include "runtime/value/value.h"

static const double interval = 0.002, lead = 0.3, tolerance = 0.0005;

enum { LIVE_CELLS = 300000 };

typedef struct {
  double start, *lateness;
  int count;
  atomic_int done;
} series;

static double due(const series *s, int i) { return s->start + i * interval; }

static void note_lateness(void *target, const uint8_t *bytes, size_t length) {
  (void)bytes, (void)length;
  series *s = target;
  s->lateness[s->done] = clock_now() - due(s, s->done);
  s->done++;
}

static void *sleep_barely(void *data) {
  series *s = data;
  thread_raise_priority(PRIORITY_TIMING);
  for (int i = 0; i < s->count; i++) {
    clock_sleep_until(due(s, i));
    note_lateness(s, NULL, 0);
  }
  return NULL;
}

// Stands in for the scheduler: it posts ahead of time, and collections stop it.
static void *schedule(void *data) {
  series *s = data;
  for (int i = 0; i < s->count; i++) {
    clock_sleep_until(due(s, i) - lead);
    dispatcher_post(due(s, i), note_lateness, s, "\x90\x3c\x32", 3);
  }
  return NULL;
}

static value make_pair(const function *self, value *arguments) {
  (void)self;
  return pair_of(arguments[0], arguments[0]);
}

// Returns the number of full collections that it forced.
static int evaluate_until_done(const series *s) {
  static const function pair = {make_pair, 1};
  int rounds = 0;
  for (; s->done < s->count; rounds++) {
    value list = list_empty(), item;
    for (int i = 0; i < LIVE_CELLS; i++)
      list = list_prepend(apply_later(from_function(&pair), 1, (value[]){from_int(i)}), list);
    heap_collect();
    while (list_next(&list, &item))
      force(item);
  }
  return rounds;
}

static int compare(const void *left, const void *right) {
  double a = *(const double *)left, b = *(const double *)right;
  return (a > b) - (a < b);
}

// Returns the 99th percentile.
static double report(const char *load, const char *who, series *s) {
  qsort(s->lateness, s->count, sizeof *s->lateness, compare);
  double high = s->lateness[s->count * 99 / 100];
  printf("%-11s %-16s %8.3f %8.3f %8.3f\n", load, who, 1e3 * s->lateness[s->count / 2], 1e3 * high,
         1e3 * s->lateness[s->count - 1]);
  free(s->lateness);
  return high;
}

static bool measure(int count, bool is_busy) {
  double start = clock_now() + lead;
  series dispatched = {start, calloc(count, sizeof(double)), count};
  series bare = {start + interval / 2, calloc(count, sizeof(double)), count};
  thread_id scheduler, sleeper;
  if (!dispatched.lateness || !bare.lateness || !thread_start(&sleeper, sleep_barely, &bare) ||
      !thread_start_collected(&scheduler, schedule, &dispatched))
    abort();
  int collections = is_busy ? evaluate_until_done(&dispatched) : 0;
  thread_join_collected(scheduler);
  pthread_join(sleeper, NULL);
  dispatcher_forget(&dispatched);
  const char *load = is_busy ? "evaluating" : "idle";
  double loop = report(load, "clock_nanosleep", &bare);
  double own = report(load, "dispatcher", &dispatched);
  if (is_busy)
    printf("%d forced collections, %zu MiB live\n", collections, heap_live_bytes() >> 20);
  return own <= loop + tolerance;
}

int main(int argc, char **argv) {
  heap_start();
  double seconds = argc > 1 ? strtod(argv[1], NULL) : 10, load = 0;
  if (!(seconds >= 1 && seconds <= 3600))
    return fputs("usage: dispatcher [SECONDS_EACH], from 1 to 3600\n", stderr), 2;
  int count = (int)(seconds / interval);
  printf("%-28s %8s %8s %8s\n", "lateness in ms", "median", "99%", "worst");
  bool is_punctual = measure(count, false);
  is_punctual &= measure(count, true);
  getloadavg(&load, 1);
  printf("%d messages each; load average %.1f\n", count, load);
  return is_punctual ? 0 : 1;
}
