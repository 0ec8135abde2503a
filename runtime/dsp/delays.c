// Delay lines. A line is a ring whose length is a multiple of BLOCK. Its first frames are repeated
// after its end, so that a run of frames can be read with no test for wrapping around.
#include "runtime/dsp/delays.h"

#include "runtime/dsp/filters.h"

enum { REPEATED = 2 * BLOCK };

struct delay_line {
  int length, start; // `start` is where the current block goes
  _Alignas(16) float frames[];
};

static delay_line *next_line(units *u, double longest) {
  size_t wanted = u->trial ? ((size_t)clamp(longest, 0, 1 << 22) / BLOCK + 3) * BLOCK : 0;
  delay_line *line = unit_state(u, sizeof *line + (wanted + REPEATED) * sizeof(float));
  line->length = (int)((unit_size(line) - sizeof *line) / sizeof(float)) - REPEATED;
  line->start = u->age == 0 || line->start + BLOCK == line->length ? 0 : line->start + BLOCK;
  return line;
}

static inline int longest_delay(const delay_line *line) { return line->length - BLOCK - 2; }

// The frame that lies `delay` frames before the current block.
static inline const float *past(const delay_line *line, int delay) {
  int index = line->start - delay;
  return line->frames + (index < 0 ? index + line->length : index);
}

static inline void write_quad(delay_line *line, int frame, quad x) {
  int index = line->start + frame;
  memcpy(line->frames + index, &x, sizeof x);
  if (index < REPEATED)
    memcpy(line->frames + line->length + index, &x, sizeof x);
}

const delay_line *delay_write(units *u, double longest, block x) {
  delay_line *line = next_line(u, longest);
  memcpy(line->frames + line->start, &x, sizeof x);
  if (line->start < REPEATED)
    memcpy(line->frames + line->length + line->start, &x, sizeof x);
  return line;
}

block delay_read(const delay_line *line, double frames) {
  frames = clamp(frames, 0, longest_delay(line));
  const float *older = past(line, (int)frames + 1);
  float share = (float)(frames - (int)frames);
  block y;
  for (int i = 0; i < QUADS; i++) {
    quad near = quad_load(older + 4 * i + 1);
    quads_of(&y)[i] = near + share * (quad_load(older + 4 * i) - near);
  }
  return y;
}

block delay_read_cubic(const delay_line *line, double frames) {
  frames = clamp(frames, 1, longest_delay(line) - 1);
  const float *oldest = past(line, (int)frames + 2);
  block y;
  for (int i = 0; i < QUADS; i++, oldest += 4)
    quads_of(&y)[i] = quad_cubic((quad[]){quad_load(oldest + 3), quad_load(oldest + 2),
                                          quad_load(oldest + 1), quad_load(oldest)},
                                 quad_of((float)(frames - (int)frames)));
  return y;
}

block delay_read_varying(const delay_line *line, block frames) {
  block y = clipped(frames, 0, (float)longest_delay(line));
  int_quad positions = line->start - 1 + (int_quad){0, 1, 2, 3};
  FOR_EACH_QUAD(q, y) {
    int_quad whole = __builtin_convertvector(*q, int_quad), at = positions - whole;
    at += (at < 0) & line->length;
    const float *f = line->frames;
    quad older = {f[at[0]], f[at[1]], f[at[2]], f[at[3]]};
    quad near = {f[at[0] + 1], f[at[1] + 1], f[at[2] + 1], f[at[3] + 1]};
    *q = near + (*q - __builtin_convertvector(whole, quad)) * (older - near);
    positions += 4;
  }
  return y;
}

block comb(units *u, double longest, double frames, double gain, block x) {
  delay_line *line = next_line(u, longest);
  frames = clamp(frames, 4, longest_delay(line));
  const float *older = past(line, (int)frames + 1);
  float share = (float)(frames - (int)frames), kept = (float)gain;
  block y;
#pragma GCC unroll 16
  for (int i = 0; i < QUADS; i++) {
    quad near = quad_load(older + 4 * i + 1);
    quad heard = near + share * (quad_load(older + 4 * i) - near);
    write_quad(line, 4 * i, quads_of(&x)[i] + kept * heard);
    quads_of(&y)[i] = heard;
  }
  return y;
}

