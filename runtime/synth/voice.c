// A note from start to end.
//
// In SuperDirt the pan comes before the effects, which treat each channel alone. A mono source can
// still go through them only once, if the pan can wait until afterwards or is in the centre.
#include "runtime/synth/voice.h"

#include <stdio.h>
#include <stdlib.h>

#include "runtime/synth/orbit.h"

static const double max_seconds = 3600;
static const double max_fade_share = 0.19098;  // of a note
static const double bus_glide_seconds = 0.005; // in which a control covers most of a change
static const float max_energy = 1e15F;         // of a block; more means that a filter has blown up
enum { MIN_FRAMES = 8 };

static double fade_seconds(const parameters *k, parameter which, double length) {
  return lesser(k->value[which], max_fade_share * length);
}

static void run_effects_once(void *data) {
  voice *v = data;
  effects_run(&v->effects[v->channels], &v->effect_settings, block_of(0));
}

static bool prepare(voice *v, const message *m, const instrument *played, uint64_t seed) {
  double rate = v->settings->rate, seconds = lesser(note_length(&v->parameters), max_seconds);
  if (played && seconds > 0) {
    double fade = fade_seconds(&v->parameters, PARAMETER_FADE_TIME, seconds);
    v->note = (note){{rate, seed},
                     played,
                     &v->parameters,
                     .length = greater(seconds - fade, 1e-6),
                     .full_length = seconds};
    if (!note_prepare(&v->note, m))
      return false;
  }
  v->effects_kind = effects_kind_of(&v->parameters);
  v->effect_settings = (effect_settings){&v->parameters, v->settings->plan, 1, MIDDLE_C};
  for (; v->effects_kind != EFFECTS_NONE && v->channels < 2; v->channels++) {
    white_noise(&seed);
    v->effects[v->channels] = (units){rate, ~seed};
    if (!units_prepare(&v->effects[v->channels], run_effects_once, v))
      return false;
  }
  v->bytes = sizeof *v + units_bytes(&v->note.units) + 2 * units_bytes(&v->effects[0]);
  return true;
}

voice *voice_new(const voice_settings *settings, const message *m, const instrument *played,
                 uint64_t seed) {
  voice *v = aligned_alloc(_Alignof(voice), sizeof *v);
  if (!v)
    return NULL;
  *v = (voice){.settings = settings, .stop = INT64_MAX};
  parameters_read(&v->parameters, m);
  v->orbit = orbit_number(&v->parameters);
  snprintf(v->slot, sizeof v->slot, "%s", m->slot ? m->slot : "once");
  if (prepare(v, m, played, seed))
    return v;
  voice_free(v);
  return NULL;
}

void voice_free(voice *v) {
  sound_release(&v->sound);
  note_free(&v->note);
  units_free(&v->effects[0]);
  units_free(&v->effects[1]);
  free(v);
}

// ---- Pan and gain ----

// From 0 for the left to 1 for the right. Values outside that range are reflected into it.
static double stereo_position(const parameters *k) {
  return fabs(remainder(k->value[PARAMETER_PAN] + k->value[PARAMETER_CHANNEL] / 2, 2));
}

// Counted in speakers. With `channel` alone, the pan does not move the sound from that speaker.
static double ring_position(const parameters *k, int speakers) {
  bool has_pan = parameters_have(k, PARAMETER_PAN) || !parameters_have(k, PARAMETER_CHANNEL);
  double position = has_pan * k->value[PARAMETER_PAN] * speakers + k->value[PARAMETER_CHANNEL];
  return position - speakers * floor(position / speakers);
}

// A stereo source in a ring is mixed down to one channel.
static int count_channels(const voice *v) {
  const parameters *k = &v->parameters;
  if (v->settings->speakers != 2)
    return 1;
  bool is_centred = stereo_position(k) == 0.5 && !k->has_buses &&
                    (v->sound.recording || v->note.balance[0] == v->note.balance[1]);
  bool differ =
      v->effects_kind == EFFECTS_RANDOM || (v->effects_kind == EFFECTS_NONLINEAR && !is_centred);
  return differ ? 2 : v->source_channels;
}

static void set_gains(voice *v) {
  const parameters *k = &v->parameters;
  int speakers = v->settings->speakers;
  double position = speakers == 2 ? stereo_position(k) : ring_position(k, speakers);
  double first = speakers == 2 ? 0 : floor(position), angle = M_PI_2 * (position - first);
  double gain = k->value[PARAMETER_GAIN] + k->value[PARAMETER_OVERGAIN];
  double level = k->value[PARAMETER_AMP] * gain * gain * gain * gain;
  for (int side = 0; side < 2; side++) {
    double pan = speakers == 1 ? side == 0 : sin(side ? angle : M_PI_2 - angle);
    pan *= v->sound.recording || speakers != 2 ? 1 : v->note.balance[side];
    // In a ring, the effects get the level of a sound in the centre of a stereo pair.
    double before = v->effects_kind <= EFFECTS_LINEAR ? 1 : speakers == 2 ? pan : M_SQRT1_2;
    v->gains_before[side] = (float)before;
    v->gains[side] =
        (float)(v->effects_kind > EFFECTS_LINEAR && speakers == 2 ? level : level * pan / before);
    v->speakers[side] = ((int)first + side) % speakers;
  }
  v->has_gains = true;
}

// ---- Starting and stopping ----

