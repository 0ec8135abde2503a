// Dying sine waves, each made by a recurrence of two terms.
#include "runtime/synth/kit/modes.h"

#define MIN_AMPLITUDE 1e-3 // a mode is dropped 60 dB below a full note

void modes_add(modes *m, stereo hertz, stereo level, stereo decay, stereo phase, double rate) {
  struct mode *added = &m->each[m->count++];
  for (int i = 0; i < 2; i++) {
    double angle = TAU * hertz[i] / rate, radius = exp(-1 / (decay[i] * rate));
    added->turn[i] = 2 * radius * cos(angle);
    added->loss[i] = radius * radius;
    added->now[i] = level[i] * sin(TAU * phase[i]);
    added->before[i] = level[i] * sin(TAU * phase[i] - angle) / radius;
  }
}

static inline stereo advance(struct mode *m) {
  stereo now = m->now;
  m->now = m->turn * now - m->loss * m->before;
  m->before = now;
  return now;
}

static void drop_silent(modes *m) {
  for (int i = m->count - 1; i >= 0; i--) {
    // The square of the amplitude, wherever the wave is in its period, is `energy` over `scale`.
    const struct mode *each = &m->each[i];
    stereo energy = each->now * (each->now - each->turn * each->before) +
                    each->loss * each->before * each->before;
    stereo scale = each->loss - each->turn * each->turn / 4;
    stereo excess = energy - MIN_AMPLITUDE * MIN_AMPLITUDE * scale;
    if (excess[0] <= 0 && excess[1] <= 0)
      m->each[i] = m->each[--m->count];
  }
}

void modes_run(modes *m, stereo *frames, int count) {
  // Each step of a recurrence needs the previous one, so four recurrences run side by side.
  for (int i = m->count; i % 4 != 0; i++)
    m->each[i] = (struct mode){0};
  for (struct mode *four = m->each; four < m->each + m->count; four += 4) {
    struct mode a = four[0], b = four[1], c = four[2], d = four[3];
#pragma GCC unroll 2
    for (int i = 0; i < count; i++) {
      stereo sum = (advance(&a) + advance(&b)) + (advance(&c) + advance(&d));
      frames[i] += sum + (stereo){sum[1], sum[0]};
    }
    four[0] = a, four[1] = b, four[2] = c, four[3] = d;
  }
  drop_silent(m);
}

void modes_strike(modes *m, const timbre *t, double pitch, double ceiling, double rate) {
  double ratios[MAX_MODES], levels[MAX_MODES], power = 0;
  int count = 0;
  for (; count < MAX_MODES && (!t->ratios || t->ratios[count] > 0); count++) {
    double k = count + 1;
    ratios[count] = t->ratios ? t->ratios[count] : k * sqrt(1 + t->stiffness * (k * k - 1));
    double over = ratios[count] / t->brightness;
    levels[count] =
        (t->ratios ? 1 : sin(M_PI * k * t->place)) / pow(k, t->slope) / (1 + over * over);
    power += levels[count] * levels[count] / 2;
  }
  stereo shares = (stereo){1 - t->aftersound, t->aftersound} / sqrt(power);
  stereo tuning = pitch * (stereo){1, semitones(t->cents / 100)};
  stereo decay = t->decay * clamp(sqrt(MIDDLE_C / pitch), 0.2, 3) * (stereo){1, 3};
  m->count = 0;
  for (int i = 0; i < count && ratios[i] * tuning[1] < ceiling; i++)
    if (fabs(levels[i]) > MIN_AMPLITUDE)
      // Partials that all started in step would add up to a spike.
      modes_add(m, tuning * ratios[i], shares * levels[i],
                decay / (1 + t->damping * (ratios[i] - 1)), both(0.09 * i * i), rate);
}
