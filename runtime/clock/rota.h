// Whose turn is next among the voices: a binary heap, so that a turn among many costs little more
// than one among few.
#pragma once

#include "runtime/clock/voice.h"

// Turns are taken by position, and at one position by `order`.
typedef struct {
  double position;
  size_t order;
  voice *voice;
} turn;

// Starts as {0}. The first turn is items[0].
typedef struct {
  turn *items;
  size_t count, capacity;
} rota;

// Empties it, and makes room for so many.
void rota_reset(rota *all, size_t capacity);

void rota_add(rota *all, turn added);

// Puts the first turn, which has been changed, where it now belongs.
void rota_replace_first(rota *all, turn changed);
