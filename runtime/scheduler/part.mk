libtidalc_a_SOURCES += \
  runtime/scheduler/change.c runtime/scheduler/change.h \
  runtime/scheduler/internal.h \
  runtime/scheduler/lookahead.c runtime/scheduler/lookahead.h \
  runtime/scheduler/once_pattern.c runtime/scheduler/once_pattern.h \
  runtime/scheduler/overload.c runtime/scheduler/overload.h \
  runtime/scheduler/preflight.c runtime/scheduler/preflight.h \
  runtime/scheduler/rejoin.c runtime/scheduler/rejoin.h \
  runtime/scheduler/remote.c runtime/scheduler/remote.h \
  runtime/scheduler/scheduler.c runtime/scheduler/scheduler.h \
  runtime/scheduler/sequencer.c runtime/scheduler/sequencer.h \
  runtime/scheduler/timeline.c runtime/scheduler/timeline.h \
  runtime/scheduler/track.c runtime/scheduler/track.h \
  runtime/scheduler/track_heap.c runtime/scheduler/track_heap.h \
  runtime/scheduler/walk.c
