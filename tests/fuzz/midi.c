// Fuzzes the MIDI file reader, and the listener that hears what it has read.
#include <math.h>
#include <stdlib.h>

#include "cli/listen/listen.h"
#include "runtime/midi/file_reader.h"
#include "tests/fuzz/harness.h"

static void listen_to(const midi_file *take, listen_method method) {
  listening l = {.layers.echoes = true, .report.is_json = method == METHOD_TRACKING};
  l.engine =
      listener_new(&(listener_settings){method, LISTEN_DEFAULT_THRESHOLD, report_event, &l.report});
  listening_record(&l);
  for (size_t i = 0; i < take->count; i++)
    if (take->events[i].length > 0)
      listening_add_message(&l, take->events[i].time, take->events[i].bytes,
                            take->events[i].length);
  listener_advance(l.engine, take->seconds);
  if (l.file)
    midi_file_writer_free(l.file);
  free(l.engine);
}

void fuzz_one(const char *bytes, size_t length) {
  midi_file take;
  if (!midi_file_read(&take, (const uint8_t *)bytes, length)) {
    fuzz_require(take.fault[0], "a file is refused without a reason");
    return;
  }
  fuzz_require(isfinite(take.seconds), "a file has no end");
  for (size_t i = 0; i < take.count; i++)
    fuzz_require(take.events[i].time <=
                     (i + 1 < take.count ? take.events[i + 1].time : take.seconds),
                 "a file's events are out of order");
  listen_to(&take, take.count % 2 ? METHOD_PUBLISHED : METHOD_TRACKING);
  free(take.events);
}
