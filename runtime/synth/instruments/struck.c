// SuperDirt's struck and plucked instruments.
#include "runtime/synth/instruments/instrument.h"

// ---- The piano ----
//
// SuperDirt plays recordings of a piano. This is a sum of decaying partials, whose levels and decay
// rates were fitted to the spectrum of SuperDirt's sound. The overall level, the overall decay and
// the stereo position follow SuperDirt's own rules.

// The level of a partial in decibels: a slope from the fundamental down to a plateau, within the
// range that the instrument radiates.
static double piano_partial_level(double hertz, double fundamental, double velocity,
                                  double muffle) {
  double slope = -10.5 - 3 * clamp(log2(200 / fundamental), 0, 1) -
                 27 * log10(greater(hertz / greater(fundamental, 170), 1));
  double plateau = -29 - 3 * log2(greater(hertz, 1000) / 1000);
  double bass_loss = clamp(48 * log2(170 / hertz), 0, 36);
  double corner = 6000 * clamp(velocity * sqrt(muffle), 0.1, 1.5);
  return greater(slope, plateau) - bass_loss - 10 * log10(1 + pow(hertz / corner / 1.08, 8));
}

static void strike_piano(note *n, partials *strings, double rate) {
  const double per_decibel = M_LN10 / 20;
  double key = clamp(round(midi_number_of(n->pitch)), 0, 127);
  double velocity = floor(100 * control_of(n, PARAMETER_VELOCITY)) / 100;
  // Each key is out of tune by its own fixed amount.
  double cents = control_or(n, PARAMETER_DETUNE, 0.1) * (fmod((key - 60) * (key - 60), 13) - 6.5);
  double fundamental = hertz_of_midi(key + cents / 100);
  double damper = n->length < 5 ? 0.25 + 0.15 * n->length : 0.2 * n->length;
  double decay = exp(0.033 * greater(key, 44) - 0.6 - damper);
  double stiffness = 0.0002 * fundamental / MIDDLE_C, level = pow(velocity, 2.6);
  for (int k = 1; k <= MAX_PARTIALS; k++) {
    double hertz = k * fundamental * sqrt((1 + stiffness * k * k) / (1 + stiffness));
    if (hertz > lesser(13000, 0.45 * rate))
      break;
    double decibels =
        piano_partial_level(hertz, fundamental, velocity, control_of(n, PARAMETER_MUFFLE));
    double own_decay = 6 * clamp(log2(200 / fundamental), 0, 1) +
                       0.0095 * (hertz - fundamental) * pow(fundamental / MIDDLE_C, 0.55);
    partials_add(strings, hertz, level * exp(decibels * per_decibel),
                 decay + own_decay * per_decibel, 0.381966 * k * k, rate);
  }
  double side = lesser(0.04 * control_of(n, PARAMETER_STEREO), 0.03) * (key - 60);
  n->balance[0] = (float)(1 - side);
  n->balance[1] = (float)(1 + side);
}

static block superpiano(note *n, units *u) {
  const double knock_seconds = 0.4;
  partials *strings = UNIT_STATE(u, partials);
  double *level = UNIT_STATE(u, double);
  if (u->age == 0) {
    *level = pow(control_of(n, PARAMETER_VELOCITY), 2.6);
    strike_piano(n, strings, u->rate);
  }
  block envelope = note_trapezoid(n, 0.002, 0.996, 0.002, -3);
  block sound = partials_run(strings, u, (float)(*level * 2e-4));
  // The knock of the hammer comes last, so its generators can be left out once it is over.
  if (n->time < knock_seconds)
    sound +=
        low_pass(u, 350, noise(u)) * scaled(geometric_block(u, 0.04, 1e-4, knock_seconds), *level);
  return sound * envelope;
}

// ---- Strings and bars ----

static ALWAYS_INLINE block mandolin_string(note *n, units *u, double detune, const block *x) {
  double seconds = (1 + detune / 100) / n->hertz;
  double longest = n->parameters->has_buses || control_of(n, PARAMETER_ACCELERATE) < 0
                       ? greater(0.2, seconds)
                       : seconds;
  double gain = exp2f((float)(log2(0.001) * fabs(seconds) / n->length));
  return comb(u, lesser(longest, 0.5) * u->rate, seconds * u->rate, gain, *x);
}

