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
  runtime/pattern/random.c runtime/pattern/random.h

BUILT_SOURCES += grammar/notation.h
MAINTAINERCLEANFILES += grammar/notation.c grammar/notation.h grammar/notation_lexer.c
EXTRA_DIST += grammar/notation.y grammar/notation_lexer.re \
  runtime/music/tables.awk runtime/music/tables.tsv

nodist_libtidalc_a_SOURCES += generated/music_tables.c
generated/music_tables.c: runtime/music/tables.awk runtime/music/tables.tsv
	$(AM_V_GEN)$(MKDIR_P) generated && $(AWK) -f $^ >$@.part && mv $@.part $@
