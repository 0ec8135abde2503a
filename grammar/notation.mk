# Mini-notation, controls, the musical tables, chance and Euclidean rhythms.
libtidalc_a_SOURCES += \
  grammar/notation.c grammar/notation.h grammar/notation_parser.h \
  grammar/notation_lexer.c grammar/notation_lexer.h \
  lang/notation.c lang/notation.h lang/notation_tree.h lang/notation_binding.c \
  lang/notation_errors.c lang/notation_operators.c lang/notation_operators.h \
  lang/notation_string.c lang/notation_tokens.c \
  runtime/music/tables.c runtime/music/tables.h \
  runtime/pattern/buses.c runtime/pattern/buses.h \
  runtime/pattern/chance.c runtime/pattern/chance.h \
  runtime/pattern/chord.c runtime/pattern/chord.h \
  runtime/pattern/euclid.c runtime/pattern/euclid.h \
  runtime/pattern/fields.c runtime/pattern/fields.h \
  runtime/pattern/random.c runtime/pattern/random.h runtime/pattern/step_limit.h \
  stdlib/chance/draws.c stdlib/chance/patterns.c stdlib/chance/signals.c \
  stdlib/controls/primitives.c stdlib/music/primitives.c

NOTATION_MODULES = \
  stdlib/chance/chance.tidalc stdlib/chance/euclid.tidalc stdlib/chance/signals.tidalc \
  stdlib/controls/making.tidalc \
  stdlib/music/colours.tidalc stdlib/music/notation.tidalc stdlib/music/scales.tidalc
TABLE_MODULES = generated/stdlib/controls.tidalc generated/stdlib/colour_names.tidalc
MODULES += $(NOTATION_MODULES) $(TABLE_MODULES)
CLEANFILES += $(TABLE_MODULES)

BUILT_SOURCES += grammar/notation.h
MAINTAINERCLEANFILES += grammar/notation.c grammar/notation.h grammar/notation_lexer.c

nodist_libtidalc_a_SOURCES += generated/music_tables.c

generated/music_tables.c: runtime/music/tables.awk runtime/music/tables.tsv
generated/stdlib/colour_names.tidalc: stdlib/music/colours.awk runtime/music/tables.tsv
generated/stdlib/controls.tidalc: stdlib/controls/controls.awk stdlib/controls/controls.tsv
generated/music_tables.c $(TABLE_MODULES):
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(AWK) -f $^ >$@.part && mv $@.part $@

check_PROGRAMS += tests/unit/chance_test
