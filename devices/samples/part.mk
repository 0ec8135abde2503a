libtidalc_a_SOURCES += \
  devices/samples/directory.c devices/samples/directory.h \
  devices/samples/folders.c devices/samples/folders.h \
  devices/samples/packs.c devices/samples/packs.h \
  devices/samples/sample_file.c devices/samples/sample_file.h \
  devices/samples/soundfont.c devices/samples/soundfont.h \
  devices/samples/strings.c devices/samples/strings.h
