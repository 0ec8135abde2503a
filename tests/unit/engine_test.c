// The engine under strain: wild values, too many notes, a drifting card, and the audio thread's
// rules.
#include "tests/unit/unit.h"

#include <linux/filter.h>
#include <linux/seccomp.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "runtime/synth/builtin.h"
#include "runtime/synth/playback.h"
#include "tests/unit/sound_fixture.h"

static engine *engine_at(double rate) {
  engine_settings settings = fixture_settings();
  settings.rate = rate;
  return engine_new(&settings);
}

static const instrument *any_instrument(uint64_t *seed) {
  const instrument *all[64];
  size_t count = 0;
  for (const instrument *const *family = instrument_families; *family; family++)
    for (const instrument *each = *family; each->name; each++)
      all[count++] = each;
  return count ? all[random_bits(seed) % count] : NULL;
}

static void every_parameter_is_read(void **unused) {
  (void)unused;
  for (parameter which = 0; which < PARAMETER_COUNT; which++) {
    field one = {parameter_key(which), FIELD_FLOAT, 0.5};
    parameters k;
    parameters_read(&k, &(message){.count = 1, .fields = &one});
    assert_true(k.value[which] == 0.5);
    for (parameter other = 0; other < PARAMETER_COUNT; other++)
      assert_int_equal(parameters_have(&k, other), other == which);
  }
}

#define ANY(seed, array) (array)[random_between(seed, 0, sizeof(array) / sizeof *(array)-1)]

static void send_wild(engine *e, uint64_t *seed, double time) {
  static const char *const values[] = {"0",      "-1",  "1",      "0.5",  "0.9999", "2",
                                       "-0.3",   "17",  "1e-300", "1e-6", "24000",  "1e9",
                                       "-1e300", "inf", "-inf",   "nan",  "x"};
  static const char *const samples[] = {"bd", "arpy", "tone", "flat", "tick"};
  static const char *const words[] = {"", "", "unit c", "unit s", "vowel a", "vowel u"};
  const char *name = random_bits(seed) % 2 ? ANY(seed, samples) : any_instrument(seed)->name;
  char text[1024];
  int length = sprintf(text, "at %f s %s %s", time, name, ANY(seed, words));
  for (int64_t left = random_between(seed, 1, 12); left > 0; left--) {
    const char *key = parameter_key(random_bits(seed) % PARAMETER_COUNT);
    length += sprintf(text + length, " %s %s", key, ANY(seed, values));
    if (random_bits(seed) % 4 == 0)
      length += sprintf(text + length, " ^%s %s", key, ANY(seed, values));
  }
  written_event event;
  engine_send(e, event_read(&event, text));
}

// Returns the peak.
static double run_blocks(engine *e, double rate, double *time, int count) {
  double highest = 0;
  for (; count > 0; count--, *time += BLOCK / rate) {
    const block *out = engine_run(e, *time);
    for (int i = 0; i < BLOCK; i++)
      if (!(fabsf(out[0][i]) <= 1 && fabsf(out[1][i]) <= 1))
        fail_msg("the frame (%g, %g) at %f s", out[0][i], out[1][i], *time);
    highest = greater(highest, greater(block_peak(out[0]), block_peak(out[1])));
  }
  return highest;
}

static void send_at(engine *e, double time, const char *text) {
  written_event event;
  event_read(&event, text);
  event.message.time = time;
  engine_send(e, &event.message);
}

static void check_wild_values(double rate) {
  engine *e = engine_at(rate);
  uint64_t seed = (uint64_t)rate;
  double time = 0;
  int lag = engine_lag(rate) / BLOCK;
  for (int round = 0; round < 200; round++) {
    for (int i = 0; i < 12; i++) {
      send_wild(e, &seed, time + 0.0003 * i);
      run_blocks(e, rate, &time, 4);
    }
    engine_panic(e, time);
    run_blocks(e, rate, &time, lag + (int)(0.045 * rate / BLOCK));
    assert_near(run_blocks(e, rate, &time, 2), 0, INAUDIBLE);
  }
  run_blocks(e, rate, &time, 2000);
  send_at(e, time, "s flat leslie 0");
  run_blocks(e, rate, &time, lag + 10);
  assert_near(run_blocks(e, rate, &time, 2), CENTRED, 1e-3);
  engine_free(e);
}

