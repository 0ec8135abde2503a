libtidalc_a_SOURCES += \
  platform/clock.c platform/clock.h \
  platform/console.c platform/console.h \
  platform/file.c platform/file.h \
  platform/memory.c platform/memory.h \
  platform/pipe.c platform/pipe.h \
  platform/process.c platform/process.h \
  platform/shared_library.c platform/shared_library.h \
  platform/signals.c platform/signals.h \
  platform/terminal.c platform/terminal.h \
  platform/thread.c platform/thread.h \
  platform/timespec.h \
  platform/udp.c platform/udp.h \
  platform/watch.c platform/watch.h
