libtidalc_a_SOURCES += \
  runtime/listen/alignment.c runtime/listen/alignment.h \
  runtime/listen/figure.c runtime/listen/figure.h \
  runtime/listen/figure_code.c runtime/listen/figure_code.h \
  runtime/listen/figure_pattern.c runtime/listen/figure_pattern.h \
  runtime/listen/grid.c runtime/listen/grid.h \
  runtime/listen/groove.c runtime/listen/groove.h \
  runtime/listen/launchpad.c runtime/listen/launchpad.h \
  runtime/listen/layers.c runtime/listen/layers.h \
  runtime/listen/listener.c runtime/listen/listener.h \
  runtime/listen/loops.c runtime/listen/loops.h \
  runtime/listen/matching.c runtime/listen/matching.h \
  runtime/listen/onsets.c runtime/listen/onsets.h \
  runtime/listen/published.c runtime/listen/published.h \
  runtime/listen/pulse.c runtime/listen/pulse.h \
  runtime/listen/search.c runtime/listen/search.h
