// The primitives of colours.tidalc: naming and blending colours.
#include "runtime/music/tables.h"
#include "runtime/value/heap.h"
#include "stdlib/primitives.h"

static value blend(value *arguments) {
  double weight = to_double(arguments[0]), rest = 1 - weight;
  const colour *a = force(arguments[1]).colour, *b = force(arguments[2]).colour;
  colour mixed = {weight * a->red + rest * b->red, weight * a->green + rest * b->green,
                  weight * a->blue + rest * b->blue};
  return from_colour(heap_copy(&mixed, sizeof mixed));
}

static value colour_named(value *arguments) {
  return music_colour(music_find(music_colours, to_text(arguments[0])->bytes));
}

const primitive music_colours_primitives[] = {
    {"blend", 3, blend},
    {"colourNamed", 1, colour_named},
    {0},
};
