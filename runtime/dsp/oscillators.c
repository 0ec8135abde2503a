// Oscillators and noise. A phase is a 32-bit integer, which wraps around by itself.
#include "runtime/dsp/oscillators.h"

#include "runtime/dsp/filters.h"

// The phases of a block, a quad at a time.
typedef struct {
  phase_quad now;
  uint32_t step; // for one frame
} phases;

static inline phases next_phases(units *u, double hertz, double start) {
  uint32_t *travelled = UNIT_STATE(u, uint32_t), step = phase_of(hertz / u->rate);
  uint32_t first = *travelled + phase_of(start);
  *travelled += BLOCK * step;
  return (phases){{first, first + step, first + 2 * step, first + 3 * step}, step};
}

static inline phase_quad advance(phases *p) {
  phase_quad now = p->now;
  p->now += 4 * p->step;
  return now;
}

// From -1 to 1; a phase of 0 gives 0.
static inline quad signed_phase(phase_quad phase) {
  return __builtin_convertvector((int_quad)phase, quad) * 0x1p-31F;
}

static inline quad triangle_at(phase_quad phase) {
  return 1 - 2 * quad_abs(signed_phase(phase - (1U << 30)));
}

block sine(units *u, double hertz, double start) {
  phases p = next_phases(u, hertz, start);
  block wave;
  FOR_EACH_QUAD(q, wave) { *q = quad_sine(advance(&p)); }
  return wave;
}

block triangle(units *u, double hertz, double start) {
  phases p = next_phases(u, hertz, start);
  block wave;
  FOR_EACH_QUAD(q, wave) { *q = triangle_at(advance(&p)); }
  return wave;
}

double middle_sine(units *u, double hertz, double start) {
  return slow_sine(u, hertz, start + hertz * (BLOCK - 1) / (2 * u->rate));
}

double slow_sine(units *u, double hertz, double start) {
  return quad_sine(next_phases(u, hertz, start).now)[0];
}

double slow_triangle(units *u, double hertz, double start) {
  return triangle_at(next_phases(u, hertz, start).now)[0];
}

block phasor(units *u, double hertz, double start) {
  phases p = next_phases(u, hertz, start);
  block wave;
  FOR_EACH_QUAD(q, wave) {
    *q = __builtin_convertvector((int_quad)(advance(&p) >> 8), quad) * 0x1p-24F;
  }
  return wave;
}

block modulated_phasor(units *u, block hertz) {
  uint32_t *phase = UNIT_STATE(u, uint32_t);
  block wave, steps = clipped(scaled(hertz, 1 / u->rate), -1000, 1000);
  for (int i = 0; i < BLOCK; i++) {
    floats_of(&wave)[i] = (float)(*phase >> 8) * 0x1p-24F;
    *phase += (uint32_t)(int64_t)(floats_of(&steps)[i] * 0x1p32F);
  }
  return wave;
}

// The difference between successive squares of a plain saw, which smooths its jump.
block saw(units *u, double hertz, double start) {
  phases p = next_phases(u, clamp(hertz, 0.5, u->rate / 2), start);
  float gain = 0x1p29F / (float)p.step;
  block wave;
  FOR_EACH_QUAD(q, wave) {
    phase_quad phase = advance(&p);
    quad now = signed_phase(phase), before = signed_phase(phase - p.step);
    *q = (now - before) * (now + before) * gain;
  }
  return wave;
}

block skewed_triangle(units *u, double hertz, double width, double start) {
  float *held = UNIT_STATE(u, float), *last = UNIT_STATE(u, float);
  float wanted = (float)clamp(width, 0.001, 0.999);
  block wave = phasor(u, hertz, start);
  for (int i = 0; i < BLOCK; i++) {
    float phase = floats_of(&wave)[i];
    if (phase < *last || *held == 0) // the width changes only between periods
      *held = wanted;
    *last = phase;
    floats_of(&wave)[i] = phase < *held ? 2 * phase / *held - 1 : 2 * (1 - phase) / (1 - *held) - 1;
  }
  return wave;
}

// ---- Band-limited waves ----

static uint32_t harmonics_below_half_rate(const units *u, double hertz) {
  return (uint32_t)clamp(u->rate / (2 * fabs(hertz)), 1, 1e5);
}

// The Dirichlet kernel, 1 + 2(cos x + ... + cos Nx): a band-limited impulse at phase 0.
static inline quad impulse_at(phase_quad phase, uint32_t count) {
  phase_quad half = (phase_quad)((int_quad)phase >> 1);
  quad below = quad_sine(half), peak = quad_of((float)(2 * count + 1));
  return quad_choose(below == 0, peak, quad_sine(half * (2 * count + 1)) / below);
}

static block integrated(units *u, block x) { return one_pole(u, 0.999, 1, 0, x); }

block pulse_edges(units *u, double hertz, bool is_running, block width) {
  phases p = next_phases(u, is_running ? hertz : 0, 0);
  uint32_t count = harmonics_below_half_rate(u, hertz);
  block wave = width;
  FOR_EACH_QUAD(q, wave) {
    phase_quad phase = advance(&p);
    *q = impulse_at(phase, count) - impulse_at(phase + quad_phase(*q), count);
  }
  return scaled(wave, 0.5 / count);
}

block pulse(units *u, double hertz, block width) {
  return integrated(u, pulse_edges(u, hertz, true, width));
}

static block impulse_train(units *u, double hertz, uint32_t count) {
  phases p = next_phases(u, hertz, 0);
  block wave;
  FOR_EACH_QUAD(q, wave) { *q = impulse_at(advance(&p), count) - 1; }
  return scaled(wave, 0.5 / count);
}

