# Running the tests. `make check ONLY=word` runs the files whose path holds that word.

include tests/unit/part.mk
include tests/fuzz/part.mk
include tests/bench/part.mk

if HAVE_LINK
check_PROGRAMS += tests/support/link_peer
tests_support_link_peer_SOURCES = tests/support/link_peer.c $(link_so_SOURCES)
endif

check-local: tidalc $(check_PROGRAMS)
	@python3 -B $(srcdir)/tests/run.py --build . --only '$(ONLY)' \
	  $(filter tests/unit/%_test,$(check_PROGRAMS))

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

.PHONY: print-lint-flags
print-lint-flags:
	@echo -D_GNU_SOURCE -include config.h -I$(abs_builddir) -I$(abs_srcdir) \
	  '-DSOURCE_DIRECTORY="" -DPKGDATADIR="" -DPKGLIBEXECDIR=""' $(REQUIRED_CFLAGS) $(OPTIONAL_CFLAGS)
