// An orbit's effects. One that has fallen silent sleeps, and costs nothing.
#include "runtime/synth/orbit.h"

#include <stdlib.h>

#define PANIC_FADE 0.01
#define REVERB_SPAN 0.25 // seconds within which all that a reverb holds comes out
#define ABSURD 1e9       // no sum of voices is this loud, unless a filter has been upset

void orbit_equip(orbit *o, const parameters *k, double rate) {
  if (!o->echo && (parameters_have(k, PARAMETER_DELAY) || parameters_have_bus(k, PARAMETER_DELAY)))
    o->echo = echo_new(rate);
  if (!o->reverb && (parameters_have(k, PARAMETER_ROOM) || parameters_have_bus(k, PARAMETER_ROOM)))
    o->reverb = reverb_new(rate);
}

void orbit_close(orbit *o) {
  free(o->echo);
  free(o->reverb);
}

void orbit_panic(orbit *o) {
  if (o->is_awake && o->fading == 0)
    o->fading = 1;
}

static void forget_tails(orbit *o) {
  if (o->echo)
    echo_clear(o->echo);
  if (o->reverb && o->reverb_awake > 0)
    reverb_clear(o->reverb);
  o->reverb_awake = 0;
  o->is_turning = false;
}

static orbit_settings settings_of(const parameters *k) {
  const double *value = k->value;
  double seconds =
      value[PARAMETER_DELAYTIME] / (value[PARAMETER_LOCK] >= 0.5 ? value[PARAMETER_CPS] : 1);
  return (orbit_settings){
      {value[PARAMETER_DELAY], seconds, value[PARAMETER_DELAYFEEDBACK]},
      value[PARAMETER_ROOM],
      1 - value[PARAMETER_DRY],
      {value[PARAMETER_LESLIE], value[PARAMETER_LRATE], value[PARAMETER_LSIZE]}};
}

static void discard_absurd(stereo frames[BLOCK]) {
  stereo power = both(0);
  for (int i = 0; i < BLOCK; i++)
    power += frames[i] * frames[i];
  if (!(power[0] + power[1] < ABSURD * ABSURD))
    memset(frames, 0, BLOCK * sizeof *frames);
}

static void turn_speaker(orbit *o, rotor_settings from, double rate) {
  bool was_turning = o->is_turning;
  o->is_turning = from.amount > 0 || o->settings.rotor.amount > 0;
  if (o->is_turning && !was_turning)
    rotor_clear(&o->rotor);
  if (o->is_turning)
    rotor_run(&o->rotor, from, o->settings.rotor, rate, o->mix);
}

static void add_reverb(orbit *o, const orbit_settings *from, double seconds, stereo frames[BLOCK]) {
  const orbit_settings *to = &o->settings;
  bool is_fed = o->has_input && (from->room != 0 || to->room != 0);
  if (!is_fed && o->reverb_awake <= 0)
    return;
  stereo sent[BLOCK], tail[BLOCK];
  memcpy(sent, o->mix, sizeof sent);
  apply_ramp(sent, BLOCK, from->room, to->room);
  reverb_run(o->reverb, o->parameters.value[PARAMETER_SIZE], sent, tail);
  bool is_ringing = is_fed || block_peak(tail) > INAUDIBLE;
  o->reverb_awake = is_ringing ? REVERB_SPAN : o->reverb_awake - seconds;
  apply_ramp(tail, BLOCK, from->wet, to->wet);
  for (int i = 0; i < BLOCK; i++)
    frames[i] += tail[i];
}

static void fade_tails(orbit *o, double seconds, stereo frames[BLOCK]) {
  double before = o->fading;
  o->fading = greater(before - seconds / PANIC_FADE, 0);
  for (int i = 0; i < BLOCK; i++)
    frames[i] = o->mix[i] + (frames[i] - o->mix[i]) * (before + (o->fading - before) * i / BLOCK);
  if (o->fading == 0)
    forget_tails(o);
}

bool orbit_run(orbit *o, const double buses[BUS_COUNT], double rate, stereo master[BLOCK]) {
  if (!o->has_input && !o->is_awake)
    return false;
  double seconds = BLOCK / rate;
  parameters_follow(&o->parameters, buses, 1);
  orbit_settings to = settings_of(&o->parameters), from = o->is_audible ? o->settings : to;
  o->settings = to;
  discard_absurd(o->mix);
  turn_speaker(o, from.rotor, rate);
  stereo frames[BLOCK];
  memcpy(frames, o->mix, sizeof frames);
  bool is_echoing = o->echo && echo_run(o->echo, from.echo, to.echo, frames);
  if (o->reverb)
    add_reverb(o, &from, seconds, frames);
  if (o->fading > 0)
    fade_tails(o, seconds, frames);
  limiter_run(&o->limiter, frames, rate);
  for (int i = 0; i < BLOCK; i++)
    master[i] += frames[i];
  o->is_audible = o->limiter.held_peak > INAUDIBLE;
  o->is_awake = o->has_input || o->is_audible || is_echoing || o->reverb_awake > 0 || o->fading > 0;
  if (!o->is_awake) {
    forget_tails(o);
    o->limiter = (limiter){0};
  }
  memset(o->mix, 0, sizeof o->mix);
  o->has_input = false;
  return true;
}
