// Cloth woven from patterns: its structure and colours, and its picture and its draft for a loom.
#pragma once

#include "runtime/draw/picture.h"
#include "runtime/pattern/pattern.h"
#include "runtime/value/buffer.h"

enum { CLOTH_MAX_THREADS = 1024 }; // each way; a thread is then under a pixel wide

// Ends are the threads of the warp, from the left. Picks are those of the weft, from the top.
typedef struct {
  size_t ends, picks;
  bool *crossings; // pick by pick
  rgb *warp, *weft;
} cloth;

static inline bool cloth_weft_is_over(const cloth *c, size_t end, size_t pick) {
  return c->crossings[pick * c->ends + end];
}

// All that follows runs under a guard.

// Pick r is the Booleans of cycle r's onsets, repeated. One with no onsets lies under every end.
bool *cloth_interlace(const pattern *structure, size_t ends, size_t picks);

// A thread for each onset of a pattern of colours, from cycle 0 on.
rgb *cloth_thread_colours(const pattern *yarns, size_t threads);

// A layer is a group of threads that hold one another together.
typedef struct {
  size_t count;
  size_t *of_thread; // for the ends and then the picks: the layer, counted from 0 at the bottom
} cloth_layers;

cloth_layers cloth_find_layers(const cloth *c);

// The cloth that one layer's threads make by themselves. A loose thread has no ends or no picks.
cloth cloth_of_layer(const cloth *c, const cloth_layers *layers, size_t layer);

// The block diagram beside the cloth, and under them each layer apart (cloth_picture.c).
void cloth_lay_out(picture *f, const cloth *c, const char *title);

// A WIF 1.1 draft (wif.c).
void cloth_write_wif(const cloth *c, buffer *out);