static block supermandolin(note *n, units *u) {
  double *pluck_seconds = UNIT_STATE(u, double), detune = control_or(n, PARAMETER_DETUNE, 0.2);
  if (u->age == 0)
    *pluck_seconds = greater(0.1 * midi_number_of(n->pitch) / 69, 0.001);
  // After twice that time it has fallen by 120 dB.
  bool is_plucking = n->time < 2 * *pluck_seconds;
  block pluck = noise_while(u, is_plucking);
  if (is_plucking)
    pluck *= geometric_block(u, 0.2, 2e-7, 2 * *pluck_seconds);
  block sound = mandolin_string(n, u, detune, &pluck) + mandolin_string(n, u, -detune, &pluck);
  return sound * note_trapezoid(n, 0.002, 0.996, 0.002, -3);
}

static block supergong(note *n, units *u) {
  static const double modes[] = {1,     2.081, 3.414,  3.893, 4.995,  5.954, 6.819, 8.28,
                                 8.722, 8.882, 10.868, 11.18, 11.754, 13.71, 13.715};
  enum { MODES = sizeof modes / sizeof *modes };
  struct {
    double level, seconds;
  } *each = unit_state(u, MODES * sizeof *each);
  block sound = {0};
  for (int i = 0; i < MODES; i++) {
    if (u->age == 0 || n->parameters->has_buses) {
      each[i].level = 0.2 * pow(modes[i], clamp(control_of(n, PARAMETER_VOICE), 0, 4));
      each[i].seconds =
          500 * n->length /
          (n->pitch * pow(modes[i], 2 - clamp(control_or(n, PARAMETER_DECAY, 1), 0, 2)));
    }
    block envelope = percussive_block(u, 0.01 * each[i].seconds, 0.5 * each[i].seconds, -4);
    sound += sine(u, modes[i] * n->hertz, 0) * scaled(envelope, each[i].level);
  }
  return sound;
}

static block superfork(note *n, units *u) {
  static const struct {
    double ratio, from, to, length;
  } modes[] = {
      {1, 0.3, 1e-4, 4}, {6.1, 1, 1e-7, 4}, {16.7, 1.3, 1e-6, 0.5}, {20.1, 2, 1e-7, 0.333}};
  block_pair sound = {0};
  for (int i = 0; i < 4; i++)
    spread_into(&sound, i, 4,
                0.2F * sine(u, modes[i].ratio * n->hertz, 0) *
                    geometric_block(u, modes[i].from, modes[i].to, modes[i].length * n->length));
  return note_stereo(n, sound, note_trapezoid(n, 0.001, 0.998, 0.001, 0));
}

static block supervibe(note *n, units *u) {
  double f = n->hertz, v = control_of(n, PARAMETER_VELOCITY);
  double shortened = exp(-control_of(n, PARAMETER_DECAY));
  const struct {
    double ratio, level, length, tremolo;
  } modes[] = {{1, 1, 1, 0.5},
               {4, 1.1 * v, 0.7 * shortened, 0.3},
               {10, 0.6 * v * v, 0.5 * shortened, 0.3},
               {13.75 + control_of(n, PARAMETER_DETUNE), 0.5 * v, 0.4 * shortened, 0.5}};
  block fan = sine(u, control_or(n, PARAMETER_MODFREQ, 7), fixed_random(u));
  block dip = scaled(1 - fan, control_of(n, PARAMETER_MODAMP) / 2);
  block sound = (sine(u, 19.2 * f, 0) + sine(u, 20 * f, 0) + sine(u, 21.2 * f, 0)) *
                geometric_block(u, 0.3 * v + 1e-9, 1e-6, 0.02);
  for (int i = 0; i < 4; i++) {
    double hertz = modes[i].ratio * f;
    sound += scaled(sine(u, hertz, 0), 0.3 * modes[i].level) *
             geometric_block(u, 1e-6, 1, 1 / fabs(hertz)) *
             geometric_block(u, 1, 1e-6, 4 * modes[i].length * n->length) *
             (1 - scaled(dip, modes[i].tremolo));
  }
  return sound * note_trapezoid(n, 0.001, 0.998, 0.001, 0);
}

