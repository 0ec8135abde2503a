# Pattern nodes, and the core of the vocabulary.
libtidalc_a_SOURCES += \
  runtime/pattern/argument.c runtime/pattern/build.h runtime/pattern/combine.c \
  runtime/pattern/cycle.c runtime/pattern/join.c runtime/pattern/layer.c runtime/pattern/leaf.c \
  runtime/pattern/map.c runtime/pattern/node.c runtime/pattern/node.h runtime/pattern/pattern.h \
  runtime/pattern/query.c runtime/pattern/sequence.c runtime/pattern/shapes.h \
  runtime/pattern/share.c runtime/pattern/share.h runtime/pattern/state.c \
  runtime/pattern/ticks.c runtime/pattern/ticks.h runtime/pattern/time.c \
  runtime/pattern/ahead.c runtime/pattern/recent.c runtime/pattern/recent.h \
  runtime/pattern/gather.c runtime/pattern/settings.c runtime/pattern/positions.c runtime/pattern/steps.c \
  runtime/pattern/records.c runtime/pattern/records.h stdlib/pattern/signal_primitives.c \
  lang/show_pattern.c stdlib/pattern/query_primitives.c \
  stdlib/pattern/time_primitives.c stdlib/pattern/value_primitives.c

GENERATED_PATTERN_MODULES = stdlib/pattern/inputs.tidalc stdlib/pattern/operators.tidalc
WRITTEN_PATTERN_MODULES = \
  stdlib/pattern/arcs.tidalc stdlib/pattern/combining.tidalc stdlib/pattern/events.tidalc \
  stdlib/pattern/filters.tidalc stdlib/pattern/joins.tidalc stdlib/pattern/queries.tidalc \
  stdlib/pattern/sequences.tidalc stdlib/pattern/showing.tidalc stdlib/pattern/signals.tidalc \
  stdlib/pattern/state.tidalc stdlib/pattern/steps.tidalc stdlib/pattern/time.tidalc
MODULES += $(WRITTEN_PATTERN_MODULES) $(GENERATED_PATTERN_MODULES)
CLEANFILES += $(GENERATED_PATTERN_MODULES)

$(GENERATED_PATTERN_MODULES): %.tidalc: %.awk
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(AWK) -f $< >$@.part && mv $@.part $@

check_PROGRAMS += tests/unit/pattern_test

include tests/bench/part.mk
