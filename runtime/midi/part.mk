libtidalc_a_SOURCES += \
  runtime/midi/drums.c runtime/midi/drums.h \
  runtime/midi/file_reader.c runtime/midi/file_reader.h \
  runtime/midi/keyboard.c runtime/midi/keyboard.h \
  runtime/midi/protocol.h \
  runtime/midi/translate.c runtime/midi/translate.h
