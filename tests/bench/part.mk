# `make bench` races Debian's Tidal. BENCH takes options and sections: make bench BENCH='growth live'
.PHONY: bench
bench: tidalc
	@python3 -B $(srcdir)/tests/bench/bench.py ./tidalc $(BENCH)
