libtidalc_a_SOURCES += \
  devices/output/handshake.c devices/output/handshake.h \
  devices/output/link.h \
  devices/output/midi.c devices/output/midi.h \
  devices/output/midi_clock.c \
  devices/output/midi_file.c devices/output/midi_file.h \
  devices/output/osc.c devices/output/osc.h \
  devices/output/osc_shape.c devices/output/osc_shape.h \
  devices/output/serial.c devices/output/serial.h \
  devices/output/serial_device.c devices/output/serial_device.h \
  devices/output/superdirt.c devices/output/superdirt.h \
  devices/output/switch.c devices/output/switch.h
if HAVE_LINK
libtidalc_a_SOURCES += devices/output/link.c
pkglibexec_PROGRAMS = link.so
link_so_SOURCES = devices/output/link_session.cpp devices/output/link_session.h
link_so_LDFLAGS = -shared
link_so_LDADD = $(LINK_LIBS)
EXTRA_tidalc_DEPENDENCIES = link.so
endif
