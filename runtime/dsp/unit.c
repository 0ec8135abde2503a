// The list of states behind a graph of unit generators.
#include "runtime/dsp/unit.h"

#include <stdlib.h>

// malloc may align to only 8 bytes, and aligned_alloc takes a multiple of the alignment.
void units_add(units *u, size_t size) {
  size_t total = (sizeof(unit) + size + 15) / 16 * 16;
  unit *added = aligned_alloc(16, total);
  if (!added)
    longjmp(*u->trial, 1);
  memset(added, 0, total); // which also has the system provide the memory now
  added->size = size;
  *u->next = added;
}

bool units_prepare(units *u, void (*graph)(void *data), void *data) {
  jmp_buf out_of_memory;
  u->next = &u->first;
  u->trial = &out_of_memory;
  if (setjmp(out_of_memory) != 0) {
    u->trial = NULL;
    units_free(u);
    return false;
  }
  graph(data);
  u->trial = NULL;
  units_reset(u);
  return true;
}

void units_reset(units *u) {
  for (unit *each = u->first; each; each = each->next)
    memset(each->state, 0, each->size);
  u->next = &u->first;
  u->age = 0;
}

void units_free(units *u) {
  while (u->first) {
    unit *next = u->first->next;
    free(u->first);
    u->first = next;
  }
}

size_t units_bytes(const units *u) {
  size_t bytes = 0;
  for (const unit *each = u->first; each; each = each->next)
    bytes += each->size;
  return bytes;
}

// Large states belong to Fourier transforms and reverbs, which also take more time.
size_t units_work(const units *u) {
  enum { LARGE = 16384 };
  size_t work = 0;
  for (const unit *each = u->first; each; each = each->next)
    work += each->size < LARGE ? 1 : 8;
  return work;
}
