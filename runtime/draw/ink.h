// The colours that pictures are drawn in.
#pragma once

#include <stdint.h>

#include "runtime/value/value.h"

typedef uint32_t ink; // 0xRRGGBB in sRGB, or one of the following

// On paper these have the colour of their low bytes. A terminal uses its own, since nobody knows
// whether its background is light or dark.
enum {
  INK_NONE = 0x1ffffff,
  INK_TEXT = 0x1232733,
  INK_FAINT = 0x1717784,
  INK_RULE = 0x1b4b9c4,
  INK_HAIRLINE = 0x1e2e5ea,
  INK_WASH = 0x1f4f5f8,
};

enum { INK_BLACK = 0x000000, INK_WHITE = 0xffffff, PALETTE_SIZE = 10 };

static inline bool ink_is_own(ink which) { return which <= INK_WHITE; }

// 0 for red, 1 for green, 2 for blue.
static inline int ink_channel(ink which, int index) { return which >> (16 - 8 * index) & 0xff; }

ink ink_of_colour(const colour *linear);

// A colour value, or a string that is a colour's name; INK_NONE for anything else.
ink ink_of_value(value forced);

// Its name on the web, or NULL.
const char *ink_name(ink which);

// `from`, moved by a share of the way to `to`.
ink ink_mix(ink from, ink to, double share);

// From 0 for black to 1 for white.
double ink_lightness(ink which);

// For writing on a background.
ink ink_contrast(ink background);

// Colours that are easily told apart, on light and on dark.
ink ink_palette(size_t index);

// A scale for numbers, from dark at 0 to light at 1.
ink ink_ramp(double share);

// The nearest of a terminal's colours, if it has 256 or 8.
int ink_among_256(ink which);
int ink_among_8(ink which);
