// The script in the live view, with its sounding steps lit and its error in place.
#pragma once

#include "cli/view/reel.h"
#include "runtime/draw/canvas.h"

enum { TROUBLE_INK = 0xe5484d };

typedef struct {
  const source *text;         // or NULL
  const failure *first_error; // or NULL
  int scrolled;               // rows that are out of sight above
  bool seeks_trouble;         // it scrolls to keep the error in sight
} listing;

// Whether the error is in this text, and so is shown under its line.
bool listing_places_trouble(const listing *shown);

// The rows that it would fill, with long lines wrapped.
int listing_height(const listing *shown, int columns);

// Draws it in `rows` rows from `top`, and keeps its scrolling within bounds.
void listing_draw(listing *shown, canvas *g, int top, int rows, const reel *playing, double now);