// ---- A hexagonal membrane ----
//
// A waveguide mesh. Each node exchanges a wave with each of its neighbours, one frame later. It
// also has a loop to itself, which sets the pitch, and a node on the rim has a damped reflection.

enum { MESH_NODES = 19, INNER_NODES = 7, STRUCK_NODES = 9, MAX_NEIGHBOURS = 6 };

typedef struct {
  int count, neighbours[MAX_NEIGHBOURS], ports_back[MAX_NEIGHBOURS];
  float sent[2][MAX_NEIGHBOURS]; // in even frames and in odd ones
  float loop, rim[2];
} mesh_node;

static void connect_mesh(mesh_node *nodes) {
  static const int places[MESH_NODES][2] = {
      {0, 0},  {1, 1},   {2, 0},   {1, -1}, {-1, -1}, {-2, 0}, {-1, 1}, {0, 2}, {-3, 1}, {-2, 2},
      {-4, 0}, {-3, -1}, {-2, -2}, {0, -2}, {2, -2},  {3, -1}, {4, 0},  {3, 1}, {2, 2}};
  for (int a = 0; a < MESH_NODES; a++)
    for (int b = 0; b < a; b++) {
      int x = places[a][0] - places[b][0], y = places[a][1] - places[b][1];
      if (x * x + 3 * y * y != 4)
        continue;
      int from = nodes[a].count++, to = nodes[b].count++;
      nodes[a].neighbours[from] = b, nodes[a].ports_back[from] = to;
      nodes[b].neighbours[to] = a, nodes[b].ports_back[to] = from;
    }
}

static float step_node(mesh_node *nodes, int index, int turn, float admittance, float kept,
                       float input) {
  mesh_node *node = &nodes[index];
  bool has_rim = index >= INNER_NODES;
  float arrived[MAX_NEIGHBOURS], reflected = has_rim ? -(node->rim[0] + node->rim[1]) / 2 : 0;
  float sum = reflected + (admittance - (float)(node->count + has_rim)) * node->loop;
  for (int i = 0; i < node->count; i++)
    sum += arrived[i] = nodes[node->neighbours[i]].sent[!turn][node->ports_back[i]];
  float value = (float)flush_tiny(kept * (2 * sum / admittance + input));
  for (int i = 0; i < node->count; i++)
    node->sent[turn][i] = value - arrived[i];
  node->loop = value - node->loop;
  node->rim[turn] = value - reflected;
  return value;
}

static block superhex(note *n, units *u) {
  mesh_node *nodes = unit_state(u, MESH_NODES * sizeof *nodes);
  if (u->age == 0)
    connect_mesh(nodes);
  // The pitch depends on the rate, so it is scaled to be the same as at 48 kHz.
  double ratio = 8000 / n->hertz * u->rate / 48000;
  float admittance = (float)greater(1.125 * ratio * ratio, MAX_NEIGHBOURS);
  float kept =
      (float)clamp(1 - 0.01 * control_of(n, PARAMETER_RATE) / n->pitch * 48000 / u->rate, 0, 1);
  block sound = n->time < 0.04 ? geometric_block(u, 2.0 / STRUCK_NODES, 2e-12 / STRUCK_NODES, 0.04)
                               : block_of(0);
  for (int frame = 0; frame < BLOCK; frame++) {
    float input = floats_of(&sound)[frame];
    floats_of(&sound)[frame] = step_node(nodes, 0, frame % 2, admittance, kept, input);
    for (int i = 1; i < MESH_NODES; i++)
      step_node(nodes, i, frame % 2, admittance, kept, i < STRUCK_NODES ? input : 0);
  }
  return sound * note_trapezoid(n, 0.02, 0.96, 0.02, -3);
}

const instrument struck_instruments[] = {
    {"superpiano", superpiano, "velocity detune muffle stereo", 440},
    {"supermandolin", supermandolin, "detune"},
    {"supergong", supergong, "voice decay"},
    {"superfork", superfork, "", .is_stereo = true},
    {"supervibe", supervibe, "velocity decay modamp modfreq detune"},
    {"superhex", superhex, "rate"},
    {0},
};
