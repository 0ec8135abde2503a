libtidalc_a_SOURCES += \
  devices/input/control_port.c devices/input/control_port.h \
  devices/input/midi_clock.c devices/input/midi_clock.h \
  devices/input/midi_controls.c devices/input/midi_controls.h \
  devices/input/pulse_fit.c devices/input/pulse_fit.h
