# The transformations of the vocabulary.
libtidalc_a_SOURCES += \
  runtime/pattern/arpeggio.c runtime/pattern/bundle.c runtime/pattern/curve.c \
  runtime/pattern/echoes.c runtime/pattern/match.c runtime/pattern/order.c runtime/pattern/order.h \
  runtime/pattern/rhythm.c runtime/pattern/slices.c runtime/pattern/survey.c \
  runtime/pattern/transform.h runtime/pattern/turns.c runtime/pattern/window.c \
  stdlib/transform/primitives.c

MODULES += \
  stdlib/transform/choosing.tidalc stdlib/transform/conditions.tidalc \
  stdlib/transform/layers.tidalc stdlib/transform/notes.tidalc stdlib/transform/older.tidalc \
  stdlib/transform/rhythm.tidalc stdlib/transform/samples.tidalc \
  stdlib/transform/shorthands.tidalc stdlib/transform/time.tidalc \
  stdlib/transform/transition_names.tidalc stdlib/transform/transitions.tidalc \
  stdlib/transform/values.tidalc
