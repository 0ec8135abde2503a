// The colours that pictures are drawn in.
#pragma once

#include <stdint.h>

#include "runtime/value/value.h"

typedef uint32_t rgb; // 0xRRGGBB in sRGB, or one of the following

// In a file, these have the colour of their three low bytes. On a terminal they use its default
// colour, because we do not know whether its background is light or dark.
enum {
  RGB_NONE = 0x1ffffff,
  RGB_TEXT = 0x1232733,
  RGB_FAINT = 0x1717784,
  RGB_RULE = 0x1b4b9c4,
  RGB_HAIRLINE = 0x1e2e5ea,
  RGB_BAND = 0x1f4f5f8,
};

enum { RGB_BLACK = 0x000000, RGB_WHITE = 0xffffff, PALETTE_SIZE = 10 };

static inline bool rgb_is_literal(rgb which) { return which <= RGB_WHITE; }

// 0 for red, 1 for green, 2 for blue.
static inline int rgb_channel(rgb which, int index) { return which >> (16 - 8 * index) & 0xff; }

rgb rgb_of_colour(const colour *linear);

// A colour value, or a string that is a colour's name; RGB_NONE for anything else.
rgb rgb_of_value(value forced);

// Its name on the web, or NULL.
const char *rgb_name(rgb which);

// `from`, moved by a share of the way to `to`.
rgb rgb_mix(rgb from, rgb to, double share);

// From 0 for black to 1 for white.
double rgb_lightness(rgb which);

// A colour for text on that background.
rgb rgb_contrast(rgb background);

// Colours that are easily told apart, on light and on dark.
rgb rgb_palette(size_t index);

// A scale for numbers, from dark at 0 to light at 1.
rgb rgb_ramp(double share);

// The nearest of a terminal's colours, if it has 256 or 8.
int rgb_among_256(rgb which);
int rgb_among_8(rgb which);