static void no_value_breaks_the_sound(void **unused) {
  (void)unused;
  check_wild_values(44100);
  check_wild_values(48000);
  check_wild_values(96000);
}

static double energy_at(double rate, const char *name) {
  engine *e = engine_at(rate);
  char text[128];
  snprintf(text, sizeof text, "s %s note 0 sustain 0.5 room 0.2 cutoff 8000", name);
  send_at(e, 0, text);
  double energy = 0;
  for (int frame = 0; frame < 0.6 * rate; frame += BLOCK)
    energy += block_energy(engine_run(e, frame / rate)) / rate;
  engine_free(e);
  return energy;
}

static void levels_are_the_same_at_other_rates(void **unused) {
  (void)unused;
  static const char *const names[] = {"supersaw",  "superpiano",   "superzow",
                                      "supergong", "superhammond", "super808",
                                      "superfm",   "superchip",    "tone"};
  for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
    assert_near(energy_at(44100, names[i]) / energy_at(48000, names[i]), 1, 0.25);
    assert_near(energy_at(96000, names[i]) / energy_at(48000, names[i]), 1, 0.25);
  }
}

static void echoes_always_end(void **unused) {
  (void)unused;
  recording r = render("s bd delay 1 delaytime 0.01 delayfeedback 5");
  assert_in_range(r.count, RATE, 10 * RATE);
  r = render("s tone loop 1e9 room 1 size 1");
  assert_near(r.count, TAIL_SECONDS * RATE, BLOCK);
  assert_near(peak(r, TAIL_SECONDS - 0.001, TAIL_SECONDS), 0, 1e-3);
}

static void panic_fades_everything(void **unused) {
  (void)unused;
  recording r = render("s flat; s bd orbit 1 room 1 size 1 delay 1 delaytime 0.3 delayfeedback 0.9;"
                       "at 0.8 s sn; at 0.5 s superpanic; at 2 s tick orbit 1 delay 1 delaytime 2");
  assert_true(peak(r, 0.5, 0.504) > 0.1);
  assert_near(peak(r, 0.515, 2), 0, 0);
  assert_near(peak(r, 2.001, 4), 0, 1e-9);
  r = render("s flat; at 0.5 s superpanic");
  for (size_t i = 1; i < r.count + 1; i++)
    assert_near(at(r, i, LEFT), at(r, i - 1, LEFT), 0.002);
}

static void the_oldest_voice_gives_way(void **unused) {
  (void)unused;
  static char score[40 * MAX_VOICES];
  int length = sprintf(score, "s flat pan 0");
  for (int i = 1; i < MAX_VOICES; i++)
    length += sprintf(score + length, "; at 0.1 s flat pan 1 amp 0.001");
  recording r = render("%s; at 0.5 s flat pan 1 amp 0.001", score);
  assert_near(at(r, RATE / 2, LEFT), 0.4, 1e-6);
  assert_near(at(r, RATE * 0.504, LEFT), 0.2, 0.01);
  assert_near(at(r, RATE * 0.51, LEFT), 0, 1e-9);
  assert_near(at(r, RATE * 0.6, RIGHT), 0.001 * MAX_VOICES, 1e-6);
}

static void too_many_voices_end_those_of_the_slot_that_has_most(void **unused) {
  (void)unused;
  static char score[50 * 2 * MAX_VOICES];
  int length = sprintf(score, "slot 1 s flat pan 0");
  for (int i = 0; i < 2 * MAX_VOICES; i++)
    length += sprintf(score + length, "; at 0.1 slot 2 s flat pan 1 amp 0.001");
  recording r = render("%s", score);
  assert_near(at(r, RATE / 2, LEFT), 0.4, 1e-6);
  assert_near(at(r, RATE / 2, RIGHT), 0.001 * (MAX_VOICES - 1), 1e-5);
}

