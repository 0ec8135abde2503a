# The dispatcher, MIDI, Link and serial lines.
libtidalc_a_SOURCES += \
  runtime/midi/driver.c runtime/midi/driver.h \
  runtime/midi/drums.c runtime/midi/drums.h \
  runtime/midi/keyboard.c runtime/midi/keyboard.h \
  runtime/midi/port.c runtime/midi/port.h runtime/midi/protocol.h \
  runtime/midi/song.c runtime/midi/song.h \
  runtime/midi/translate.c runtime/midi/translate.h \
  runtime/output/dispatcher.c runtime/output/dispatcher.h \
  runtime/output/keeper.c runtime/output/keeper.h \
  runtime/output/midi_file.c runtime/output/midi_file.h \
  runtime/output/plain_thread.c runtime/output/plain_thread.h

if HAVE_RTMIDI
libtidalc_a_SOURCES += \
  runtime/midi/jack_watch.c runtime/midi/jack_watch.h runtime/midi/quiet.cpp runtime/midi/quiet.h
PRODUCT_LIBS += -lstdc++
endif

check_PROGRAMS += tests/unit/dispatcher_test
