libtidalc_a_SOURCES += \
  runtime/value/apply.c \
  runtime/value/arena.c runtime/value/arena.h \
  runtime/value/arithmetic.c runtime/value/arithmetic.h \
  runtime/value/buffer.c runtime/value/buffer.h \
  runtime/value/compare.c runtime/value/compare.h \
  runtime/value/controls.c runtime/value/controls.h \
  runtime/value/data.c \
  runtime/value/guard.c runtime/value/guard.h \
  runtime/value/heap.c runtime/value/heap.h \
  runtime/value/map.c runtime/value/map.h \
  runtime/value/memo.c runtime/value/memo.h \
  runtime/value/place.c runtime/value/place.h \
  runtime/value/rational.c runtime/value/rational.h \
  runtime/value/symbol.c runtime/value/symbol.h \
  runtime/value/table.c runtime/value/table.h \
  runtime/value/value.h
