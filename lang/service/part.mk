# Answers to an editor's questions.
libtidalc_a_SOURCES += \
  lang/service/completion.c lang/service/completion.h \
  lang/service/cycle_drawing.c lang/service/cycle_drawing.h \
  lang/service/document.c lang/service/document.h \
  lang/service/hover.c lang/service/hover.h \
  lang/service/outline.c lang/service/outline.h \
  lang/service/probe.c lang/service/probe.h
