// Playing a recording, with cubic interpolation.
#include "runtime/synth/sampler.h"

double sampler_transposition(const parameters *k) {
  return greater(parameters_pitch(k, k->value[PARAMETER_NOTE]) / MIDDLE_C, 1e-9);
}

double sampler_speed(const sample *recording, const parameters *k) {
  double speed = k->value[PARAMETER_SPEED];
  if (k->unit == 'c')
    speed *= k->value[PARAMETER_CPS] * sample_seconds(recording) / sampler_transposition(k);
  return speed;
}

double sampler_start(sampler *s, const sample *recording, const parameters *k, double rate) {
  double begin = k->value[PARAMETER_BEGIN], end = k->value[PARAMETER_END];
  double share = fabs(end - begin), stretch = k->value[PARAMETER_TIMESCALE];
  double first = (end < begin ? -1 : 1) * sampler_speed(recording, k) * sampler_transposition(k);
  double last = first * (1 + k->value[PARAMETER_ACCELERATE]);
  // Standing still, it would give nothing but a constant offset.
  if (fabs(first) < 1e-6 || share * (double)recording->frames < 1e-3)
    return 0;
  double natural =
      k->unit == 's' ? share : sample_seconds(recording) * share * 2 / (fabs(first) + fabs(last));
  double asked = 0;
  double seconds =
      stretch * (parameters_length(k, &asked) ? lesser(natural, asked)
                                              : natural * fabs(k->value[PARAMETER_LOOP]));
  while (recording->coarser && greater(fabs(first), fabs(last)) * recording->rate > 2.2 * rate)
    recording = recording->coarser;
  double frames = (double)recording->frames * stretch, scale = recording->rate / rate;
  *s = (sampler){
      .recording = recording,
      .step = first * scale,
      .acceleration = BLOCK * (last - first) * scale / greater(seconds * rate, 1),
      .low = lesser(begin, end) * frames,
      .high = greater(begin, end) * frames,
      .stretch = parameters_have(k, PARAMETER_TIMESCALE) ? stretch : 0,
      .window = 0.05 * recording->rate * clamp(stretch, 0.1, 2) * k->value[PARAMETER_TIMESCALEWIN],
  };
  s->position = first > 0 ? s->low : greater(s->high - 1, s->low);
  return seconds;
}

// Where the frames of a block are read: a whole frame of the recording, and a share of the next.
typedef struct {
  const float *origin;
  int_quad frames[QUADS];
  block shares;
} read_positions;

// Inlined once for each number of channels.
static ALWAYS_INLINE void interpolate(read_positions *at, int channels, block *out) {
  const float *origin = at->origin - channels;
#pragma GCC unroll 2
  for (int i = 0; i < QUADS; i++) {
    const int32_t *frames = (const int32_t *)&at->frames[i];
    quad a[4], b[4], t = quads_of(&at->shares)[i];
#pragma GCC unroll 4
    for (int lane = 0; lane < 4; lane++) {
      a[lane] = quad_load(origin + (ptrdiff_t)frames[lane] * channels);
      b[lane] = channels == 2 ? quad_load(origin + (ptrdiff_t)frames[lane] * 2 + 4) : a[lane];
    }
    quad_transpose(a);
    if (channels == 1) {
      quads_of(out)[i] = quad_cubic(a, t);
    } else {
      quad_transpose(b);
      quads_of(out)[i] = quad_cubic((quad[]){a[0], a[2], b[0], b[2]}, t);
      quads_of(out + 1)[i] = quad_cubic((quad[]){a[1], a[3], b[1], b[3]}, t);
    }
  }
}

static void read_block(const sample *recording, read_positions *at, block *out) {
  if (recording->channels == 1)
    interpolate(at, 1, out);
  else
    interpolate(at, 2, out);
}

static void set_position(read_positions *at, int frame, double position) {
  ((int32_t *)at->frames)[frame] = (int32_t)position;
  floats_of(&at->shares)[frame] = (float)(position - (int32_t)position);
}

// The position of the next frame.
static double advance(sampler *s) {
  if (s->position < s->low || s->position >= s->high) {
    double width = s->high - s->low, within = fmod(s->position - s->low, width);
    s->position = s->low + (within < 0 ? within + width : within);
  }
  double now = s->position;
  s->position += s->step;
  return now;
}

// For a block that does not wrap around. Positions count from `base`, so that floats can hold them.
static void place_straight(sampler *s, double base, read_positions *at) {
  float start = (float)(s->position - base), step = (float)s->step;
  quad frames = {0, 1, 2, 3};
#pragma GCC unroll 16
  for (int i = 0; i < QUADS; i++, frames += 4) {
    quad position = start + frames * step;
    at->frames[i] = __builtin_convertvector(position, int_quad);
    quads_of(&at->shares)[i] = position - __builtin_convertvector(at->frames[i], quad);
  }
  at->origin += (ptrdiff_t)base * s->recording->channels;
  s->position += BLOCK * s->step;
}

// Two overlapping grains are read at the normal speed, and mixed by Gaussian windows.
static void run_stretched(sampler *s, const float *data, block *out) {
  read_positions grains[2] = {{data}, {data}};
  block newer_share, older[2];
  double hop = s->window / s->stretch, frames = (double)s->recording->frames;
  for (int i = 0; i < BLOCK; i++) {
    double position = advance(s), start = floor(position / hop) * hop, exponents[2];
    for (int grain = 0; grain < 2; grain++, start -= hop) {
      double offset = (position - start) / s->window - 0.5;
      exponents[grain] = -50 * offset * offset;
      set_position(&grains[grain], i, clamp(position + start * (1 / s->stretch - 1), 0, frames));
    }
    floats_of(&newer_share)[i] = 1 / (1 + expf((float)lesser(exponents[1] - exponents[0], 60)));
  }
  read_block(s->recording, &grains[0], out);
  read_block(s->recording, &grains[1], older);
  for (int side = 0; side < s->recording->channels; side++)
    out[side] = older[side] + newer_share * (out[side] - older[side]);
}

void sampler_run(sampler *s, block *channels) {
  const double max_reach =
      4096; // keeps the error of a float position under a thousandth of a frame
  read_positions at;
  at.origin = s->recording->storage + sample_start(s->recording);
  s->step += s->acceleration;
  if (s->stretch > 0) {
    run_stretched(s, at.origin, channels);
    return;
  }
  double reach = fabs(s->step) * BLOCK;
  double lowest = s->step >= 0 ? s->position : s->position - reach;
  if (reach < max_reach && lowest >= s->low && s->position + reach < s->high) {
    place_straight(s, (double)(int32_t)lowest, &at);
  } else {
    for (int i = 0; i < BLOCK; i++)
      set_position(&at, i, advance(s));
  }
  read_block(s->recording, &at, channels);
}
