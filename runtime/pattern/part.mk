# Pattern nodes, and the core of the vocabulary.
libtidalc_a_SOURCES += \
  runtime/pattern/build.h runtime/pattern/node.h runtime/pattern/pattern.h
