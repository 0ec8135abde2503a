// The margins by which events are sent early.
#include "runtime/scheduler/lookahead.h"

#include "runtime/scheduler/internal.h"
#include "runtime/value/heap.h"

// An ordinary edit allocates less than `ordinary_growth` bytes. For one that allocates more, the
// margin is the time that its next collection may take on a slow and busy computer.
static const double ordinary_growth = 8e6, seconds_a_byte = 1e-8, max_collection_seconds = 0.3;

// Added to what a device needs, so that the scheduler may be a little late.
static const double device_margin = 0.02;

// With more bytes than this alive, collections are long even between edits.
static const double large_heap = 16e6;

double lookahead_latency(const sequencer_settings *settings, router *outputs) {
  double needed = router_needed_lookahead(outputs);
  return fmax(settings->latency, needed > 0 ? needed + device_margin : 0);
}

double lookahead_early(const sequencer_settings *settings, const slot_table *in,
                       track_list playing) {
  double targets = 0, versions = settings->live ? 0 : MAX_EARLY;
  for (size_t i = 0; i < in->stream_count; i++)
    targets = fmax(targets, in->streams[i].routing->early - fmin(in->streams[i].nudge, 0));
  for (size_t i = 0; i < in->slot_count; i++)
    versions = fmax(versions, in->slots[i].history->versions[0]->early);
  for (size_t i = 0; i < playing.count; i++)
    versions = fmax(versions, playing.tracks[i]->progress.early);
  return targets + versions;
}

double lookahead_collection_margin(const sequencer *s, bool is_timed) {
  size_t live = heap_live_bytes();
  size_t start = sequencer_evaluation_start(s);
  double growth = start ? (double)(heap_allocated_bytes() - start) : 0;
  double margin = growth > ordinary_growth ? growth * seconds_a_byte : 0;
  // The next collection may take longer: the heap may double, and the processor may be busier.
  if ((double)live > large_heap && is_timed)
    margin = fmax(margin, 4 * heap_latest_pause());
  return fmin(margin, max_collection_seconds);
}
