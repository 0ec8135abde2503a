# Reading the language: from bytes to syntax trees.
libtidalc_a_SOURCES += \
  grammar/language.c grammar/language.h grammar/language_lexer.c \
  lang/blocks.c lang/blocks.h \
  lang/declarations.c \
  lang/desugar.c lang/desugar.h \
  lang/fixity.c lang/fixity.h \
  lang/layout.c \
  lang/literals.c \
  lang/patterns.c \
  lang/source.c lang/source.h \
  lang/surface.c lang/surface.h \
  lang/syntax.c lang/syntax.h \
  lang/syntax_errors.c lang/syntax_errors.h \
  lang/token.h lang/tokens.c

BUILT_SOURCES += grammar/language.h
MAINTAINERCLEANFILES += grammar/language.c grammar/language.h grammar/language_lexer.c

check_PROGRAMS += tests/unit/source_test tests/unit/syntax_test tests/unit/syntax_errors_test
