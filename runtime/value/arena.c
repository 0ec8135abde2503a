// An arena's chunks.
#include "runtime/value/arena.h"

#include "runtime/value/heap.h"

// Chunks double from a size that suits a one-off query up to one that holds any ordinary slice.
enum { SMALLEST = 1 << 10, LARGEST = 256 << 10 };

struct arena_chunk {
  struct arena_chunk *older;
  size_t size;
  char bytes[];
};

void *arena_extend(arena *from, size_t size) {
  size_t usual = !from->chunk                  ? SMALLEST
                 : from->chunk->size < LARGEST ? 2 * from->chunk->size
                                               : LARGEST;
  size_t chosen = size > usual ? size : usual;
  struct arena_chunk *chunk = heap_new(sizeof *chunk + chosen);
  *chunk = (struct arena_chunk){from->chunk, chosen};
  *from = (arena){chunk->bytes + size, chosen - size, chunk};
  return chunk->bytes;
}

void arena_reset(arena *used) {
  struct arena_chunk *chunk = used->chunk;
  if (!chunk || chunk->size > LARGEST) {
    *used = (arena){0};
    return;
  }
  chunk->older = NULL;
  *used = (arena){chunk->bytes, chunk->size, chunk};
}
