libtidalc_a_SOURCES += \
  devices/samples/folders.c devices/samples/folders.h \
  devices/samples/sample_file.c devices/samples/sample_file.h
