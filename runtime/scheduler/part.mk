libtidalc_a_SOURCES += \
  runtime/scheduler/asking.c \
  runtime/scheduler/budget.c \
  runtime/scheduler/change.c runtime/scheduler/change.h \
  runtime/scheduler/draft.c runtime/scheduler/draft.h \
  runtime/scheduler/internal.h \
  runtime/scheduler/onces.c \
  runtime/scheduler/pending.c \
  runtime/scheduler/playing.c \
  runtime/scheduler/preflight.c \
  runtime/scheduler/rejoin.c runtime/scheduler/rejoin.h \
  runtime/scheduler/remote.c runtime/scheduler/remote.h \
  runtime/scheduler/router.c runtime/scheduler/router.h \
  runtime/scheduler/scheduler.c runtime/scheduler/scheduler.h \
  runtime/scheduler/sending.c \
  runtime/scheduler/sequencer.c runtime/scheduler/sequencer.h \
  runtime/scheduler/state.c \
  runtime/scheduler/tempo.c \
  runtime/scheduler/timeline.c runtime/scheduler/timeline.h \
  runtime/scheduler/track.c runtime/scheduler/track.h \
  runtime/scheduler/track_heap.c runtime/scheduler/track_heap.h \
  runtime/scheduler/track_list.c \
  runtime/scheduler/walk.c
