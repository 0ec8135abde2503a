// Memory for the temporary results of one query. It is allocated by moving a pointer, and freed all
// at once. Its chunks are on the collected heap, so what they point to stays alive as long as the
// arena does.
#pragma once

#include <stddef.h>

// Starts as {0}.
typedef struct {
  char *next;
  size_t left;
  struct arena_chunk *chunk;
} arena;

void *arena_extend(arena *from, size_t size);

// Memory that is not zeroed, aligned to 8 bytes.
static inline void *arena_new(arena *from, size_t size) {
  size = (size + 7) & ~(size_t)7;
  if (__builtin_expect(size >= from->left, 0))
    return arena_extend(from, size);
  void *memory = from->next;
  from->next += size;
  from->left -= size;
  return memory;
}

void arena_reset(arena *used);
