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
rgb *cloth_dye(const pattern *colours, size_t threads);

// The number of groups of threads that hold one another together.
size_t cloth_layers(const cloth *c);

// The block diagram beside the cloth (cloth_figure.c).
void cloth_lay_out(picture *f, const cloth *c, const char *title);

// A WIF 1.1 draft (wif.c).
void cloth_write_wif(const cloth *c, buffer *out);
