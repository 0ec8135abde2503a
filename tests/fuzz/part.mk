# The fuzzers. They need clang and a build of their own, which scripts/fuzz makes.
FUZZERS = tests/fuzz/language tests/fuzz/notation tests/fuzz/checker tests/fuzz/evaluator \
  tests/fuzz/drawing tests/fuzz/control tests/fuzz/midi
if HAVE_JANSSON
FUZZERS += tests/fuzz/lsp
endif
EXTRA_PROGRAMS += $(FUZZERS)

FUZZ_HARNESS = tests/fuzz/harness.c tests/fuzz/harness.h tests/fuzz/red_zones.c
FUZZ_LINKING = -fsanitize=fuzzer -Wl,--wrap=main,--wrap=GC_malloc,--wrap=GC_malloc_atomic \
  -Wl,--wrap=source_from_file,--wrap=socket,--wrap=getaddrinfo $(AM_LDFLAGS)

tests_fuzz_language_SOURCES = tests/fuzz/language.c $(FUZZ_HARNESS)
tests_fuzz_language_LDFLAGS = $(FUZZ_LINKING)
tests_fuzz_notation_SOURCES = tests/fuzz/notation.c $(FUZZ_HARNESS)
tests_fuzz_notation_LDFLAGS = $(FUZZ_LINKING)
tests_fuzz_checker_SOURCES = tests/fuzz/checker.c $(FUZZ_HARNESS)
tests_fuzz_checker_LDFLAGS = $(FUZZ_LINKING)
tests_fuzz_evaluator_SOURCES = tests/fuzz/evaluator.c tests/fuzz/calls.c tests/fuzz/calls.h \
  $(FUZZ_HARNESS)
tests_fuzz_evaluator_LDFLAGS = $(FUZZ_LINKING)
tests_fuzz_drawing_SOURCES = tests/fuzz/drawing.c $(FUZZ_HARNESS)
tests_fuzz_drawing_LDFLAGS = $(FUZZ_LINKING)
tests_fuzz_control_SOURCES = tests/fuzz/control.c tests/unit/simulation.c $(FUZZ_HARNESS)
tests_fuzz_control_LDFLAGS = $(FUZZ_LINKING)
tests_fuzz_midi_SOURCES = tests/fuzz/midi.c $(FUZZ_HARNESS)
tests_fuzz_midi_LDFLAGS = $(FUZZ_LINKING)
tests_fuzz_lsp_SOURCES = tests/fuzz/lsp.c $(FUZZ_HARNESS)
tests_fuzz_lsp_LDFLAGS = $(FUZZ_LINKING)

.PHONY: fuzz fuzzers
fuzzers: $(BUILT_SOURCES)
	@$(MAKE) $(AM_MAKEFLAGS) $(FUZZERS)
fuzz:
	$(srcdir)/scripts/fuzz 600