static void a_high_load_ends_voices_of_the_costliest_slot(void **unused) {
  (void)unused;
  engine *e = engine_at(RATE);
  send_at(e, 0, "slot 1 s flat loop 10 pan 0");
  for (int i = 0; i < 100; i++)
    send_at(e, 0, "slot 2 s flat loop 10 pan 1 amp 0.001 tremolorate 1 phaserrate 1 cutoff 9000");
  double time = 0;
  for (int i = 0; i < 200; i++) { // a load that is safe, and one stall
    run_blocks(e, RATE, &time, 1);
    engine_note_load(e, i == 100 ? 1 : 0.3 * BLOCK / RATE, (double)BLOCK / RATE);
  }
  assert_near(engine_run(e, time)[1][0], 0.1, 1e-4);
  for (int i = 0; i < 100; i++) {
    run_blocks(e, RATE, &time, 1);
    engine_note_load(e, (i < 70 ? 1.0 : 0.5) * BLOCK / RATE, (double)BLOCK / RATE);
  }
  const block *out = engine_run(e, time);
  assert_near(out[0][0], 0.4, 1e-6);
  assert_near(out[1][0], 0.05, 0.002);
  engine_free(e);
}

static void a_render_loses_no_note(void **unused) {
  (void)unused;
  enum { NOTES = 9600 };
  static char score[32 * NOTES];
  for (int i = 0, length = 0; i < NOTES; i++)
    length += sprintf(score + length, "at %.9f s tick;", 10.0 * i / RATE);
  recording r = render("%s", score);
  for (size_t i = 0; i < NOTES; i++)
    assert_near(at(r, 10 * i, LEFT), CENTRED, 1e-6);
}

// ---- Playing through a card ----

enum { PERIOD = 441 };

// A card whose clock is off by `drift`, whose calls come up to 4 ms late, and which stops for 0.3 s
// after 20 s. Returns by how much the worst tick misses its time.
static double worst_miss(double drift, double latency) {
  playback p = {engine_at(RATE), RATE, 2};
  double now = 1000, next = now + 0.2, worst = 0;
  uint64_t seed = 7;
  int sent = 0, heard = 0;
  for (int call = 0; call < 60 * RATE / PERIOD; call++) {
    for (written_event e; next < now + 0.02 + p.lookahead && next < 1059; next += 0.1, sent++) {
      event_read(&e, "s tick");
      e.message.time = next;
      engine_send(p.engine, &e.message);
    }
    float buffer[PERIOD][2];
    playback_fill(&p, now + 0.004 * pow(white_noise(&seed), 2), latency, *buffer, PERIOD);
    for (int i = 0; i < PERIOD; i++) {
      bool is_steady = now > 1003 && (now < 1019.9 || now > 1024);
      heard += buffer[i][0] != 0;
      if (buffer[i][0] != 0 && is_steady)
        worst = greater(worst, fabs(remainder(now + latency + (double)i / RATE, 0.1)));
    }
    now += PERIOD / (RATE * (1 + drift)) + (call == 20 * RATE / PERIOD ? 0.3 : 0);
  }
  assert_in_range(heard, sent - 5, sent);
  engine_free(p.engine);
  return worst;
}

static void notes_stay_on_the_timeline(void **unused) {
  (void)unused;
  const double tolerance = 0.0003; // against 4 ms of jitter, and drift that would add up to 12 ms
  assert_near(worst_miss(0, 0.02), 0, tolerance);
  assert_near(worst_miss(2e-4, 0.02), 0, tolerance);
  assert_near(worst_miss(-2e-4, 0.02), 0, tolerance);
  assert_near(worst_miss(0, 0.1), 0, tolerance); // a slow card has messages sent further ahead
}

