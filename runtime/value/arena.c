// An arena's chunks.
#include "runtime/value/arena.h"

#include "runtime/value/heap.h"

// Each chunk is twice as large as the one before. The smallest suits a single small query, and the
// largest holds the results of any ordinary slice.
enum { MIN_CHUNK_SIZE = 1 << 10, MAX_CHUNK_SIZE = 256 << 10 };

struct arena_chunk {
  struct arena_chunk *older;
  size_t size;
  char bytes[];
};

void *arena_extend(arena *from, size_t size) {
  size_t usual = !from->chunk                         ? MIN_CHUNK_SIZE
                 : from->chunk->size < MAX_CHUNK_SIZE ? 2 * from->chunk->size
                                                      : MAX_CHUNK_SIZE;
  size_t chosen = size > usual ? size : usual;
  struct arena_chunk *chunk = heap_new(sizeof *chunk + chosen);
  *chunk = (struct arena_chunk){from->chunk, chosen};
  *from = (arena){chunk->bytes + size, chosen - size, chunk};
  return chunk->bytes;
}

void arena_reset(arena *used) {
  struct arena_chunk *chunk = used->chunk;
  if (!chunk || chunk->size > MAX_CHUNK_SIZE) {
    *used = (arena){0};
    return;
  }
  chunk->older = NULL;
  *used = (arena){chunk->bytes, chunk->size, chunk};
}
