# `make bench` races Debian's Tidal. BENCH takes options and sections: make bench BENCH='growth live'
.PHONY: bench
bench: tidalc
	@python3 -B $(srcdir)/tests/bench/bench.py ./tidalc $(BENCH)

EXTRA_PROGRAMS += tests/bench/dispatcher tests/bench/listen
tests_bench_listen_SOURCES = tests/bench/listen.c tests/support/takes.c tests/support/takes.h

.PHONY: bench-dispatcher bench-listen bench-synth bench-lsp
bench-lsp: tidalc
	@PYTHONPATH=$(srcdir)/tests python3 -B $(srcdir)/tests/bench/lsp.py ./tidalc

bench-synth: tidalc
	@python3 -B $(srcdir)/tests/bench/synth.py ./tidalc baseline

bench-dispatcher bench-listen: bench-%: tests/bench/%
	@$<
