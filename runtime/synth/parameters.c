// Reading an event's controls. The ranges here are what keeps every later formula finite.
#include "runtime/synth/parameters.h"

#include <stdlib.h>

#include "runtime/dsp/block.h"

#define HOUR 3600
#define WHOLE 1e15 // still exact as an integer

typedef struct {
  const char *key;
  double usual, min, max;
} parameter_rule;

static const parameter_rule rules[PARAMETER_COUNT] = {
    [PARAMETER_ACCELERATE] = {"accelerate", 0, -1000, 1000},
    [PARAMETER_AMP] = {"amp", 0.4, -100, 100},
    [PARAMETER_AMPATTACK] = {"ampattack", 0.001, 0.001, HOUR},
    [PARAMETER_AMPDECAY] = {"ampdecay", 0.001, 0.001, HOUR},
    [PARAMETER_AMPRELEASE] = {"amprelease", 0.01, 0.001, HOUR},
    [PARAMETER_AMPSUSTAIN] = {"ampsustain", 0, 0, 1},
    [PARAMETER_ATTACK] = {"attack", 0, 0, HOUR},
    [PARAMETER_BANDF] = {"bandf", 0, -1e6, 1e6},
    [PARAMETER_BANDQ] = {"bandq", 0, 0, 1000},
    [PARAMETER_BEGIN] = {"begin", 0, 0, 1},
    [PARAMETER_BINSHIFT] = {"binshift", 0, -100, 100},
    [PARAMETER_CHANNEL] = {"channel", 0, -1e6, 1e6},
    [PARAMETER_COARSE] = {"coarse", 0, 0, 1e6},
    [PARAMETER_COMB] = {"comb", 0, 0, 1},
    [PARAMETER_CPS] = {"cps", 1, 1e-6, 1e6},
    [PARAMETER_CRUSH] = {"crush", 0, 0, 32},
    [PARAMETER_CURVE] = {"curve", 0, -60, 60},
    [PARAMETER_CUT] = {"cut", 0, -WHOLE, WHOLE},
    [PARAMETER_CUTOFF] = {"cutoff", 0, -1e6, 1e6},
    [PARAMETER_CYCLE] = {"cycle", 0, -WHOLE, WHOLE},
    [PARAMETER_DECAY] = {"decay", 0, -100, 100},
    [PARAMETER_DELAY] = {"delay", 0, -4, 4},
    // At 1 and above, echoes would never end.
    [PARAMETER_DELAYFEEDBACK] = {"delayfeedback", 0, -0.98, 0.98},
    [PARAMETER_DELAYTIME] = {"delaytime", 0, 0, HOUR},
    [PARAMETER_DELTA] = {"delta", 1, 0, HOUR},
    [PARAMETER_DETUNE] = {"detune", 0, -100, 100},
    [PARAMETER_DISTORT] = {"distort", 0, 0, 100},
    [PARAMETER_DJF] = {"djf", 0, 0, 1},
    [PARAMETER_DRY] = {"dry", 0, 0, 1},
    [PARAMETER_END] = {"end", 1, 0, 1},
    [PARAMETER_ENHANCE] = {"enhance", 0, 0, 1},
    [PARAMETER_FADE_IN_TIME] = {"fadeInTime", 0, 0, HOUR},
    [PARAMETER_FADE_TIME] = {"fadeTime", 0.001, 0, HOUR},
    [PARAMETER_FEEDBACK] = {"feedback", 0, -100, 100},
    [PARAMETER_FREEZE] = {"freeze", 0, -1, 1},
    [PARAMETER_FREQ] = {"freq", 0, 0, 1e6},
    [PARAMETER_FSHIFT] = {"fshift", 0, -2e4, 2e4},
    [PARAMETER_FSHIFTNOTE] = {"fshiftnote", 0, -100, 100},
    [PARAMETER_FSHIFTPHASE] = {"fshiftphase", 0, -1e6, 1e6},
    [PARAMETER_GAIN] = {"gain", 1, -2, 2},
    [PARAMETER_HBRICK] = {"hbrick", 0, 0, 2},
    [PARAMETER_HCUTOFF] = {"hcutoff", 0, -1e6, 1e6},
    [PARAMETER_HOLD] = {"hold", 0, 0, HOUR},
    [PARAMETER_HRESONANCE] = {"hresonance", 0, 0, 1},
    [PARAMETER_IMAG] = {"imag", 0, 0, 1},
    [PARAMETER_KCUTOFF] = {"kcutoff", 0, -1e6, 1e6},
    [PARAMETER_KRUSH] = {"krush", 0, 0, 100},
    [PARAMETER_LBRICK] = {"lbrick", 0, 0, 1},
    [PARAMETER_LEGATO] = {"legato", 1, 0, 1e6},
    [PARAMETER_LESLIE] = {"leslie", 0, 0, 10},
    [PARAMETER_LFO] = {"lfo", 1, -100, 100},
    [PARAMETER_LFODEPTH] = {"lfodepth", 0, -100, 100},
    [PARAMETER_LFOFREQ] = {"lfofreq", 1, -2e4, 2e4},
    [PARAMETER_LOCK] = {"lock", 0, 0, 1},
    [PARAMETER_LOOP] = {"loop", 1, -1e6, 1e6},
    [PARAMETER_LRATE] = {"lrate", 0, -1000, 1000},
    [PARAMETER_LSIZE] = {"lsize", 0, 0, 10},
    [PARAMETER_MODAMP] = {"modamp", 1, -100, 100},
    [PARAMETER_MODFREQ] = {"modfreq", 0, -2e4, 2e4},
    [PARAMETER_MUFFLE] = {"muffle", 1, 0, 4},
    [PARAMETER_N] = {"n", 0, -WHOLE, WHOLE},
    [PARAMETER_NOTE] = {"note", 0, -1000, 1000},
    [PARAMETER_OCTAVE] = {"octave", 5, -100, 100},
    [PARAMETER_OCTER] = {"octer", 0, 0, 10},
    [PARAMETER_OCTERSUB] = {"octersub", 0, 0, 10},
    [PARAMETER_OCTERSUBSUB] = {"octersubsub", 0, 0, 10},
    [PARAMETER_OFFSET] = {"offset", 0, 0, HOUR},
    [PARAMETER_ORBIT] = {"orbit", 0, -WHOLE, WHOLE},
    [PARAMETER_OVERGAIN] = {"overgain", 0, -4, 4},
    [PARAMETER_PAN] = {"pan", 0.5, -1e6, 1e6},
    [PARAMETER_PERC] = {"perc", 0, -100, 100},
    [PARAMETER_PERCF] = {"percf", 2, -100, 100},
    [PARAMETER_PHASERDEPTH] = {"phaserdepth", 0, 0, 1},
    [PARAMETER_PHASERRATE] = {"phaserrate", 0, -2e4, 2e4},
    [PARAMETER_PITCH1] = {"pitch1", 1, 0, 1e5},
    [PARAMETER_PITCH2] = {"pitch2", 0, -100, 100},
    [PARAMETER_PITCH3] = {"pitch3", 3, -100, 100},
    [PARAMETER_PLAT] = {"plat", 0, 0, 1},
    [PARAMETER_PSDISP] = {"psdisp", 0, 0, 1},
    [PARAMETER_PSRATE] = {"psrate", 0, 0, 4},
    [PARAMETER_RATE] = {"rate", 1, 1e-6, 1000},
    [PARAMETER_RATIO] = {"ratio", 1, -1000, 1000},
    [PARAMETER_REAL] = {"real", 0, 0, 1},
    [PARAMETER_RELEASE] = {"release", 0, 0, HOUR},
    [PARAMETER_RESONANCE] = {"resonance", 0, 0, 1},
    [PARAMETER_RING] = {"ring", 0, -100, 100},
    [PARAMETER_RINGDF] = {"ringdf", 0, -1e5, 1e5},
    [PARAMETER_RINGF] = {"ringf", 0, -2e4, 2e4},
    [PARAMETER_ROOM] = {"room", 0, -4, 4},
    [PARAMETER_SCRAM] = {"scram", 0, 0, 1},
    [PARAMETER_SEMITONE] = {"semitone", 12, -96, 96},
    [PARAMETER_SHAPE] = {"shape", 0, 0, 0.9999},
    [PARAMETER_SIZE] = {"size", 0, 0, 1},
    [PARAMETER_SLIDE] = {"slide", 0, -1000, 1000},
    [PARAMETER_SMEAR] = {"smear", 0, 0, 2},
    [PARAMETER_SPEED] = {"speed", 1, -1e4, 1e4},
    [PARAMETER_SQUIZ] = {"squiz", 0, 0, 1000},
    [PARAMETER_STEREO] = {"stereo", 0.2, -4, 4},
    [PARAMETER_SUSTAIN] = {"sustain", 0, 0, HOUR},
    [PARAMETER_TILT] = {"tilt", 0, 0, 1},
    [PARAMETER_TIMESCALE] = {"timescale", 1, 0.01, 1000},
    [PARAMETER_TIMESCALEWIN] = {"timescalewin", 1, 0.01, 100},
    [PARAMETER_TREMOLODEPTH] = {"tremolodepth", 0, 0, 1},
    [PARAMETER_TREMOLORATE] = {"tremolorate", 0, -2e4, 2e4},
    [PARAMETER_TRIODE] = {"triode", 0, 0, 100},
    [PARAMETER_TSDELAY] = {"tsdelay", 0, 0, 8},
    [PARAMETER_VELOCITY] = {"velocity", 1, 0, 2},
    [PARAMETER_VIBRATO] = {"vibrato", 0.5, -2, 2},
    [PARAMETER_VOICE] = {"voice", 0, -1000, 1000},
    [PARAMETER_VRATE] = {"vrate", 7, -2e4, 2e4},
    [PARAMETER_WAVELOSS] = {"waveloss", 0, 0, 100},
    [PARAMETER_WIDTH] = {"width", 0.3, 0.01, 100},
    [PARAMETER_XSDELAY] = {"xsdelay", 0, 0, 1e6},
};

