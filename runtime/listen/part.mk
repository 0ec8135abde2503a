# Listening for repeated figures.
libtidalc_a_SOURCES += \
  cli/attach_listen.c cli/listen.c cli/listen.h cli/listen_file.c cli/listen_live.c \
  cli/listen_report.c cli/listen_report.h \
  runtime/listen/figure.c runtime/listen/figure.h \
  runtime/listen/figure_code.c runtime/listen/figure_code.h \
  runtime/listen/figure_pattern.c runtime/listen/figure_pattern.h \
  runtime/listen/finding.c runtime/listen/finding.h \
  runtime/listen/grid.c runtime/listen/grid.h \
  runtime/listen/inbox.c runtime/listen/inbox.h \
  runtime/listen/launchpad.c runtime/listen/launchpad.h \
  runtime/listen/layers.c runtime/listen/layers.h \
  runtime/listen/listener.c runtime/listen/listener.h \
  runtime/listen/matching.c runtime/listen/matching.h \
  runtime/listen/onsets.c runtime/listen/onsets.h \
  runtime/listen/published.c runtime/listen/published.h \
  runtime/listen/pulse.c runtime/listen/pulse.h \
  runtime/listen/recording.c runtime/listen/recording.h \
  runtime/listen/search.c runtime/listen/search.h \
  stdlib/listen/heard.c

MODULES += stdlib/listen/heard.tidalc

EXTRA_PROGRAMS += tests/bench/listen
tests_bench_listen_SOURCES = tests/bench/listen.c tests/support/takes.c tests/support/takes.h
.PHONY: bench-listen
bench-listen: tests/bench/listen
	tests/bench/listen

check_PROGRAMS += tests/unit/listen_test
tests_unit_listen_test_SOURCES = tests/unit/listen_test.c tests/support/takes.c
