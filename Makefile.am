# One non-recursive build. Each folder lists its own files in a part.mk, by adding to these variables.

AM_CPPFLAGS = -D_GNU_SOURCE -include config.h -I$(builddir) -I$(srcdir) \
  -DPKGDATADIR='"$(pkgdatadir)"' -DPKGLIBEXECDIR='"$(pkglibexecdir)"' \
  $(REQUIRED_CFLAGS) $(OPTIONAL_CFLAGS) $(CMOCKA_CFLAGS)
# Fused multiply-add would make random choices and rendered audio differ between processors.
AM_CFLAGS = -std=c11 -pthread -ffp-contract=off -fno-math-errno $(WARNINGS) -Wmissing-prototypes
AM_CXXFLAGS = -std=c++14 -pthread -fPIC $(WARNINGS)
AM_LDFLAGS = $(DROP_UNUSED_LIBRARIES)
ARFLAGS = cr
PRODUCT_LIBS = libtidalc.a $(REQUIRED_LIBS) $(OPTIONAL_LIBS) -lm
LDADD = $(PRODUCT_LIBS) $(CMOCKA_LIBS)

bin_PROGRAMS = tidalc
tidalc_SOURCES = cli/main.c
tidalc_LDADD = $(PRODUCT_LIBS)

noinst_LIBRARIES = libtidalc.a
libtidalc_a_SOURCES =
nodist_libtidalc_a_SOURCES = generated/library.c

# The library's .tidalc modules, written or generated.
MODULES =
# Programs named tests/unit/*_test are run as cmocka tests; the rest serve other tests.
check_PROGRAMS =
# Built on demand: benchmarks and fuzzers.
EXTRA_PROGRAMS =
BUILT_SOURCES =
CLEANFILES = $(nodist_libtidalc_a_SOURCES) $(EXTRA_PROGRAMS)
MAINTAINERCLEANFILES =
EXTRA_DIST = $(call files_in,cli devices grammar lang man platform runtime scripts stdlib tests web) \
  web/.npmrc tests/web/bench/.npmrc Formula/tidalc.rb \
  debian/changelog debian/control debian/copyright debian/rules debian/source/format

# The source files in some folders: not what an editor or a build inside the tree leaves among them,
# nor a name that make cannot hold, such as a user's "samples/my song.tidalc".
files_in = $(filter-out %.o %.pyc $(check_PROGRAMS) $(CLEANFILES), $(shell cd $(srcdir) && \
  LC_ALL=C find $(1) -type f ! -path '*/.*' ! -path '*/node_modules/*' \
  ! -path '*[!-+./_0-9A-Za-z]*'))

# The recipe for a file that an awk script makes: the script first, then what it reads.
RUN_AWK = $(AM_V_GEN)$(MKDIR_P) $(@D) && $(AWK) -f $^ >$@.part && mv $@.part $@

.PHONY: test-programs unit-test-programs
test-programs: all
	$(MAKE) $(check_PROGRAMS)
unit-test-programs:
	$(MAKE) $(filter tests/unit/%,$(check_PROGRAMS))

include platform/part.mk
include runtime/part.mk
include grammar/part.mk
include lang/part.mk
include lang/service/part.mk
include stdlib/part.mk
include devices/part.mk
include cli/part.mk
include cli/lsp/part.mk
include cli/support/part.mk
include docs/part.mk
include man/part.mk
include tests/part.mk

generated/library.c: scripts/embed.awk $(MODULES) Makefile
	$(AM_V_GEN)$(MKDIR_P) generated && \
	  LC_ALL=C $(AWK) -f $< $(filter %.tidalc,$^) /dev/null >$@.part && mv $@.part $@
