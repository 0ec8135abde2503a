# Types, compiling, scopes and sessions.
libtidalc_a_SOURCES += \
  lang/type.c lang/type_format.c lang/type.h
