// A note from start to end.
#include "runtime/synth/voice.h"

#define LONGEST 3600       // seconds
#define FADE_SHARE 0.19098 // of a note, the most that a fade takes
#define BUS_GLIDE 0.005    // seconds in which a knob covers most of the way to its bus's value
enum { SHORTEST = 8 };     // frames

bool voice_start(voice *v, const claim *sound, const parameters *k, double rate, int wait,
                 uint64_t seed) {
  double seconds = sound->recording
                       ? sampler_start(&v->sampler, sound->recording, k, rate)
                       : player_start(&v->player, sound->instrument, sound->tables, k, rate, seed);
  seconds = lesser(seconds, LONGEST);
  v->length = llround(seconds * rate);
  if (v->length < SHORTEST)
    return false;
  v->parameters = *k;
  v->sound = *sound;
  v->rate = rate;
  v->age = -wait;
  v->end = llround(lesser(seconds, effects_length(k)) * rate);
  v->fade_out = lesser(k->value[PARAMETER_FADE_TIME], FADE_SHARE * seconds) * rate;
  if (parameters_have(k, PARAMETER_FADE_IN_TIME))
    v->fade_in = lesser(k->value[PARAMETER_FADE_IN_TIME], FADE_SHARE * seconds) * rate;
  else
    v->fade_in = v->sound.recording && v->sampler.position > 0 ? v->fade_out : 0;
  v->stop = INT64_MAX;
  v->is_tuned = false;
  v->effects =
      (effects){.extras.pitch = sound->recording ? parameters_pitch(k, k->value[PARAMETER_NOTE])
                                                 : player_pitch(&v->player, k)};
  return true;
}

void voice_stop(voice *v, int wait, double seconds) {
  int64_t start = v->age + wait, fade = (int64_t)greater(seconds * v->rate, 1);
  if (start + fade >= v->end)
    return;
  // A quicker fade takes over from one under way at the level that it had reached.
  if (start > v->stop)
    start -= (start - v->stop) * fade / v->stop_fade;
  v->stop = start;
  v->stop_fade = fade;
  v->end = start > 0 ? start + fade : 0;
}

static double level_of(const parameters *k) {
  double gain = k->value[PARAMETER_GAIN] + k->value[PARAMETER_OVERGAIN];
  return k->value[PARAMETER_AMP] * gain * gain * gain * gain;
}

static void follow_buses(voice *v, const double buses[BUS_COUNT]) {
  double share = v->is_tuned ? lesser(BLOCK / (BUS_GLIDE * v->rate), 1) : 1;
  if (parameters_follow(&v->parameters, buses, share) || !v->is_tuned) {
    effects_tune(&v->effects, &v->parameters, v->rate);
    v->level = level_of(&v->parameters);
  }
  v->is_tuned = true;
}

static void apply_fades(const voice *v, stereo *frames, int count) {
  int64_t first = v->age, last = first + count;
  for (int64_t at = first; at < last && (double)at < v->fade_in; at++)
    frames[at - first] *= half_cosine((double)at / v->fade_in);
  for (int64_t at = last - 1; at >= first && (double)(v->length - at) < v->fade_out; at--)
    frames[at - first] *= half_cosine((double)(v->length - at) / v->fade_out);
  for (int64_t at = last - 1; at >= first && at > v->stop; at--)
    frames[at - first] *= half_cosine(1 - (double)(at - v->stop) / (double)v->stop_fade);
}

bool voice_run(voice *v, const double buses[BUS_COUNT], stereo mix[BLOCK]) {
  int wait = v->age < 0 ? (int)-v->age : 0;
  v->age += wait;
  if (v->end <= v->age)
    return false;
  int count = v->end - v->age < BLOCK - wait ? (int)(v->end - v->age) : BLOCK - wait;
  stereo frames[BLOCK];
  if (v->parameters.has_buses || !v->is_tuned)
    follow_buses(v, buses);
  if (v->sound.recording)
    sampler_run(&v->sampler, frames, count);
  else
    player_run(&v->player, &v->parameters, frames, count);
  effects_run(&v->effects, &v->memory, &v->parameters, v->rate, v->age, frames, count);
  apply_fades(v, frames, count);
  stereo level = both(v->level);
#pragma GCC unroll 4
  for (int i = 0; i < count; i++)
    mix[wait + i] += level * frames[i];
  v->age += count;
  return v->age < v->end;
}
