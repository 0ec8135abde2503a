// Setting marks that overlap side by side: each takes the first lane that is free all its length.
#include <stdlib.h>

#include "runtime/draw/chart.h"
#include "runtime/value/heap.h"

enum { MAX_LANES = 64 }; // the bits of `taken`

static int compare_times(const void *a, const void *b) {
  double left = *(const double *)a, right = *(const double *)b;
  return (left > right) - (left < right);
}

size_t lanes_segment(const lanes *in, double edge) {
  const double *found = bsearch(&edge, in->edges, in->edge_count, sizeof edge, compare_times);
  return (size_t)(found - in->edges);
}

static void take_lane(lanes *in, size_t index, interval length) {
  size_t first = lanes_segment(in, length.begin), end = lanes_segment(in, length.end);
  uint64_t taken = 0;
  for (size_t i = first; i < end; i++) {
    guard_step();
    taken |= in->taken[i];
  }
  if (taken == UINT64_MAX)
    guard_fail_at((place){0}, "--style pianoroll has room for any number",
                  "this is too dense to draw: more than %d events overlap", MAX_LANES);
  int lane = in->of_mark[index] = __builtin_ctzll(~taken);
  for (size_t i = first; i < end; i++)
    in->taken[i] |= UINT64_C(1) << lane;
  in->count = lane < in->count ? in->count : lane + 1;
}

lanes lanes_assign(const plot *drawn, ptrdiff_t track, bool by_whole) {
  lanes made = {.count = 1,
                .of_mark = heap_new_array(drawn->count + 1, sizeof(int)),
                .edges = heap_new_bytes((2 * drawn->count + 1) * sizeof(double))};
  size_t ends = 0;
  for (size_t i = 0; i < drawn->count; i++) {
    interval length = by_whole ? drawn->marks[i].whole : drawn->marks[i].part;
    if (track == EVERY_TRACK || drawn->marks[i].track == (size_t)track) {
      made.edges[ends++] = length.begin;
      made.edges[ends++] = length.end;
    }
  }
  qsort(made.edges, ends, sizeof(double), compare_times);
  for (size_t i = 0; i < ends; i++)
    if (i == 0 || made.edges[i] != made.edges[made.edge_count - 1])
      made.edges[made.edge_count++] = made.edges[i];
  made.taken = heap_new_array(made.edge_count + 1, sizeof(uint64_t));
  for (size_t each = 0; each < drawn->track_count; each++)
    for (size_t i = 0; (track == EVERY_TRACK || each == (size_t)track) && i < drawn->count; i++)
      if (drawn->marks[i].track == each)
        take_lane(&made, i, by_whole ? drawn->marks[i].whole : drawn->marks[i].part);
  return made;
}
