# The dispatcher, MIDI, Link and serial lines.
libtidalc_a_SOURCES += \
  cli/attach_link.c cli/attach_midi.c cli/attach_serial.c \
  runtime/input/midi_clock.c runtime/input/midi_clock.h \
  runtime/input/midi_controls.c runtime/input/midi_controls.h \
  runtime/input/pulse_fit.c runtime/input/pulse_fit.h \
  runtime/midi/driver.c runtime/midi/driver.h \
  runtime/midi/drums.c runtime/midi/drums.h \
  runtime/midi/keyboard.c runtime/midi/keyboard.h \
  runtime/midi/port.c runtime/midi/port.h runtime/midi/protocol.h \
  runtime/midi/song.c runtime/midi/song.h \
  runtime/midi/translate.c runtime/midi/translate.h \
  runtime/output/dispatcher.c runtime/output/dispatcher.h \
  runtime/output/keeper.c runtime/output/keeper.h \
  runtime/output/link.h \
  runtime/output/midi.c runtime/output/midi_clock.c runtime/output/midi.h \
  runtime/output/midi_file.c runtime/output/midi_file.h \
  runtime/output/plain_thread.c runtime/output/plain_thread.h \
  runtime/output/serial.c runtime/output/serial.h \
  runtime/output/serial_device.c runtime/output/serial_device.h

if HAVE_RTMIDI
libtidalc_a_SOURCES += \
  runtime/midi/jack_watch.c runtime/midi/jack_watch.h runtime/midi/quiet.cpp runtime/midi/quiet.h
PRODUCT_LIBS += -lstdc++
endif

if HAVE_LINK
libtidalc_a_SOURCES += \
  runtime/output/link.c runtime/output/link_session.cpp runtime/output/link_session.h
check_PROGRAMS += tests/support/link_peer
endif

check_PROGRAMS += tests/unit/dispatcher_test tests/unit/midi_follow_test tests/unit/midi_translate_test

EXTRA_PROGRAMS += tests/bench/dispatcher
.PHONY: bench-dispatcher
bench-dispatcher: tests/bench/dispatcher
	tests/bench/dispatcher
