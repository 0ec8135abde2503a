// Hours of sixteen busy slots on a simulated clock, edited all the while. SOAK_HOURS says how many.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "runtime/value/heap.h"
#include "tests/unit/simulation.h"
#include "tests/unit/unit.h"

enum { SLOTS = 16, SAVED = 8, EDITS_A_DAY = 10000, MIN_EDITS = 1000, PARTS = 10 };

static const double cps = 0.575;

// None of these moves an onset, so that every slot keeps its own steady pulse through all edits.
static const char *const dressings[] = {
    "id",
    "every 3 rev",
    "sometimesBy 0.3 (# speed 2)",
    "(# gain (range 0.5 1 $ slow 7 sine))",
    "(|+ n (irand 8)) . (# n \"<0 [1 2] 3*4>\")",
    "(# nCountTo \"step\" 5)",
    "whenmod 8 6 (# crush (cF 4 \"knob\"))",
    "(# pan (segment 4 $ (\\k -> levels !! k) <$> irand 400))",
};

typedef struct {
  simulation *simulation;
  uint64_t seed;
  const char *blocks[SAVED];
  int64_t heard[SLOTS];
  double start, drift;
} soak;

static int beats_of(int slot) { return 4 + slot; }

static const char *new_block(soak *s, int slot) {
  int64_t last = sizeof dressings / sizeof *dressings - 1;
  return string_format("levels = map (/ %d) [0 ..] :: [Double]\nd%d $ %s $ %s $ s \"x*%d\"\n\n",
                       (int)random_between(&s->seed, 400, 800), slot + 1,
                       dressings[random_between(&s->seed, 0, last)],
                       dressings[random_between(&s->seed, 0, last)], beats_of(slot));
}

// The first slots are in a file, and the rest are typed.
static void edit(soak *s, int slot) {
  if (slot >= SAVED) {
    assert_true(simulation_type(s->simulation, new_block(s, slot)));
    return;
  }
  s->blocks[slot] = new_block(s, slot);
  buffer file = {0};
  for (int i = 0; i < SAVED; i++)
    buffer_add_string(&file, s->blocks[i] ? s->blocks[i] : "");
  assert_true(simulation_save(s->simulation, file.bytes));
}

static void play(soak *s, double seconds) {
  simulation *sim = s->simulation;
  simulation_play(sim, seconds);
  for (const note *each = sim->notes; each < sim->notes + sim->count; each++) {
    int slot = (int)strtol(each->slot, NULL, 10) - 1;
    double cycle = (double)s->heard[slot]++ / beats_of(slot);
    s->start = s->start > 0 ? s->start : each->time;
    s->drift = fmax(s->drift, fabs(each->time - s->start - cycle / cps));
    assert_true(fabs(each->cycle - cycle) < 1e-9);
    assert_true(each->time - each->sent_at >= 0.06);
  }
  sim->count = 0;
  assert_string_equal(sim->log, "");
}

static void every_onset_is_sent_once_and_memory_stays_flat(void **unused) {
  (void)unused;
  const char *wanted = getenv("SOAK_HOURS");
  double hours = wanted ? strtod(wanted, NULL) : 0.25;
  int edits = (int)fmax(hours / 24 * EDITS_A_DAY, MIN_EDITS);
  soak s = {simulation_open((sequencer_settings){.cps = cps}), 1};
  for (int slot = 0; slot < SLOTS; slot++)
    edit(&s, slot);
  size_t sizes[PARTS];
  for (int part = 0; part < PARTS; part++) {
    for (int i = 0; i < edits / PARTS; i++) {
      double gap = hours * 3600 / edits,
             before = gap * (double)random_between(&s.seed, 0, 999) / 1000;
      play(&s, before);
      edit(&s, (int)random_between(&s.seed, 0, SLOTS - 1));
      sequencer_set_number(s.simulation->sequencer, "knob", i);
      play(&s, gap - before);
    }
    heap_collect();
    sizes[part] = heap_live_bytes();
  }
  int64_t onsets = 0;
  for (int slot = 0; slot < SLOTS; slot++) {
    assert_true(fabs((double)s.heard[slot] - hours * 3600 * cps * beats_of(slot)) <= 1.5);
    onsets += s.heard[slot];
  }
  printf("# %g hours, %d edits, %ld onsets; drift %.1e s; live heap %zu KiB half-way, %zu KiB at "
         "the end\n",
         hours, edits, (long)onsets, s.drift, sizes[PARTS / 2 - 1] >> 10, sizes[PARTS - 1] >> 10);
  assert_true(s.drift < 1e-6);
  assert_true(sizes[PARTS - 1] < sizes[PARTS / 2 - 1] + (2 << 20));
}

int main(void) {
  heap_start();
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_onset_is_sent_once_and_memory_stays_flat)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
