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
check_PROGRAMS += tests/unit/soak_test tests/unit/threads_test
tests_unit_soak_test_SOURCES = tests/unit/soak_test.c tests/unit/room.c tests/unit/room.h
tests_unit_superdirt_test_LDFLAGS = $(AM_LDFLAGS) -Wl,--wrap=clock_gettime

# A day on the simulated clock, and ten minutes on the real one.
.PHONY: soak check-threads
soak: tidalc tests/unit/soak_test
	SOAK_HOURS=24 tests/unit/soak_test
	SOAK_SECONDS=600 TIDALC_BUILD=$(abs_builddir) PYTHONPATH=$(srcdir)/tests \
	  python3 -B $(srcdir)/tests/live/soak_test.py

# The tests with several threads, in a second build under ThreadSanitizer. It holds back the signals
# with which the collector stops threads, so nothing is collected there.
THREAD_TESTS = tests/unit/threads_test tests/unit/dispatcher_test
check-threads:
	$(MKDIR_P) threads && cd threads && { test -f Makefile || \
	  $(abs_srcdir)/configure -q CFLAGS='-O1 -g1 -fsanitize=thread' LDFLAGS=-fsanitize=thread; }
	$(MAKE) -C threads $(BUILT_SOURCES) && $(MAKE) -C threads $(THREAD_TESTS)
	for test in $(THREAD_TESTS); do \
	  GC_DONT_GC=1 TSAN_OPTIONS=halt_on_error=1 threads/$$test || exit; done
