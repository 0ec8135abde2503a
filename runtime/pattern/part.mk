libtidalc_a_SOURCES += \
  runtime/pattern/build.h \
  runtime/pattern/cache.c runtime/pattern/cache.h \
  runtime/pattern/chord.h \
  runtime/pattern/core/argument.c \
  runtime/pattern/core/chance.c \
  runtime/pattern/core/chord.c \
  runtime/pattern/core/combine.c \
  runtime/pattern/core/condition.c \
  runtime/pattern/core/cycle.c \
  runtime/pattern/core/cycle_cache.c \
  runtime/pattern/core/euclid.c \
  runtime/pattern/core/fields.c \
  runtime/pattern/core/follow.h \
  runtime/pattern/core/join.c runtime/pattern/core/join.h \
  runtime/pattern/core/layer.c \
  runtime/pattern/core/leaf.c \
  runtime/pattern/core/map.c \
  runtime/pattern/core/sequence.c \
  runtime/pattern/core/settings.c \
  runtime/pattern/core/shapes.h \
  runtime/pattern/core/share.c \
  runtime/pattern/core/squeeze.h \
  runtime/pattern/core/state.c \
  runtime/pattern/core/steps.c \
  runtime/pattern/core/time.c \
  runtime/pattern/node.c runtime/pattern/node.h \
  runtime/pattern/order.c runtime/pattern/order.h \
  runtime/pattern/pattern.h \
  runtime/pattern/positions.c runtime/pattern/positions.h \
  runtime/pattern/query.c \
  runtime/pattern/random.c runtime/pattern/random.h \
  runtime/pattern/records.c runtime/pattern/records.h \
  runtime/pattern/span.h \
  runtime/pattern/step_limit.h \
  runtime/pattern/ticks.c runtime/pattern/ticks.h \
  runtime/pattern/time_map.c runtime/pattern/time_map.h \
  runtime/pattern/transform.h \
  runtime/pattern/transform/arpeggio.c \
  runtime/pattern/transform/collect.c \
  runtime/pattern/transform/curve.c \
  runtime/pattern/transform/echoes.c \
  runtime/pattern/transform/match.c \
  runtime/pattern/transform/per_cycle.c \
  runtime/pattern/transform/pick.c \
  runtime/pattern/transform/rhythm.c \
  runtime/pattern/transform/rotate.c \
  runtime/pattern/transform/slices.c \
  runtime/pattern/transform/turns.c \
  runtime/pattern/transform/window.c