static void a_late_start_of_the_card_is_corrected_before_playback_is_settled(void **unused) {
  (void)unused;
  const double latency = 0.04, delay = 0.015; // too little for a jump later on
  playback p = {engine_at(RATE), RATE, 2};
  for (int call = 0; call < RATE / PERIOD; call++) {
    bool was_settled = playback_is_settled(&p);
    double now = 1000 + (double)call * PERIOD / RATE + (call < 4 ? 0 : delay);
    float buffer[PERIOD][2];
    double due = playback_fill(&p, now, latency, *buffer, PERIOD);
    if (was_settled)
      assert_near(due, now + latency, 1e-6);
  }
  assert_true(playback_is_settled(&p));
  engine_free(p.engine);
}

// The linker sends the engine's calls here (--wrap).
static bool is_watching;
static int forbidden_calls;

#define WATCHED(type, name, parameters, ...)                                                       \
  type __real_##name parameters;                                                                   \
  type __wrap_##name parameters;                                                                   \
  type __wrap_##name parameters {                                                                  \
    forbidden_calls += is_watching;                                                                \
    return __real_##name(__VA_ARGS__);                                                             \
  }

WATCHED(void *, malloc, (size_t size), size)
WATCHED(void *, calloc, (size_t count, size_t size), count, size)
WATCHED(void *, aligned_alloc, (size_t alignment, size_t size), alignment, size)
WATCHED(void, free, (void *memory), memory)
WATCHED(int, pthread_mutex_lock, (pthread_mutex_t * lock), lock)
WATCHED(int, sem_post, (sem_t * semaphore), semaphore)

// From here on, any system call but exiting kills the process.
static bool forbid_system_calls(void) {
  struct sock_filter rules[] = {
      BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_exit_group, 0, 1),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL),
  };
  struct sock_fprog program = {sizeof rules / sizeof *rules, rules};
  return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
         prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) == 0;
}

static void the_callback_never_allocates_locks_or_calls_the_system(void **unused) {
  (void)unused;
  is_watching = true;
  playback p = {engine_at(RATE), RATE, 2};
  assert_true(forbidden_calls > 0); // the watch works
  is_watching = false;
  uint64_t seed = 2;
  for (int i = 0; i < 800; i++)
    send_wild(p.engine, &seed, 0.001 * i);
  engine_panic(p.engine, 0.9);
  pid_t child = fork();
  if (child == 0) {
    forbidden_calls = 0;
    is_watching = true;
    bool is_confined = forbid_system_calls(), is_heard = false;
    for (int call = 0; call < RATE / PERIOD; call++) {
      float buffer[2 * PERIOD];
      playback_fill(&p, (double)call * PERIOD / RATE, 0.01, buffer, PERIOD);
      is_heard |= buffer[0] != 0;
    }
    syscall(SYS_exit_group, !is_confined ? 1 : !is_heard ? 2 : forbidden_calls > 0 ? 3 : 0);
  }
  int status;
  assert_int_equal(waitpid(child, &status, 0), child);
  assert_int_equal(status, 0);
  engine_free(p.engine);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_parameter_is_read),
      cmocka_unit_test(no_value_breaks_the_sound),
      cmocka_unit_test(echoes_always_end),
      cmocka_unit_test(panic_fades_everything),
      cmocka_unit_test(the_oldest_voice_gives_way),
      cmocka_unit_test(too_many_voices_end_those_of_the_slot_that_has_most),
      cmocka_unit_test(a_high_load_ends_voices_of_the_costliest_slot),
      cmocka_unit_test(levels_are_the_same_at_other_rates),
      cmocka_unit_test(a_render_loses_no_note),
      cmocka_unit_test(notes_stay_on_the_timeline),
      cmocka_unit_test(a_late_start_of_the_card_is_corrected_before_playback_is_settled),
      cmocka_unit_test(the_callback_never_allocates_locks_or_calls_the_system),
  };
  return cmocka_run_group_tests(tests, fixture_open, fixture_close);
}
