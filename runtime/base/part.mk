libtidalc_a_SOURCES += \
  runtime/base/ascii.h \
  runtime/base/decimal.c runtime/base/decimal.h \
  runtime/base/hash.h \
  runtime/base/log.c runtime/base/log.h \
  runtime/base/nearest.c runtime/base/nearest.h \
  runtime/base/product.h \
  runtime/base/utf8.h
