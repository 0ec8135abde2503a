// A feedback delay network behind four all-pass filters. It dies away as fast as SuperDirt's reverb
// does at each size, but its lengths are fixed, so that a render is the same every time.
#include "runtime/synth/reverb.h"

#include <stdlib.h>
#include <string.h>

enum { DIFFUSERS = 4, LOOPS = 8, PAIRS = LOOPS / 2, LINES = DIFFUSERS + LOOPS };

// No two have a simple ratio, which would ring.
static const double lengths[LINES] = {0.00531, 0.00793, 0.01277, 0.01873, 0.03137, 0.03719,
                                      0.04337, 0.05113, 0.05981, 0.06871, 0.07949, 0.09161};

#define LOOP_SECONDS 0.225 // SuperDirt's feedback applies once in this time
#define DAMPING_HERTZ 5500
#define RUMBLE_HERTZ 70
#define DIFFUSION 0.62F

// None is shorter than a block, so a whole block can be read before any of it is written.
typedef struct {
  float *frames;
  int length, next;
} line;

struct reverb {
  double rate, size, send, damping, rumble;
  stereo feedback[PAIRS], damped[PAIRS];
  line lines[LINES];
  size_t total;
  float storage[];
};

static int line_length(int index, double rate) {
  return (int)greater(lengths[index] * rate, BLOCK) | 1;
}

reverb *reverb_new(double rate) {
  size_t total = 0;
  for (int i = 0; i < LINES; i++)
    total += (size_t)line_length(i, rate);
  reverb *r = malloc(sizeof *r + total * sizeof(float));
  if (!r)
    return NULL;
  *r = (reverb){rate, .size = -1, .damping = 1 - exp(-TAU * DAMPING_HERTZ / rate), .total = total};
  float *next = r->storage;
  for (int i = 0; i < LINES; next += r->lines[i++].length)
    r->lines[i] = (line){next, line_length(i, rate)};
  reverb_clear(r);
  return r;
}

void reverb_clear(reverb *r) {
  memset(r->storage, 0, r->total * sizeof(float));
  memset(r->damped, 0, sizeof r->damped);
  r->rumble = 0;
}

static void resize(reverb *r, double size) {
  double feedback = lesser(0.01 * pow(98, size) + 0.025, 0.98);
  r->size = size;
  for (int i = 0; i < LOOPS; i++) // the mixing multiplies by the root of their number
    r->feedback[i / 2][i % 2] = pow(feedback, lengths[DIFFUSERS + i] / LOOP_SECONDS) / sqrt(LOOPS);
  // These loops are shorter than SuperDirt's, so would gather more of a steady sound.
  double typical = pow(feedback, 0.055 / LOOP_SECONDS);
  r->send = 0.42 * sqrt((1 - typical * typical) / (1 - feedback * feedback));
}

static int before_end(const line *l) {
  return l->length - l->next < BLOCK ? l->length - l->next : BLOCK;
}

static void line_read(const line *l, float block[BLOCK]) {
  int first = before_end(l);
  memcpy(block, l->frames + l->next, first * sizeof *block);
  memcpy(block + first, l->frames, (BLOCK - first) * sizeof *block);
}

static void line_write(line *l, const float block[BLOCK]) {
  int first = before_end(l);
  memcpy(l->frames + l->next, block, first * sizeof *block);
  memcpy(l->frames, block + first, (BLOCK - first) * sizeof *block);
  l->next = (l->next + BLOCK) % l->length;
}

static void diffuse(reverb *r, const stereo input[BLOCK], float sent[BLOCK]) {
  double rumble = r->rumble, share = TAU * RUMBLE_HERTZ / r->rate;
  for (int i = 0; i < BLOCK; i++) {
    double x = (input[i][0] + input[i][1]) * r->send - rumble;
    rumble += share * x;
    // The offset is far too small to hear, and keeps the loops from denormal numbers.
    sent[i] = (float)(x + 1e-15);
  }
  r->rumble = settled(rumble);
  for (line *l = r->lines; l < r->lines + DIFFUSERS; l++) {
    float past[BLOCK];
    line_read(l, past);
    for (int i = 0; i < BLOCK; i++) {
      float inner = sent[i] + DIFFUSION * past[i];
      sent[i] = past[i] - DIFFUSION * inner;
      past[i] = inner;
    }
    line_write(l, past);
  }
}

static inline stereo sum_and_difference(stereo x) { return (stereo){x[0] + x[1], x[0] - x[1]}; }

void reverb_run(reverb *r, double size, const stereo input[BLOCK], stereo output[BLOCK]) {
  if (size != r->size)
    resize(r, size);
  float sent[BLOCK], loops[LOOPS][BLOCK];
  diffuse(r, input, sent);
  for (int i = 0; i < LOOPS; i++)
    line_read(&r->lines[DIFFUSERS + i], loops[i]);
  stereo damped[PAIRS], damping = both(r->damping);
  memcpy(damped, r->damped, sizeof damped);
  for (int i = 0; i < BLOCK; i++) {
    stereo x[PAIRS];
#pragma GCC unroll 4
    for (int pair = 0; pair < PAIRS; pair++) {
      stereo heard = {loops[2 * pair][i], loops[2 * pair + 1][i]};
      damped[pair] += damping * (heard - damped[pair]);
      x[pair] = sum_and_difference(damped[pair] * r->feedback[pair]);
    }
    output[i] = damped[0] - damped[1] + damped[2] - damped[3];
    // With the step above, a Hadamard matrix: every loop feeds all the others, and no energy is
    // lost.
    stereo a = x[0] + x[1], b = x[0] - x[1], c = x[2] + x[3], d = x[2] - x[3];
    stereo mixed[PAIRS] = {a + c, b + d, a - c, b - d};
#pragma GCC unroll 4
    for (int pair = 0; pair < PAIRS; pair++) {
      loops[2 * pair][i] = (float)mixed[pair][0] + sent[i];
      loops[2 * pair + 1][i] = (float)mixed[pair][1] + (pair % 3 ? sent[i] : -sent[i]);
    }
  }
  memcpy(r->damped, damped, sizeof damped);
  for (int i = 0; i < LOOPS; i++)
    line_write(&r->lines[DIFFUSERS + i], loops[i]);
}
