// One frame of the live view: what it shows, and what its keys do.
#pragma once

#include "cli/view/listing.h"
#include "cli/view/messages.h"

// A script's latest attempt to load. The list is immutable, and starts with the newest.
typedef struct save {
  symbol path;
  const source *text; // as saved, if the error is in it; else the last that loaded; or NULL
  const failure *first_error;
  double time;
  const struct save *older; // of the other scripts
} save;

// Starts with its first two fields set. Only the view's thread uses it.
typedef struct {
  sequencer *sequencer;
  messages *messages;
  const save *saves; // as of the latest frame
  const save *shown;
  listing listing;
  event_window events;
  picture roll;
  const slot_status *slots; // the slots, and then one more for the `once`s
  size_t slot_count, chosen;
  int listing_rows;
  double quit_deadline; // a second `q` before this time quits
} frame;

void frame_draw(frame *f, canvas *g, const save *saves);

// A key from screen_key.
void frame_press(frame *f, int key);
