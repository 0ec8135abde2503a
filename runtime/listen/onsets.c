// Gathering notes into onsets.
#include "runtime/listen/onsets.h"

bool onsets_add(onsets *heard, double time, int key) {
  bool is_new = heard->count == 0 || time - heard->opened >= heard->threshold;
  if (is_new) {
    heard->newest = (heard->newest + 1) % ONSETS_KEPT;
    heard->count += heard->count < ONSETS_KEPT;
    heard->opened = time;
    heard->ring[heard->newest] = (onset){.time = time};
  }
  onset *latest = &heard->ring[heard->newest];
  latest->pitches = pitches_union(latest->pitches, pitches_of(key));
  latest->time += (time - latest->time) / pitches_count(latest->pitches);
  return is_new;
}

int onsets_since(const onsets *heard, double time) {
  int count = 0;
  while (count < heard->count && onsets_back(heard, count)->time >= time)
    count++;
  return count;
}
