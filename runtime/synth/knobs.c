// Reading an event's controls. The ranges here are what keeps every later formula finite.
#include "runtime/synth/knobs.h"

#include <stdlib.h>

#include "runtime/synth/block.h"

#define HOUR 3600
#define WHOLE 1e15 // still exact as an integer

typedef struct {
  const char *key;
  double usual, least, most;
} knob_rule;

static const knob_rule rules[KNOB_COUNT] = {
    [KNOB_ACCELERATE] = {"accelerate", 0, -1000, 1000},
    [KNOB_AMP] = {"amp", 0.4, -100, 100},
    [KNOB_ATTACK] = {"attack", 0, 0, HOUR},
    [KNOB_BANDF] = {"bandf", 0, -1e6, 1e6},
    [KNOB_BANDQ] = {"bandq", 0, 0, 1000},
    [KNOB_BEGIN] = {"begin", 0, 0, 1},
    [KNOB_CHANNEL] = {"channel", 0, -1e6, 1e6},
    [KNOB_COARSE] = {"coarse", 0, 0, 1e6},
    [KNOB_CPS] = {"cps", 1, 1e-6, 1e6},
    [KNOB_CRUSH] = {"crush", 0, 0, 32},
    [KNOB_CUT] = {"cut", 0, -WHOLE, WHOLE},
    [KNOB_CUTOFF] = {"cutoff", 0, -1e6, 1e6},
    [KNOB_DECAY] = {"decay", 0, 0, 1},
    [KNOB_DELAY] = {"delay", 0, -4, 4},
    // At 1 and above, echoes would never end.
    [KNOB_DELAYFEEDBACK] = {"delayfeedback", 0, -0.98, 0.98},
    [KNOB_DELAYTIME] = {"delaytime", 0, 0, HOUR},
    [KNOB_DELTA] = {"delta", 1, 0, HOUR},
    [KNOB_DETUNE] = {"detune", 0, 0, 10},
    [KNOB_DISTORT] = {"distort", 0, 0, 100},
    [KNOB_DJF] = {"djf", 0, 0, 1},
    [KNOB_DRY] = {"dry", 0, 0, 1},
    [KNOB_END] = {"end", 1, 0, 1},
    [KNOB_FADE_IN_TIME] = {"fadeInTime", 0, 0, HOUR},
    [KNOB_FADE_TIME] = {"fadeTime", 0.001, 0, HOUR},
    [KNOB_FREQ] = {"freq", 0, 0, 1e6},
    [KNOB_FSHIFT] = {"fshift", 0, -2e4, 2e4},
    [KNOB_FSHIFTNOTE] = {"fshiftnote", 0, -100, 100},
    [KNOB_GAIN] = {"gain", 1, -2, 2},
    [KNOB_HCUTOFF] = {"hcutoff", 0, -1e6, 1e6},
    [KNOB_HOLD] = {"hold", 0, 0, HOUR},
    [KNOB_HRESONANCE] = {"hresonance", 0, 0, 1},
    [KNOB_KCUTOFF] = {"kcutoff", 15000, -1e6, 1e6},
    [KNOB_KRUSH] = {"krush", 0, 0, 100},
    [KNOB_LEGATO] = {"legato", 1, 0, 1e6},
    [KNOB_LESLIE] = {"leslie", 0, 0, 1},
    [KNOB_LFO] = {"lfo", 1, -4, 4},
    [KNOB_LOCK] = {"lock", 0, 0, 1},
    [KNOB_LOOP] = {"loop", 1, -1e6, 1e6},
    [KNOB_LRATE] = {"lrate", 6.7, -50, 50},
    [KNOB_LSIZE] = {"lsize", 0.3, 0, 3},
    [KNOB_N] = {"n", 0, -WHOLE, WHOLE},
    [KNOB_NOTE] = {"note", 0, -1000, 1000},
    [KNOB_OCTAVE] = {"octave", 5, -100, 100},
    [KNOB_OCTER] = {"octer", 0, 0, 10},
    [KNOB_OCTERSUB] = {"octersub", 0, 0, 10},
    [KNOB_OCTERSUBSUB] = {"octersubsub", 0, 0, 10},
    [KNOB_OFFSET] = {"offset", 0, 0, HOUR},
    [KNOB_ORBIT] = {"orbit", 0, -WHOLE, WHOLE},
    [KNOB_OVERGAIN] = {"overgain", 0, -4, 4},
    [KNOB_PAN] = {"pan", 0.5, -1e6, 1e6},
    [KNOB_PHASERDEPTH] = {"phaserdepth", 0, 0, 1},
    [KNOB_PHASERRATE] = {"phaserrate", 0, -2e4, 2e4},
    [KNOB_PITCH1] = {"pitch1", 1, 0, 100},
    [KNOB_RATE] = {"rate", 1, 0.01, 100},
    [KNOB_RELEASE] = {"release", 0, 0, HOUR},
    [KNOB_RESONANCE] = {"resonance", 0, 0, 1},
    [KNOB_RING] = {"ring", 0, 0, 1},
    [KNOB_RINGDF] = {"ringdf", 0, -1e5, 1e5},
    [KNOB_RINGF] = {"ringf", 440, -2e4, 2e4},
    [KNOB_ROOM] = {"room", 0, -4, 4},
    [KNOB_SEMITONE] = {"semitone", 12, -48, 48},
    [KNOB_SHAPE] = {"shape", 0, 0, 0.9999},
    [KNOB_SIZE] = {"size", 0, 0, 1},
    [KNOB_SPEED] = {"speed", 1, -1e4, 1e4},
    [KNOB_SQUIZ] = {"squiz", 0, 0, 1000},
    [KNOB_SUSTAIN] = {"sustain", 0, 0, HOUR},
    [KNOB_TREMOLODEPTH] = {"tremolodepth", 0, 0, 1},
    [KNOB_TREMOLORATE] = {"tremolorate", 0, -2e4, 2e4},
    [KNOB_TRIODE] = {"triode", 0, 0, 100},
    [KNOB_VELOCITY] = {"velocity", 1, 0, 2},
    [KNOB_VOICE] = {"voice", 0, -1000, 1000},
    [KNOB_WAVELOSS] = {"waveloss", 0, 0, 100},
};

