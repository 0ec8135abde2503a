# The lexers and grammars. A grammar X.y gives X.c and X.h; a lexer X.re gives X.c.
GENERATED_GRAMMAR = \
  grammar/language.c grammar/language.h grammar/language_lexer.c \
  grammar/notation.c grammar/notation.h grammar/notation_lexer.c
libtidalc_a_SOURCES += $(GENERATED_GRAMMAR) grammar/notation_lexer.h grammar/notation_parser.h
BUILT_SOURCES += grammar/language.h grammar/notation.h
MAINTAINERCLEANFILES += $(GENERATED_GRAMMAR)

grammar/%.c grammar/%.h: grammar/%.y
	$(AM_V_GEN)$(MKDIR_P) grammar && $(LEMON) -q -dgrammar $< && touch grammar/$*.h

grammar/%.c: grammar/%.re
	$(AM_V_GEN)$(MKDIR_P) grammar && $(RE2C) -W --no-generation-date -o $@ $<
