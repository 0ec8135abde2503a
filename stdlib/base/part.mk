# The Haskell side of the library: numbers, lists, maps and showing.
libtidalc_a_SOURCES += \
  runtime/value/arithmetic.c runtime/value/arithmetic.h \
  runtime/value/compare.c runtime/value/compare.h runtime/value/map.c runtime/value/map.h \
  lang/show.c \
  stdlib/base/actions.c stdlib/base/bits.c stdlib/base/lists.c stdlib/base/maps.c \
  stdlib/base/numbers.c stdlib/base/numbers.h stdlib/base/ranges.c \
  stdlib/base/read.c stdlib/base/text.c stdlib/base/values.c

MODULES += \
  stdlib/base/types.tidalc stdlib/base/functions.tidalc stdlib/base/logic.tidalc \
  stdlib/base/arithmetic.tidalc stdlib/base/conversion.tidalc stdlib/base/floating.tidalc \
  stdlib/base/bits.tidalc stdlib/base/ranges.tidalc \
  stdlib/base/lists.tidalc stdlib/base/sublists.tidalc stdlib/base/folds.tidalc \
  stdlib/base/searching.tidalc stdlib/base/maybe.tidalc stdlib/base/maps.tidalc \
  stdlib/base/text.tidalc stdlib/base/printing.tidalc \
  stdlib/base/monads.tidalc stdlib/base/instances.tidalc stdlib/base/helpers.tidalc \
  stdlib/base/unsupported.tidalc

check_PROGRAMS += tests/unit/arithmetic_test
