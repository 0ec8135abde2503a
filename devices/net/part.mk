libtidalc_a_SOURCES += \
  devices/net/osc_packet.c devices/net/osc_packet.h \
  devices/net/udp_listener.c devices/net/udp_listener.h
