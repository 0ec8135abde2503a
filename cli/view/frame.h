// One frame of the live view: what it shows, and what its keys do.
#pragma once

#include "cli/view/listing.h"
#include "cli/view/messages.h"

// A script's latest attempt to load. These never change, and the newest is first.
typedef struct save {
  symbol path;
  const source *text; // as saved, if the error is in it; else the last that loaded; or NULL
  const failure *first_error;
  double time;
  const struct save *older; // of the other scripts
} save;

// Starts with its first two set, and belongs to the view's thread.
typedef struct {
  sequencer *sequencer;
  messages *messages;
  const save *saves; // as of the latest frame
  const save *shown;
  listing listing;
  reel reel;
  picture roll;
  const slot_status *channels; // the slots, and then one more for the `once`s
  size_t slot_count, chosen;
  int listing_rows;
} frame;

void frame_draw(frame *f, canvas *g, const save *saves);

// A key from screen_key.
void frame_press(frame *f, int key);
