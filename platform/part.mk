libtidalc_a_SOURCES += \
  platform/clock.c platform/clock.h \
  platform/console.c platform/console.h \
  platform/memory.c platform/memory.h \
  platform/pipe.c platform/pipe.h \
  platform/thread.c platform/thread.h \
  platform/timespec.h
