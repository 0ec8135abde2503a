// The script in the live view, with its sounding steps highlighted and its error under its line.
#pragma once

#include "cli/view/event_window.h"
#include "runtime/draw/canvas.h"

enum { ERROR_COLOUR = 0xe5484d };

typedef struct {
  const source *text;         // or NULL
  const failure *first_error; // or NULL
  int scrolled;               // rows that are out of sight above
  bool follows_error;         // it scrolls to keep the error in sight
  const char *edit; // a position in the text that the next frame scrolls into sight; or NULL
} listing;

// Whether the error is in this text, and so is shown under its line.
bool listing_shows_error(const listing *shown);

// The rows that it would fill, with long lines wrapped.
int listing_height(const listing *shown, int columns);

// Draws it in `rows` rows from `top`, and keeps its scrolling within bounds.
void listing_draw(listing *shown, canvas *g, int top, int rows, const event_window *playing,
                  double now);