bool voice_start(voice *v, int wait) {
  // Such a recording has its length already, and cutting it there would lose its release.
  if (v->sound.is_whole_note && !parameters_have_adsr(&v->parameters))
    v->parameters.given[PARAMETER_SUSTAIN] = v->parameters.given[PARAMETER_LEGATO] = false;
  const parameters *k = &v->parameters;
  const sample *recording = v->sound.recording;
  double rate = v->settings->rate;
  double seconds = recording ? lesser(sampler_start(&v->sampler, recording, k, rate), max_seconds)
                             : v->note.full_length;
  v->length = llround(seconds * rate);
  if (v->length < MIN_FRAMES)
    return false;
  v->note.tables = v->sound.tables;
  v->wait = wait;
  v->age = -wait;
  v->end = llround(lesser(seconds, effects_length(k)) * rate);
  v->fade_out = fade_seconds(k, PARAMETER_FADE_TIME, seconds) * rate;
  if (parameters_have(k, PARAMETER_FADE_IN_TIME))
    v->fade_in = fade_seconds(k, PARAMETER_FADE_IN_TIME, seconds) * rate;
  else
    v->fade_in = recording && v->sampler.position > 0 ? v->fade_out : 0;
  v->effect_settings.length = seconds - (v->fade_in + v->fade_out) / rate;
  v->effect_settings.pitch =
      recording ? parameters_pitch(k, k->value[PARAMETER_NOTE]) : v->note.hertz;
  v->source_channels = recording ? recording->channels : 1 + v->note.instrument->is_stereo;
  v->channels = count_channels(v);
  v->work = 2 + (recording ? 0 : units_work(&v->note.units)) +
            (size_t)v->channels * units_work(&v->effects[0]);
  return true;
}

void voice_stop(voice *v, int wait, double seconds) {
  int64_t start = v->age + wait, fade = (int64_t)greater(seconds * v->settings->rate, 1);
  v->is_stopping = true;
  if (start + fade >= v->end)
    return;
  // A quicker fade takes over from one under way at the level that it had reached.
  if (start > v->stop)
    start -= (start - v->stop) * fade / v->stop_fade;
  v->stop = start;
  v->stop_fade = fade;
  v->end = start > 0 ? start + fade : 0;
}

// ---- Running ----

static void follow_buses(voice *v, const double buses[BUS_COUNT]) {
  double share = v->has_gains ? lesser(BLOCK / (bus_glide_seconds * v->settings->rate), 1) : 1;
  if (parameters_follow(&v->parameters, buses, share) || !v->has_gains)
    set_gains(v);
}

static void make_block(voice *v) {
  block source[2];
  if (v->sound.recording) {
    sampler_run(&v->sampler, source);
  } else {
    source[0] = note_run(&v->note);
    if (v->source_channels == 2)
      source[1] = v->note.right;
  }
  if (v->source_channels > v->channels)
    source[0] = 0.5F * (source[0] + source[1]);
  for (int side = 0; side < v->channels; side++) {
    const block *x = &source[side < v->source_channels ? side : 0];
    v->latest[side][0] = v->latest[side][1];
    if (v->effects_kind == EFFECTS_NONE)
      v->latest[side][1] = *x;
    else
      v->latest[side][1] =
          effects_run(&v->effects[side], &v->effect_settings, scaled(*x, v->gains_before[side]));
  }
}

// Multiplies by half a cosine that rises from the frame `silent` over `length` frames, or falls
// towards that frame if the length is negative.
static void apply_fade(const voice *v, double silent, double length, block *gain) {
  double from = ((double)v->age - silent) / length, to = from + BLOCK / length;
  if (lesser(from, to) < 1)
    *gain *= 0.5F + 0.5F * sine_of_turns(0.5F * clipped(ramp(from, to), 0, 1) - 0.25F);
}

// False if no fade touches this block.
static bool find_fades(const voice *v, block *gain) {
  double now = (double)v->age, next = now + BLOCK;
  if (now >= v->fade_in && next <= (double)v->length - v->fade_out && v->age + BLOCK <= v->stop &&
      v->age + BLOCK <= v->end)
    return false;
  *gain =
      where_greater(block_of((double)(v->end - v->age)), ramp(0, BLOCK), block_of(1), block_of(0));
  if (v->fade_in > 0)
    apply_fade(v, 0, v->fade_in, gain);
  if (v->fade_out > 0)
    apply_fade(v, (double)v->length, -v->fade_out, gain);
  if (v->stop != INT64_MAX)
    apply_fade(v, (double)(v->stop + v->stop_fade), (double)-v->stop_fade, gain);
  return true;
}

static inline void mix_into(block *speaker, const float *frames, float gain) {
  FOR_EACH_QUAD(q, *speaker) {
    *q += gain * quad_load(frames);
    frames += 4;
  }
}

bool voice_run(voice *v, const double buses[BUS_COUNT], block *mix) {
  if (v->end <= (v->age > 0 ? v->age : 0))
    return false;
  if (v->parameters.has_buses || !v->has_gains)
    follow_buses(v, buses);
  make_block(v);
  for (int side = 0; side < v->channels; side++)
    if (!(block_energy(&v->latest[side][1]) < max_energy))
      return false;
  block fades, faded;
  bool has_fades = find_fades(v, &fades);
  for (int side = 0; side < 2; side++) {
    const float *frames = floats_of(v->latest[side < v->channels ? side : 0]) + BLOCK - v->wait;
    if (has_fades) {
      memcpy(&faded, frames, sizeof faded);
      faded *= fades;
    }
    mix_into(&mix[v->speakers[side]], has_fades ? floats_of(&faded) : frames, v->gains[side]);
  }
  v->age += BLOCK;
  return v->age < v->end;
}
