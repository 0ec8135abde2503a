// Starting the core, and making sessions.
#include "web/core/host.h"

#include "runtime/value/heap.h"

void host_start(void) { heap_start(); }

void host_report_overflow(void) {
  guard_exceed("this recursion went too deep for the browser's stack; does it ever end?");
}

session *host_session(sequencer_settings playing, atomic_bool *interrupt) {
  session_settings settings = session_default_settings(playing.live);
  playing.limits = settings.limits;
  playing.quantize = rational_whole(0);
  settings.limits.interrupt = interrupt;
  settings.sequencer = sequencer_new(&playing);
  return session_new(&settings);
}

void host_tell_place(place_receiver *receive, place where) {
  if (!where.source || where.source->is_library)
    return;
  coordinates begin = place_coordinates(where);
  coordinates end = place_coordinates((place){where.source, where.end});
  receive(where.source->name, begin.line, begin.column, end.line, end.column);
}