size_t wrapped_index(double number, size_t count) {
  int64_t index = (int64_t)clamp(number, -WHOLE, WHOLE) % (int64_t)count;
  return (size_t)(index < 0 ? index + (int64_t)count : index);
}

static int compare_key(const void *key, const void *rule) {
  return strcmp(key, ((const knob_rule *)rule)->key);
}

static const knob_rule *rule_for(const char *key) {
  return bsearch(key, rules, KNOB_COUNT, sizeof *rules, compare_key);
}

bool knobs_know(const char *key) {
  return rule_for(key) || strcmp(key, "unit") == 0 || strcmp(key, "vowel") == 0;
}

static double in_range(size_t which, double number) {
  return clamp(number, rules[which].least, rules[which].most);
}

static void read_number(knobs *k, const field *f) {
  bool names_bus = f->key[0] == '^';
  const knob_rule *rule = rule_for(f->key + names_bus);
  if (!rule || isnan(f->number))
    return;
  size_t which = (size_t)(rule - rules);
  if (names_bus) {
    if (which == KNOB_ORBIT || which == KNOB_CUT) // these say where a voice belongs, once
      return;
    k->bus[which] = (uint8_t)(1 + wrapped_index(f->number, BUS_COUNT));
    k->has_buses = true;
  } else {
    k->value[which] = in_range(which, f->number);
    k->given[which] = true;
  }
}

void knobs_read(knobs *k, const message *m) {
  *k = (knobs){0};
  for (size_t i = 0; i < KNOB_COUNT; i++)
    k->value[i] = rules[i].usual;
  k->value[KNOB_CPS] = in_range(KNOB_CPS, fabs(m->cps));
  k->value[KNOB_DELTA] = in_range(KNOB_DELTA, m->delta);
  for (const field *f = m->fields; f < m->fields + m->count; f++)
    if (f->kind <= FIELD_INTEGER)
      read_number(k, f);
    else if (f->length == 1 && strcmp(f->key, "vowel") == 0)
      k->vowel = f->bytes[0];
    else if (f->length == 1 && strcmp(f->key, "unit") == 0)
      k->unit = f->bytes[0];
}

bool knobs_follow(knobs *k, const double buses[BUS_COUNT], double share) {
  bool moved = false;
  for (knob which = 0; k->has_buses && which < KNOB_COUNT; which++) {
    if (!knobs_have_bus(k, which))
      continue;
    k->given[which] = true;
    double goal = in_range(which, buses[k->bus[which] - 1]), gap = goal - k->value[which];
    moved |= gap != 0;
    k->value[which] = fabs(gap) < 1e-4 ? goal : goal - gap * (1 - share);
  }
  return moved;
}

double knobs_pitch(const knobs *k, double note) {
  if (knobs_have(k, KNOB_FREQ))
    return k->value[KNOB_FREQ];
  return MIDDLE_C * semitones(clamp(note + 12 * (k->value[KNOB_OCTAVE] - 5), -240, 240));
}

bool knobs_length(const knobs *k, double *seconds) {
  if (knobs_have(k, KNOB_SUSTAIN))
    *seconds = k->value[KNOB_SUSTAIN];
  else if (knobs_have(k, KNOB_LEGATO))
    *seconds = k->value[KNOB_DELTA] * k->value[KNOB_LEGATO];
  else
    return false;
  return true;
}