size_t wrapped_index(double number, size_t count) {
  int64_t index = (int64_t)clamp(number, -WHOLE, WHOLE) % (int64_t)count;
  return (size_t)(index < 0 ? index + (int64_t)count : index);
}

static int compare_key(const void *key, const void *rule) {
  return strcmp(key, ((const parameter_rule *)rule)->key);
}

static const parameter_rule *rule_for(const char *key) {
  return bsearch(key, rules, PARAMETER_COUNT, sizeof *rules, compare_key);
}

const char *parameter_key(parameter which) { return rules[which].key; }

bool parameters_know(const char *key) {
  return rule_for(key) || strcmp(key, "unit") == 0 || strcmp(key, "vowel") == 0;
}

static double in_range(size_t which, double number) {
  return clamp(number, rules[which].min, rules[which].max);
}

static void read_number(parameters *k, const field *f) {
  bool names_bus = f->key[0] == '^';
  const parameter_rule *rule = rule_for(f->key + names_bus);
  if (!rule || isnan(f->number))
    return;
  size_t which = (size_t)(rule - rules);
  if (names_bus) {
    if (which == PARAMETER_ORBIT || which == PARAMETER_CUT) // these say where a voice belongs, once
      return;
    k->bus[which] = (uint8_t)(1 + wrapped_index(f->number, BUS_COUNT));
    k->has_buses = k->given[which] = true;
  } else {
    k->value[which] = in_range(which, f->number);
    k->given[which] = true;
  }
}

