# What everything stands on: the system's services, values and exact time.
libtidalc_a_SOURCES += \
  runtime/system/clock.c runtime/system/clock.h runtime/system/hash.h \
  runtime/system/log.c runtime/system/log.h \
  runtime/system/nearest.c runtime/system/nearest.h \
  runtime/system/whole_file.c runtime/system/whole_file.h \
  runtime/value/apply.c runtime/value/data.c runtime/value/value.h \
  runtime/value/arena.c runtime/value/arena.h \
  runtime/value/buffer.c runtime/value/buffer.h \
  runtime/value/controls.c runtime/value/controls.h \
  runtime/value/guard.c runtime/value/guard.h \
  runtime/value/heap.c runtime/value/heap.h \
  runtime/value/memo.c runtime/value/memo.h \
  runtime/value/place.c runtime/value/place.h \
  runtime/value/rational.c runtime/value/rational.h \
  runtime/value/symbol.c runtime/value/symbol.h \
  runtime/value/table.c runtime/value/table.h

check_PROGRAMS += tests/unit/rational_test
