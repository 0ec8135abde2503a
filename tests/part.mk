# Running the tests. `make check ONLY=word` runs the files whose path holds that word.

include tests/fuzz/part.mk

check-local: tidalc $(check_PROGRAMS)
	@python3 -B $(srcdir)/tests/run.py --build . --only '$(ONLY)' \
	  $(filter tests/unit/%_test,$(check_PROGRAMS))

.PHONY: print-lint-flags
print-lint-flags:
	@echo -D_GNU_SOURCE -include config.h -I$(abs_builddir) -I$(abs_srcdir) \
	  '-DPKGDATADIR="" -DPKGLIBEXECDIR=""' $(REQUIRED_CFLAGS) $(OPTIONAL_CFLAGS)
