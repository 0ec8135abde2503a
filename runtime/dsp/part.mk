libtidalc_a_SOURCES += \
  runtime/dsp/block.h \
  runtime/dsp/delays.c runtime/dsp/delays.h \
  runtime/dsp/envelopes.h \
  runtime/dsp/filters.c runtime/dsp/filters.h \
  runtime/dsp/oscillators.c runtime/dsp/oscillators.h \
  runtime/dsp/unit.c runtime/dsp/unit.h
