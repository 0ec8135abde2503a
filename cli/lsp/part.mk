# The language server.
libtidalc_a_SOURCES += cli/lsp/lsp.c
if HAVE_JANSSON
libtidalc_a_SOURCES += \
  cli/lsp/answers.c cli/lsp/answers.h \
  cli/lsp/framing.c cli/lsp/framing.h \
  cli/lsp/positions.c cli/lsp/positions.h \
  cli/lsp/server.c cli/lsp/server.h
endif
