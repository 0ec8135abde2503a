// An orbit's effects. The delay and the reverb are fed side by side, and the rotating speaker turns
// only the dry sound. An orbit that has fallen silent sleeps, and costs nothing.
#include "runtime/synth/orbit.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "runtime/dsp/filters.h"
#include "runtime/synth/effects/delay.h"
#include "runtime/synth/effects/rooms.h"

static const double panic_fade_seconds = 0.01;
static const double reverb_span_seconds = 0.5; // within which all that a reverb holds comes out

typedef struct {
  echo_settings echo;
  double room, wet, size;
  rotary_settings rotary;
} orbit_settings;

typedef enum { PART_LIMITER, PART_DELAY, PART_REVERB, PART_ROTARY, PART_COUNT } part;

typedef struct {
  echo_line *echo;
  units graphs[PART_COUNT];
} orbit_channel;

struct orbit {
  int speakers;
  double rate;
  atomic_bool has_part[PART_COUNT]; // set once every channel has it
  block *input, *output;
  bool has_input; // in this block

  parameters parameters; // of the latest note
  bool was_ever_given[PARAMETER_COUNT];
  orbit_settings settings;
  bool is_awake, is_turning;
  bool is_audible;     // in the last block
  int frames_to_drain; // until the limiter holds nothing audible
  double reverb_awake; // seconds for which the reverb runs on in silence
  double fading;       // after a panic, the level of the tails, on their way to 0; otherwise 0
  orbit_channel channels[];
};

// ---- Making the parts ----

typedef struct {
  units *u;
  part which;
  int channel;
} trial;

static block run_limiter(units *u, block x) {
  x = limited(u, CEILING, x);
  units_advance(u);
  return x;
}

static void run_trial(void *data) {
  const trial *t = data;
  if (t->which == PART_LIMITER)
    run_limiter(t->u, block_of(0));
  else if (t->which == PART_REVERB)
    reverb_run(t->u, t->channel, 0, block_of(0));
  else
    rotary_speaker_run(t->u, (rotary_settings){0}, (rotary_settings){0}, block_of(0));
}

static bool make_channel_part(orbit *o, int channel, part which) {
  orbit_channel *c = &o->channels[channel];
  if (which == PART_DELAY)
    return c->echo || (c->echo = echo_new(o->rate));
  units *u = &c->graphs[which];
  u->rate = o->rate;
  return u->first || units_prepare(u, run_trial, &(trial){u, which, channel});
}

static void make_part(orbit *o, part which) {
  bool is_made = true;
  for (int i = 0; !o->has_part[which] && i < o->speakers; i++)
    is_made &= make_channel_part(o, i, which);
  o->has_part[which] = is_made;
}

static bool gives_rotary(const bool *given) {
  return given[PARAMETER_LESLIE] || given[PARAMETER_LRATE] || given[PARAMETER_LSIZE];
}

void orbit_prepare(orbit *o, const parameters *k) {
  if (parameters_have(k, PARAMETER_DELAY))
    make_part(o, PART_DELAY);
  if (parameters_have(k, PARAMETER_ROOM))
    make_part(o, PART_REVERB);
  if (gives_rotary(k->given))
    make_part(o, PART_ROTARY);
}

orbit *orbit_new(int speakers, double rate) {
  orbit *o = calloc(1, sizeof *o + (size_t)speakers * sizeof(orbit_channel));
  if (!o)
    return NULL;
  o->speakers = speakers;
  o->rate = rate;
  o->input = blocks_new(2 * (size_t)speakers);
  make_part(o, PART_LIMITER);
  if (!o->input || !o->has_part[PART_LIMITER]) {
    orbit_free(o);
    return NULL;
  }
  o->output = o->input + speakers;
  return o;
}

void orbit_free(orbit *o) {
  for (int i = 0; i < o->speakers; i++) {
    free(o->channels[i].echo);
    for (part which = 0; which < PART_COUNT; which++)
      units_free(&o->channels[i].graphs[which]);
  }
  free(o->input);
  free(o);
}

// ---- Settings ----

void orbit_set(orbit *o, const parameters *k) {
  o->parameters = *k;
  for (parameter which = 0; which < PARAMETER_COUNT; which++)
    o->was_ever_given[which] |= k->given[which];
}

// As in SuperDirt, a default holds only until the control is first given. Then its absence means 0.
static double setting_or(const orbit *o, parameter which, double usual) {
  return o->was_ever_given[which] ? o->parameters.value[which] : usual;
}

