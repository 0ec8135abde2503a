# The dispatcher, MIDI, Link and serial lines.

libtidalc_a_SOURCES += \
  runtime/output/dispatcher.c runtime/output/dispatcher.h \
  runtime/output/plain_thread.c runtime/output/plain_thread.h

check_PROGRAMS += tests/unit/dispatcher_test