block allpass(units *u, int frames, double gain, block x) {
  delay_line *line = next_line(u, frames);
  const float *old = past(line, (int)clamp(frames, 4, longest_delay(line)));
  for (int i = 0; i < QUADS; i++) {
    quad heard = quad_load(old + 4 * i);
    quad written = quad_flush_tiny(quads_of(&x)[i] + (float)gain * heard);
    write_quad(line, 4 * i, written);
    quads_of(&x)[i] = heard - (float)gain * written;
  }
  return x;
}

// ---- The hall: four delay lines that feed one another through a Hadamard matrix ----

static bool is_prime(int n) {
  for (int factor = 2; factor * factor <= n; factor++)
    if (n % factor == 0)
      return false;
  return n > 1;
}

static int nearest_prime(int n) {
  for (int distance = 0;; distance++)
    if (is_prime(n + distance) || is_prime(n - distance))
      return is_prime(n + distance) ? n + distance : n - distance;
}

typedef struct {
  quad damped, losses, tap_gains;
  int lengths[4], taps[4], next;
  quad ring[];
} hall_network;

static void start_network(hall_network *n, double length, double frames_to_decay) {
  static const double lengths[] = {1, 0.81649, 0.7071, 0.63245}, taps[] = {0.41, 0.3, 0.155, 0};
  for (int i = 0; i < 4; i++) {
    n->lengths[i] = i == 0 ? nearest_prime((int)length) : (int)(length * lengths[i]);
    n->taps[i] = 5 + (int)(length * taps[i]);
    n->losses[i] = (float)-pow(0.001, n->lengths[i] / frames_to_decay);
    n->tap_gains[i] = (float)pow(0.001, n->taps[i] / frames_to_decay);
  }
}

static block run_network(units *u, double length, double seconds, block x) {
  enum { PRIME_ROOM = 128 };
  hall_network *n = unit_state(u, sizeof *n + ((size_t)length + PRIME_ROOM) * sizeof(quad));
  int size = (int)((unit_size(n) - sizeof *n) / sizeof(quad));
  if (u->age == 0)
    start_network(n, lesser(length, size - PRIME_ROOM), seconds * u->rate);
  const delay_line *input = delay_write(u, length + 5, x);
  const float *taps[4];
  for (int i = 0; i < 4; i++)
    taps[i] = past(input, n->taps[i]);
  for (int frame = 0; frame < BLOCK; frame++) {
    quad heard, early = n->tap_gains *
                        (quad){taps[0][frame], taps[1][frame], taps[2][frame], taps[3][frame]};
    for (int i = 0; i < 4; i++)
      heard[i] = n->ring[n->next - n->lengths[i] + (n->next < n->lengths[i] ? size : 0)][i];
    quad d = n->damped = quad_flush_tiny(0.5F * (n->damped + n->losses * heard));
    n->ring[n->next] = early + 0.5F * (d[0] * (quad){1, 1, -1, 1} + d[1] * (quad){1, -1, 1, 1} +
                                       d[2] * (quad){-1, -1, -1, 1} + d[3] * (quad){-1, 1, 1, 1});
    n->next = n->next + 1 == size ? 0 : n->next + 1;
    quad out = 0.5F * d + 0.7F * early;
    floats_of(&x)[frame] = out[0] - out[1] + out[2] - out[3];
  }
  return x;
}

static block diffused(units *u, double length, int size, double gain, block x) {
  return allpass(u, (int)lround(size * 0.63245 * length / 1341), -gain, x);
}

static block hall_side(units *u, double length, const int sizes[3], block x) {
  for (int i = 0; i < 3; i++)
    x = diffused(u, length, sizes[i], i == 0 ? 0.75 : 0.625, x);
  return x;
}

block_pair hall(units *u, double metres, double seconds, block x) {
  double length = greater(u->rate * clamp(metres, 0, 300) / 340, 8);
  block input = diffused(u, length, 210, 0.75, one_pole(u, 0.5, 0.5, 0, x));
  block sum = 0.7F * x + run_network(u, length, seconds, input);
  block left = hall_side(u, length, (const int[]){160, 599, 372}, sum);
  return (block_pair){x + left, x + hall_side(u, length, (const int[]){151, 565, 415}, sum)};
}
