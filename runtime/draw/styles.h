// The ways of laying a sketch out as a figure. Each runs under a guard.
#pragma once

#include "runtime/draw/picture.h"
#include "runtime/draw/plot.h"

typedef void style(picture *f, const plot *drawn);

// Bands of colour: time runs across, and on down the sketch's rows; events at once share the
// height.
style style_colour;

// Each value in the box of its whole, with its part shaded.
style style_parts;

// Pitches, numbers and sounds up the side, and a colour for each slot.
style style_pianoroll;

// A turn a cycle, clockwise and outwards from the top.
style style_spiral;

// A piano roll with no legend, that fills the figure's `most_height`, with a line at a time.
void pianoroll_playing(picture *f, const plot *drawn, double now);
