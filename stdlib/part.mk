# The library: its modules, and the C primitives under them.
libtidalc_a_SOURCES += stdlib/primitives.c stdlib/primitives.h

libtidalc_a_SOURCES += \
  stdlib/pattern/combining.c stdlib/pattern/events.c stdlib/pattern/filters.c \
  stdlib/pattern/joins.c stdlib/pattern/queries.c stdlib/pattern/sequences.c \
  stdlib/pattern/signals.c stdlib/pattern/state.c stdlib/pattern/steps.c stdlib/pattern/time.c
MODULES += \
  stdlib/pattern/arcs.tidalc stdlib/pattern/combining.tidalc stdlib/pattern/events.tidalc \
  stdlib/pattern/filters.tidalc stdlib/pattern/joins.tidalc stdlib/pattern/queries.tidalc \
  stdlib/pattern/sequences.tidalc stdlib/pattern/showing.tidalc stdlib/pattern/signals.tidalc \
  stdlib/pattern/state.tidalc stdlib/pattern/steps.tidalc stdlib/pattern/time.tidalc

libtidalc_a_SOURCES += \
  stdlib/transform/choosing.c stdlib/transform/conditions.c stdlib/transform/layers.c \
  stdlib/transform/notes.c stdlib/transform/rhythm.c stdlib/transform/samples.c \
  stdlib/transform/time.c stdlib/transform/transitions.c stdlib/transform/values.c
MODULES += \
  stdlib/transform/choosing.tidalc stdlib/transform/conditions.tidalc \
  stdlib/transform/layers.tidalc stdlib/transform/notes.tidalc stdlib/transform/older.tidalc \
  stdlib/transform/rhythm.tidalc stdlib/transform/samples.tidalc \
  stdlib/transform/shorthands.tidalc stdlib/transform/time.tidalc \
  stdlib/transform/transition_names.tidalc stdlib/transform/transitions.tidalc \
  stdlib/transform/values.tidalc

libtidalc_a_SOURCES += \
  stdlib/chance/chance.c stdlib/chance/choices.c stdlib/chance/draws.c stdlib/chance/euclid.c \
  stdlib/chance/signals.c
MODULES += \
  stdlib/chance/chance.tidalc stdlib/chance/euclid.tidalc stdlib/chance/signals.tidalc \
  stdlib/chance/choices.tidalc stdlib/chance/draws.tidalc

libtidalc_a_SOURCES += \
  stdlib/controls/making.c
MODULES += \
  stdlib/controls/making.tidalc

libtidalc_a_SOURCES += \
  stdlib/music/colours.c stdlib/music/notation.c stdlib/music/scales.c
MODULES += \
  stdlib/music/colours.tidalc stdlib/music/notation.tidalc stdlib/music/scales.tidalc

libtidalc_a_SOURCES += \
  stdlib/stream/commands.c stdlib/stream/stream.h stdlib/stream/targets.c
MODULES += \
  stdlib/stream/clock.tidalc stdlib/stream/slots.tidalc stdlib/stream/stopping.tidalc \
  stdlib/stream/streams.tidalc stdlib/stream/targets.tidalc stdlib/stream/transitions.tidalc

libtidalc_a_SOURCES += \
  stdlib/listen/heard.c
MODULES += \
  stdlib/listen/heard.tidalc

libtidalc_a_SOURCES += \
  stdlib/base/actions.c stdlib/base/bits.c stdlib/base/lists.c stdlib/base/maps.c \
  stdlib/base/numbers.c stdlib/base/numbers.h stdlib/base/ranges.c stdlib/base/read.c \
  stdlib/base/text.c stdlib/base/values.c
MODULES += \
  stdlib/base/arithmetic.tidalc stdlib/base/bits.tidalc stdlib/base/conversion.tidalc \
  stdlib/base/floating.tidalc stdlib/base/folds.tidalc stdlib/base/functions.tidalc \
  stdlib/base/helpers.tidalc stdlib/base/instances.tidalc stdlib/base/lists.tidalc \
  stdlib/base/logic.tidalc stdlib/base/maps.tidalc stdlib/base/maybe.tidalc \
  stdlib/base/sets.tidalc \
  stdlib/base/monads.tidalc stdlib/base/printing.tidalc stdlib/base/ranges.tidalc \
  stdlib/base/searching.tidalc stdlib/base/sublists.tidalc stdlib/base/text.tidalc \
  stdlib/base/types.tidalc stdlib/base/unsupported.tidalc

GENERATED_MODULES = \
  generated/stdlib/inputs.tidalc generated/stdlib/operators.tidalc \
  generated/stdlib/controls.tidalc generated/stdlib/colour_names.tidalc
MODULES += $(GENERATED_MODULES)
CLEANFILES += $(GENERATED_MODULES)

generated/stdlib/inputs.tidalc: stdlib/pattern/inputs.awk
generated/stdlib/operators.tidalc: stdlib/pattern/operators.awk
generated/stdlib/controls.tidalc: stdlib/controls/controls.awk stdlib/controls/controls.tsv
generated/stdlib/colour_names.tidalc: stdlib/music/colours.awk runtime/music/tables.tsv
$(GENERATED_MODULES):
	$(RUN_AWK)
