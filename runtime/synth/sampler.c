// Playing a recording, with cubic interpolation.
#include "runtime/synth/sampler.h"

typedef float quad __attribute__((vector_size(16)));

static double transposition(const parameters *k) {
  return greater(parameters_pitch(k, k->value[PARAMETER_NOTE]) / MIDDLE_C, 1e-9);
}

double sampler_speed(const sample *recording, const parameters *k) {
  double speed = k->value[PARAMETER_SPEED];
  if (k->unit == 'c')
    speed *= k->value[PARAMETER_CPS] * sample_seconds(recording) / transposition(k);
  return speed;
}

double sampler_start(sampler *s, const sample *recording, const parameters *k, double rate) {
  double begin = k->value[PARAMETER_BEGIN], end = k->value[PARAMETER_END],
         share = fabs(end - begin);
  double first = sampler_speed(recording, k) * transposition(k);
  double last = first * (1 + k->value[PARAMETER_ACCELERATE]);
  // Standing still, it would give nothing but a constant offset.
  if (fabs(first) < 1e-6 || share * (double)recording->frames < 1e-3)
    return 0;
  double natural =
      k->unit == 's' ? share : sample_seconds(recording) * share * 2 / (fabs(first) + fabs(last));
  double asked;
  double seconds = parameters_length(k, &asked) ? lesser(natural, asked)
                                                : natural * fabs(k->value[PARAMETER_LOOP]);
  while (recording->coarser && greater(fabs(first), fabs(last)) * recording->rate > 2.2 * rate)
    recording = recording->coarser;
  double frames = (double)recording->frames, scale = recording->rate / rate;
  *s = (sampler){
      .recording = recording,
      .step = first * scale,
      .acceleration = (last - first) * scale / greater(seconds * rate, 1),
      .low = lesser(begin, end) * frames,
      .high = greater(begin, end) * frames,
  };
  s->position = first > 0 ? s->low : greater(s->high - 1, s->low);
  return seconds;
}

static inline quad load(const float *from) {
  quad four;
  memcpy(&four, from, sizeof four);
  return four;
}

// The Catmull-Rom weights of four frames in a row, for a point `t` of the way from the second to
// the third.
static inline quad weights(float t) {
  const quad cubes = {-0.5F, 1.5F, -1.5F, 0.5F}, squares = {1, -2.5F, 2, -0.5F};
  return ((cubes * t + squares) * t + (quad){-0.5F, 0, 0.5F, 0}) * t + (quad){0, 1, 0, 0};
}

static inline stereo read_at(const float *data, int channels, double position) {
  int64_t whole = (int64_t)position;
  quad w = weights((float)(position - (double)whole));
  const float *near = data + (whole - 1) * channels;
  if (channels == 1) {
    quad terms = load(near) * w;
    terms += (quad){terms[2], terms[3], terms[2], terms[3]};
    return both(terms[0] + terms[1]);
  }
  quad terms =
      load(near) * (quad){w[0], w[0], w[1], w[1]} + load(near + 4) * (quad){w[2], w[2], w[3], w[3]};
  terms += (quad){terms[2], terms[3], terms[2], terms[3]};
  return (stereo){terms[0], terms[1]};
}

static double wrapped(const sampler *s, double position) {
  double width = s->high - s->low, within = fmod(position - s->low, width);
  return s->low + (within < 0 ? within + width : within);
}

// Inlined once for each number of channels.
static inline __attribute__((always_inline)) void run(sampler *s, int channels, stereo *frames,
                                                      int count) {
  const float *data = s->recording->storage + sample_start(s->recording);
  double position = s->position, step = s->step, acceleration = s->acceleration;
  double reach = (fabs(step) + fabs(acceleration) * count) * count;
  if (position - reach >= s->low && position + reach < s->high) {
    for (int i = 0; i < count; i++, position += step, step += acceleration)
      frames[i] = read_at(data, channels, position);
  } else {
    for (int i = 0; i < count; i++, position += step, step += acceleration) {
      if (position < s->low || position >= s->high)
        position = wrapped(s, position);
      frames[i] = read_at(data, channels, position);
    }
  }
  s->position = position;
  s->step = step;
}

void sampler_run(sampler *s, stereo *frames, int count) {
  if (s->recording->channels == 1)
    run(s, 1, frames, count);
  else
    run(s, 2, frames, count);
}
