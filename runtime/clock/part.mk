# The stage, its scheduler, OSC, and the commands that drive them.
libtidalc_a_SOURCES += runtime/clock/backstage.h
libtidalc_a_SOURCES += runtime/clock/stage.c
libtidalc_a_SOURCES += runtime/clock/stage.h
libtidalc_a_SOURCES += runtime/clock/change.c runtime/clock/change.h
libtidalc_a_SOURCES += runtime/clock/desk.c runtime/clock/desk.h
libtidalc_a_SOURCES += runtime/clock/lineup.c runtime/clock/lineup.h
libtidalc_a_SOURCES += runtime/clock/outlets.c runtime/clock/outlets.h
libtidalc_a_SOURCES += runtime/clock/playing.c runtime/clock/rehearsal.c
libtidalc_a_SOURCES += runtime/clock/rejoin.c runtime/clock/rejoin.h
libtidalc_a_SOURCES += runtime/clock/scheduler.c runtime/clock/scheduler.h
libtidalc_a_SOURCES += runtime/clock/state.c runtime/clock/walk.c
libtidalc_a_SOURCES += runtime/clock/timeline.c runtime/clock/timeline.h
libtidalc_a_SOURCES += runtime/clock/rota.c runtime/clock/rota.h runtime/clock/sending.c
libtidalc_a_SOURCES += runtime/clock/cast.c runtime/clock/voice.c runtime/clock/voice.h

libtidalc_a_SOURCES += runtime/system/decimal.c runtime/system/decimal.h
libtidalc_a_SOURCES += runtime/output/udp.c runtime/output/udp.h
libtidalc_a_SOURCES += runtime/output/osc.c runtime/output/osc.h
libtidalc_a_SOURCES += runtime/output/osc_shape.c runtime/output/osc_shape.h
libtidalc_a_SOURCES += runtime/output/handshake.c runtime/output/handshake.h
libtidalc_a_SOURCES += runtime/output/superdirt.c runtime/output/superdirt.h
libtidalc_a_SOURCES += runtime/input/udp_listener.c runtime/input/udp_listener.h
libtidalc_a_SOURCES += runtime/input/osc_packet.c runtime/input/osc_packet.h
libtidalc_a_SOURCES += runtime/input/control_port.c runtime/input/control_port.h

libtidalc_a_SOURCES += stdlib/stream/commands.c stdlib/stream/targets.c stdlib/stream/stream.h
MODULES += stdlib/stream/slots.tidalc stdlib/stream/stopping.tidalc stdlib/stream/clock.tidalc
MODULES += stdlib/stream/transitions.tidalc stdlib/stream/streams.tidalc stdlib/stream/targets.tidalc

libtidalc_a_SOURCES += cli/attach_osc.c cli/query.c cli/query_json.c cli/query_json.h

check_PROGRAMS += tests/unit/scheduler_test tests/unit/performing_test tests/unit/superdirt_test
tests_unit_scheduler_test_SOURCES = tests/unit/scheduler_test.c tests/unit/room.c tests/unit/room.h
tests_unit_performing_test_SOURCES = tests/unit/performing_test.c tests/unit/room.c tests/unit/room.h
tests_unit_superdirt_test_LDFLAGS = $(AM_LDFLAGS) -Wl,--wrap=clock_gettime
