# `make bench` races Debian's Tidal. BENCH takes options and sections: make bench BENCH='growth live'
.PHONY: bench
bench: tidalc
	@python3 -B $(srcdir)/tests/bench/bench.py ./tidalc $(BENCH)

EXTRA_PROGRAMS += tests/bench/dispatcher tests/bench/listen
tests_bench_listen_SOURCES = tests/bench/listen.c tests/support/takes.c tests/support/takes.h
if HAVE_SNDFILE
EXTRA_PROGRAMS += tests/bench/synth
tests_bench_synth_SOURCES = tests/bench/synth.c $(STUDIO)
endif

.PHONY: bench-dispatcher bench-listen bench-synth
bench-dispatcher bench-listen bench-synth: bench-%: tests/bench/%
	@$<
