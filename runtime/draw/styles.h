// A style lays a plot out as a picture. It must run under a guard.
#pragma once

#include "runtime/draw/picture.h"
#include "runtime/draw/plot.h"

typedef void style(picture *f, const plot *drawn);

// Bands of colour. Time runs across, and continues on the plot's next row. Simultaneous events
// share the height.
style style_colour;

// Each value in the box of its whole, with its part shaded.
style style_parts;

// Pitches, numbers and sounds up the side, and a colour for each slot.
style style_pianoroll;

// A turn a cycle, clockwise and outwards from the top.
style style_spiral;

// One control against another: a dot for each event, and a curve for a signal.
style style_xy;

// A piano roll for the live view. It has no legend, fills the picture's `max_height`, and has a
// line at `now`.
void pianoroll_playing(picture *f, const plot *drawn, double now);
