// A horn for the highs and a slower drum for the lows, heard from two sides. Each is louder as it
// faces a side, and the horn is nearer too, which bends its pitch.
#include "runtime/synth/rotary_speaker.h"

#include <string.h>

#define CROSSOVER 800 // hertz
#define DRUM_SPEED 0.87
#define SPEED_OF_SOUND 343

typedef struct {
  stereo horn, drum; // their levels
  stereo lag;        // of the horn, in frames
} stance;

static stereo facing(double turns) { return (stereo){cos(TAU * turns), sin(TAU * turns)}; }

static stance stance_of(const rotor *r, double metres, double rate) {
  double across = lesser(metres / SPEED_OF_SOUND * rate, ROTOR_FRAMES - 2);
  stereo horn = facing(r->horn);
  return (stance){1 + 0.35 * horn, 1 + 0.2 * facing(r->drum), across * (1 - horn) / 2};
}

static double horn_at(const rotor *r, int side, double lag) {
  unsigned whole = (unsigned)lag;
  double near = r->highs[(r->next - whole) % ROTOR_FRAMES][side];
  return near + (lag - whole) * (r->highs[(r->next - whole - 1) % ROTOR_FRAMES][side] - near);
}

void rotor_clear(rotor *r) {
  r->low = both(0);
  memset(r->highs, 0, sizeof r->highs);
}

void rotor_run(rotor *r, rotor_settings from, rotor_settings to, double rate,
               stereo frames[BLOCK]) {
  stance first = stance_of(r, from.metres, rate);
  r->horn = fmod(r->horn + to.hertz * BLOCK / rate, 1);
  r->drum = fmod(r->drum + DRUM_SPEED * to.hertz * BLOCK / rate, 1);
  stance last = stance_of(r, to.metres, rate);
  double share = 1 - exp(-TAU * CROSSOVER / rate);
  for (int i = 0; i < BLOCK; i++, r->next++) {
    r->low = settled_pair(r->low + share * (frames[i] - r->low));
    for (int side = 0; side < 2; side++)
      r->highs[r->next % ROTOR_FRAMES][side] = (float)(frames[i][side] - r->low[side]);
    double along = (double)i / BLOCK;
    stereo lag = first.lag + along * (last.lag - first.lag);
    stereo high = {horn_at(r, 0, lag[0]), horn_at(r, 1, lag[1])};
    stereo turned = high * (first.horn + along * (last.horn - first.horn)) +
                    r->low * (first.drum + along * (last.drum - first.drum));
    frames[i] += (from.amount + along * (to.amount - from.amount)) * (turned - frames[i]);
  }
}
