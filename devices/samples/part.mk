libtidalc_a_SOURCES += \
  devices/samples/folders.c devices/samples/folders.h
