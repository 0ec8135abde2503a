libtidalc_a_SOURCES += \
  devices/picture/cairo_file.c devices/picture/cairo_file.h
