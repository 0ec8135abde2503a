# The Haskell side of the library: numbers, lists, maps and showing.
libtidalc_a_SOURCES += \
  runtime/value/arithmetic.c runtime/value/arithmetic.h runtime/value/compare.c \
  runtime/value/map.c runtime/value/map.h
