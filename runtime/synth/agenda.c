// A binary heap of cues, in storage of a fixed size.
#include "runtime/synth/agenda.h"

static bool is_before(const cue *a, const cue *b) {
  return a->due != b->due ? a->due < b->due : a->serial < b->serial;
}

void agenda_add(agenda *a, const cue *c) {
  cue *added = a->count < a->made ? a->order[a->count] : &a->cues[a->made++];
  *added = *c;
  size_t hole = a->count++;
  for (; hole > 0 && is_before(added, a->order[(hole - 1) / 2]); hole = (hole - 1) / 2)
    a->order[hole] = a->order[(hole - 1) / 2];
  a->order[hole] = added;
}

bool agenda_take(agenda *a, double time, cue *taken) {
  if (a->count == 0 || a->order[0]->due >= time)
    return false;
  cue *first = a->order[0], *last = a->order[--a->count];
  size_t hole = 0;
  for (size_t child; (child = 2 * hole + 1) < a->count; hole = child) {
    child += child + 1 < a->count && is_before(a->order[child + 1], a->order[child]);
    if (!is_before(a->order[child], last))
      break;
    a->order[hole] = a->order[child];
  }
  a->order[hole] = last;
  a->order[a->count] = first;
  *taken = *first;
  return true;
}
