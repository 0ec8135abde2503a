# Pattern nodes, and the core of the vocabulary.
libtidalc_a_SOURCES += \
  runtime/pattern/argument.c runtime/pattern/build.h runtime/pattern/combine.c \
  runtime/pattern/cycle.c runtime/pattern/join.c runtime/pattern/layer.c runtime/pattern/leaf.c \
  runtime/pattern/map.c runtime/pattern/node.c runtime/pattern/node.h runtime/pattern/pattern.h \
  runtime/pattern/query.c runtime/pattern/sequence.c runtime/pattern/shapes.h \
  runtime/pattern/share.c runtime/pattern/share.h runtime/pattern/state.c \
  runtime/pattern/ticks.h runtime/pattern/time.c