static orbit_settings settings_of(const orbit *o) {
  const double *value = o->parameters.value;
  double unit = value[PARAMETER_LOCK] >= 0.5 ? 1 / value[PARAMETER_CPS] : 1;
  return (orbit_settings){
      {value[PARAMETER_DELAY], value[PARAMETER_DELAYTIME] * unit, value[PARAMETER_DELAYFEEDBACK]},
      value[PARAMETER_ROOM],
      1 - value[PARAMETER_DRY],
      setting_or(o, PARAMETER_SIZE, 0.1),
      {setting_or(o, PARAMETER_LESLIE, gives_rotary(o->was_ever_given) ? 0.5 : 0),
       setting_or(o, PARAMETER_LRATE, 6.7), setting_or(o, PARAMETER_LSIZE, 0.3)}};
}

// ---- Running ----

block *orbit_input(orbit *o) {
  o->has_input = true;
  return o->input;
}

void orbit_panic(orbit *o) {
  if (o->is_awake && o->fading == 0)
    o->fading = 1;
}

static void reset_part(orbit *o, part which) {
  for (int i = 0; o->has_part[which] && i < o->speakers; i++)
    if (which == PART_DELAY)
      echo_clear(o->channels[i].echo);
    else if (o->channels[i].graphs[which].age > 0)
      units_reset(&o->channels[i].graphs[which]);
}

static void forget_tails(orbit *o) {
  reset_part(o, PART_DELAY);
  reset_part(o, PART_REVERB);
  o->reverb_awake = 0;
}

// True if there is more to come.
static bool add_echoes(orbit *o, const orbit_settings *from) {
  bool has_more = false;
  for (int i = 0; o->has_part[PART_DELAY] && i < o->speakers; i++)
    has_more |=
        echo_run(o->channels[i].echo, from->echo, o->settings.echo, o->input[i], &o->output[i]);
  return has_more;
}

static void add_reverb(orbit *o, const orbit_settings *from) {
  const orbit_settings *to = &o->settings;
  bool is_ringing = o->has_input && (from->room != 0 || to->room != 0);
  if (!o->has_part[PART_REVERB] || (!is_ringing && o->reverb_awake <= 0))
    return;
  block sent = {0};
  for (int i = 0; i < o->speakers; i++)
    sent += o->input[i];
  // The reverb is as loud in all as with two speakers.
  sent *= scaled(ramp(from->room, to->room), sqrt(2.0 / o->speakers));
  for (int i = 0; i < o->speakers; i++) {
    block tail = reverb_run(&o->channels[i].graphs[PART_REVERB], i, to->size, sent);
    is_ringing |= block_peak(tail) > INAUDIBLE;
    o->output[i] += tail * ramp(from->wet, to->wet);
  }
  o->reverb_awake = is_ringing ? reverb_span_seconds : o->reverb_awake - BLOCK / o->rate;
}

static void fade_tails(orbit *o) {
  double before = o->fading;
  o->fading = greater(before - BLOCK / o->rate / panic_fade_seconds, 0);
  for (int i = 0; i < o->speakers; i++)
    o->output[i] *= ramp(before, o->fading);
  if (o->fading == 0)
    forget_tails(o);
}

static void add_dry(orbit *o, const orbit_settings *from) {
  rotary_settings to = o->settings.rotary;
  bool turns = o->has_part[PART_ROTARY] && (from->rotary.amount > 0 || to.amount > 0);
  for (int i = 0; i < o->speakers; i++)
    o->output[i] += turns ? rotary_speaker_run(&o->channels[i].graphs[PART_ROTARY], from->rotary,
                                               to, o->input[i])
                          : o->input[i];
}

const block *orbit_run(orbit *o, const double buses[BUS_COUNT]) {
  if (!o->has_input && !o->is_awake)
    return NULL;
  size_t bytes = (size_t)o->speakers * sizeof(block);
  parameters_follow(&o->parameters, buses, 1);
  orbit_settings to = settings_of(o), from = o->is_audible ? o->settings : to;
  o->settings = to;
  memset(o->output, 0, bytes);
  bool is_echoing = add_echoes(o, &from);
  add_reverb(o, &from);
  if (o->fading > 0)
    fade_tails(o);
  add_dry(o, &from);
  o->is_audible = false;
  for (int i = 0; i < o->speakers; i++) {
    o->is_audible |= block_peak(o->output[i]) > INAUDIBLE;
    o->output[i] = run_limiter(&o->channels[i].graphs[PART_LIMITER], o->output[i]);
  }
  o->frames_to_drain = o->is_audible || o->has_input ? limiter_delay(o->rate) + BLOCK
                                                     : (int)greater(o->frames_to_drain - BLOCK, 0);
  o->is_awake = o->frames_to_drain > 0 || is_echoing || o->reverb_awake > 0 || o->fading > 0;
  if (!o->is_awake) {
    forget_tails(o);
    reset_part(o, PART_LIMITER);
  }
  memset(o->input, 0, bytes);
  o->has_input = false;
  return o->output;
}
