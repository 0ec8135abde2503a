// The script in the live view, with its sounding steps lit and its error in place.
#pragma once

#include "cli/view/reel.h"
#include "runtime/draw/cells.h"

typedef struct {
  const source *text;     // or NULL
  const failure *trouble; // or NULL
  int first_line;         // the one at the top, from 0
} listing;

// The rows that it would fill.
int listing_height(const listing *shown);

// Scrolls so that the error can be seen.
void listing_seek_trouble(listing *shown, int rows);

// Draws it in `rows` rows from `top`, and keeps its scrolling within bounds.
void listing_draw(listing *shown, grid *g, int top, int rows, const reel *playing, double now);

enum { TROUBLE_INK = 0xe5484d };
