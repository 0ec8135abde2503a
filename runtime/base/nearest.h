// Finding the name that a misspelt one most likely meant.
#pragma once

#include <stddef.h>

typedef struct {
  const char *wanted;
  const char *best; // NULL until a candidate is near enough to suggest
  int cost;
} nearest;

// Start from (nearest){.wanted = name} and offer every candidate; each must outlive the search.
void nearest_offer(nearest *search, const char *candidate);
