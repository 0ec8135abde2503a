libtidalc_a_SOURCES += \
  devices/midi/alsa_watch.c devices/midi/alsa_watch.h \
  devices/midi/driver.c devices/midi/driver.h \
  devices/midi/file_writer.c devices/midi/file_writer.h \
  devices/midi/input_queue.c devices/midi/input_queue.h \
  devices/midi/port.c devices/midi/port.h
if HAVE_RTMIDI
libtidalc_a_SOURCES += \
  devices/midi/jack_watch.c devices/midi/jack_watch.h
endif