block band_limited_saw(units *u, double hertz) {
  block wave = impulse_train(u, hertz, harmonics_below_half_rate(u, hertz));
  if (u->age == 0)
    floats_of(&wave)[0] -= 0.46F;
  return integrated(u, wave);
}

block harmonics(units *u, double hertz, double count) {
  return impulse_train(u, hertz, (uint32_t)clamp(count, 1, harmonics_below_half_rate(u, hertz)));
}

block impulses(units *u, double hertz) {
  double *until_next = UNIT_STATE(u, double), step = clamp(hertz / u->rate, 0, 1);
  block wave;
  for (int i = 0; i < BLOCK; i++) {
    floats_of(&wave)[i] = (float)(*until_next <= 0);
    *until_next += floats_of(&wave)[i] - step;
  }
  return wave;
}

// ---- Noise ----

static uint32_t random_bits(units *u) {
  white_noise(&u->seed);
  return (uint32_t)(u->seed >> 32) | 1;
}

// Four xorshift generators side by side.
block noise_while(units *u, bool is_on) {
  phase_quad *state = UNIT_STATE(u, phase_quad);
  for (int i = 0; u->age == 0 && i < 4; i++)
    (*state)[i] = random_bits(u);
  if (!is_on)
    return block_of(0);
  phase_quad bits = *state;
  block wave;
  FOR_EACH_QUAD(q, wave) {
    bits ^= bits << 13;
    bits ^= bits >> 17;
    bits ^= bits << 5;
    *q = signed_phase(bits);
  }
  *state = bits;
  return wave;
}

block noise(units *u) { return noise_while(u, true); }

block held_noise(units *u, double hertz) {
  struct {
    float level;
    int frames_left;
  } *held = unit_state(u, sizeof *held);
  block wave;
  for (int i = 0; i < BLOCK; i++) {
    if (held->frames_left-- <= 1) {
      held->level = (float)white_noise(&u->seed);
      held->frames_left = (int)clamp(u->rate / fabs(hertz), 1, 1e9);
    }
    floats_of(&wave)[i] = held->level;
  }
  return wave;
}

block brown_noise(units *u) {
  float *level = UNIT_STATE(u, float);
  block wave = noise(u);
  for (int i = 0; i < BLOCK; i++) {
    float next = *level + floats_of(&wave)[i] / 8;
    floats_of(&wave)[i] = *level = next > 1 ? 2 - next : next < -1 ? -2 - next : next;
  }
  return wave;
}

// A quadratic B-spline through random points.
double drift(units *u, double hertz) {
  struct {
    double points[3], position;
  } *curve = unit_state(u, sizeof *curve);
  if (u->age == 0 || curve->position >= 1) {
    memmove(curve->points, curve->points + 1, 2 * sizeof(double));
    curve->points[2] = white_noise(&u->seed);
    curve->position = 0;
  }
  double x = curve->position, *p = curve->points;
  curve->position += hertz * BLOCK / u->rate;
  return ((1 - x) * (1 - x) * p[0] + (1 + 2 * x * (1 - x)) * p[1] + x * x * p[2]) / 2;
}

double fixed_random(units *u) {
  double *drawn = UNIT_STATE(u, double);
  if (u->age == 0)
    *drawn = random_share(&u->seed);
  return *drawn;
}

// ---- Decaying sines ----

void partials_add(partials *p, double hertz, double level, double decay, double start,
                  double rate) {
  double step = hertz / rate, radius = exp(-4 * decay / rate);
  uint32_t stride = phase_of(step);
  phase_quad phase = phase_of(start) + (phase_quad){0, stride, 2 * stride, 3 * stride};
  p->each[p->count++] = (struct partial){
      quad_sine(phase) * (float)level, quad_sine(phase - 4 * stride) * (float)(level / radius),
      quad_of((float)(2 * radius * cos(4 * TAU * step))), quad_of((float)(radius * radius))};
}

static inline quad next_frames(struct partial *p) {
  quad now = p->now;
  p->now = p->turn * now - p->loss * p->before;
  p->before = now;
  return now;
}

// The invariant of the recurrence is the square of the amplitude, times `scale`.
static void drop_faint(partials *p, float faintest) {
  for (int i = p->count - 1; i >= 0; i--) {
    const struct partial *each = &p->each[i];
    double now = each->now[0], before = each->before[0], turn = each->turn[0], loss = each->loss[0];
    double invariant = now * (now - turn * before) + loss * before * before;
    double scale = loss - turn * turn / 4;
    if (invariant <= faintest * faintest * scale && fabs(now) < faintest)
      p->each[i] = p->each[--p->count];
  }
}

block partials_run(partials *p, const units *u, float faintest) {
  // One recurrence would wait for its own results, so four run side by side.
  for (int i = p->count; i % 4 != 0; i++)
    p->each[i] = (struct partial){0};
  block sum = {0};
  for (struct partial *four = p->each; four < p->each + p->count; four += 4) {
    struct partial a = four[0], b = four[1], c = four[2], d = four[3];
    FOR_EACH_QUAD(q, sum) {
      *q += (next_frames(&a) + next_frames(&b)) + (next_frames(&c) + next_frames(&d));
    }
    four[0] = a, four[1] = b, four[2] = c, four[3] = d;
  }
  if (u->age % (16 * BLOCK) == 0)
    drop_faint(p, faintest);
  return sum;
}
