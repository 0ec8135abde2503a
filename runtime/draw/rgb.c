// The colours that pictures are drawn in.
#include "runtime/draw/rgb.h"

#include <math.h>
#include <stdlib.h>

#include "runtime/music/tables.h"

static rgb rgb_of_bytes(const double bytes[3]) {
  return (rgb)(lrint(bytes[0]) << 16 | lrint(bytes[1]) << 8 | lrint(bytes[2]));
}

rgb rgb_of_colour(const colour *linear) {
  double slots[] = {linear->red, linear->green, linear->blue};
  for (int i = 0; i < 3; i++) {
    double x = fmin(fmax(slots[i], 0), 1);
    slots[i] = 255 * (x <= 0.0031308 ? 12.92 * x : 1.055 * pow(x, 1 / 2.4) - 0.055);
  }
  return rgb_of_bytes(slots);
}

rgb rgb_of_value(value forced) {
  if (has_kind(forced, KIND_COLOUR))
    return rgb_of_colour(forced.colour);
  const music_entry *named =
      has_kind(forced, KIND_TEXT) ? music_find(music_colours, forced.text->bytes) : NULL;
  return named ? rgb_of_bytes(named->numbers) : RGB_NONE;
}

const char *rgb_name(rgb which) {
  for (const music_entry *each = music_colours; each->name; each++)
    if (rgb_of_bytes(each->numbers) == which)
      return each->name;
  return NULL;
}

rgb rgb_mix(rgb from, rgb to, double share) {
  double mixed[3];
  for (int i = 0; i < 3; i++)
    mixed[i] = rgb_channel(from, i) * (1 - share) + rgb_channel(to, i) * share;
  return rgb_of_bytes(mixed);
}

double rgb_lightness(rgb which) {
  return (0.3 * rgb_channel(which, 0) + 0.59 * rgb_channel(which, 1) +
          0.11 * rgb_channel(which, 2)) /
         255;
}

rgb rgb_contrast(rgb background) { return rgb_lightness(background) > 0.58 ? 0x14161c : RGB_WHITE; }

rgb rgb_palette(size_t index) {
  static const rgb palette[PALETTE_SIZE] = {0x3b7dd8, 0xe8603c, 0x1fa588, 0xf0b429, 0x9461c9,
                                            0xe0609e, 0x45bde0, 0x86b336, 0xa9714b, 0x7c8798};
  return palette[index % PALETTE_SIZE];
}

rgb rgb_ramp(double share) {
  static const rgb stops[] = {0x232a5c, 0x2f63b0, 0x1fa59b, 0x9fcf5f, 0xfbe26a};
  double along = 4 * fmin(fmax(share, 0), 1);
  int below = (int)fmin(along, 3);
  return rgb_mix(stops[below], stops[below + 1], along - below);
}

int rgb_among_256(rgb which) {
  int cube = 0, cube_error = 0, grey_error = 0;
  int mean = (rgb_channel(which, 0) + rgb_channel(which, 1) + rgb_channel(which, 2)) / 3;
  int grey = mean > 233 ? 23 : abs(mean - 3) / 10;
  for (int i = 0; i < 3; i++) {
    int channel = rgb_channel(which, i);
    int level = channel < 48 ? 0 : channel < 115 ? 1 : (channel - 35) / 40;
    cube = 6 * cube + level;
    cube_error += abs(channel - (level ? 55 + 40 * level : 0));
    grey_error += abs(channel - (8 + 10 * grey));
  }
  return grey_error < cube_error ? 232 + grey : 16 + cube;
}

int rgb_among_8(rgb which) {
  int brightest = 0, bits = 0;
  for (int i = 0; i < 3; i++)
    brightest = rgb_channel(which, i) > brightest ? rgb_channel(which, i) : brightest;
  for (int i = 0; brightest >= 64 && i < 3; i++)
    bits |= (rgb_channel(which, i) > 0.7 * brightest) << i;
  return bits;
}