void parameters_read(parameters *k, const message *m) {
  *k = (parameters){0};
  for (size_t i = 0; i < PARAMETER_COUNT; i++)
    k->value[i] = rules[i].usual;
  k->value[PARAMETER_CPS] = in_range(PARAMETER_CPS, fabs(m->cps));
  k->value[PARAMETER_DELTA] = in_range(PARAMETER_DELTA, m->delta);
  k->value[PARAMETER_CYCLE] = in_range(PARAMETER_CYCLE, m->cycle);
  for (const field *f = m->fields; f < m->fields + m->count; f++)
    if (f->kind <= FIELD_INTEGER)
      read_number(k, f);
    else if (f->length == 1 && strcmp(f->key, "vowel") == 0)
      k->vowel = f->bytes[0];
    else if (f->length == 1 && strcmp(f->key, "unit") == 0)
      k->unit = f->bytes[0];
}

bool parameters_follow(parameters *k, const double buses[BUS_COUNT], double share) {
  bool moved = false;
  for (parameter which = 0; k->has_buses && which < PARAMETER_COUNT; which++) {
    if (!parameters_have_bus(k, which))
      continue;
    double goal = in_range(which, buses[k->bus[which] - 1]), gap = goal - k->value[which];
    moved |= gap != 0;
    k->value[which] = fabs(gap) < 1e-4 ? goal : goal - gap * (1 - share);
  }
  return moved;
}

double parameters_pitch(const parameters *k, double note) {
  if (parameters_have(k, PARAMETER_FREQ))
    return k->value[PARAMETER_FREQ];
  return MIDDLE_C * semitones(clamp(note + 12 * (k->value[PARAMETER_OCTAVE] - 5), -240, 240));
}

bool parameters_have_adsr(const parameters *k) {
  return parameters_have(k, PARAMETER_AMPATTACK) || parameters_have(k, PARAMETER_AMPDECAY) ||
         parameters_have(k, PARAMETER_AMPSUSTAIN) || parameters_have(k, PARAMETER_AMPRELEASE);
}

bool parameters_length(const parameters *k, double *seconds) {
  if (parameters_have(k, PARAMETER_SUSTAIN))
    *seconds = k->value[PARAMETER_SUSTAIN];
  else if (parameters_have(k, PARAMETER_LEGATO) || parameters_have_adsr(k))
    *seconds = k->value[PARAMETER_DELTA] * k->value[PARAMETER_LEGATO];
  else
    return false;
  *seconds += parameters_have_adsr(k) ? k->value[PARAMETER_AMPRELEASE] : 0;
  return true;
}
