# The cmocka programs. One that is built from more than its own file lists its sources.
check_PROGRAMS += \
  tests/unit/arithmetic_test tests/unit/chance_test tests/unit/dispatcher_test \
  tests/unit/interpreters_test tests/unit/listen_test tests/unit/log_test tests/unit/midi_follow_test \
  tests/unit/midi_translate_test tests/unit/pattern_cost_test \
  tests/unit/pattern_test tests/unit/performing_test tests/unit/rational_test \
  tests/unit/scheduler_test tests/unit/soak_test tests/unit/source_test tests/unit/superdirt_test \
  tests/unit/syntax_errors_test tests/unit/syntax_test tests/unit/threads_test

check_PROGRAMS += tests/unit/hints_test
tests_unit_hints_test_CPPFLAGS = $(AM_CPPFLAGS) -DSOURCE_DIRECTORY='"$(abs_srcdir)"'

SIMULATION = tests/unit/simulation.c tests/unit/simulation.h
tests_unit_scheduler_test_SOURCES = tests/unit/scheduler_test.c $(SIMULATION)
tests_unit_performing_test_SOURCES = tests/unit/performing_test.c $(SIMULATION)
tests_unit_interpreters_test_SOURCES = tests/unit/interpreters_test.c $(SIMULATION)
tests_unit_soak_test_SOURCES = tests/unit/soak_test.c $(SIMULATION)
tests_unit_listen_test_SOURCES = tests/unit/listen_test.c tests/support/takes.c
tests_unit_superdirt_test_LDFLAGS = $(AM_LDFLAGS) -Wl,--wrap=clock_gettime

if HAVE_SNDFILE
SOUND_FIXTURE = tests/unit/sound_fixture.c tests/unit/sound_fixture.h
check_PROGRAMS += tests/unit/sampler_test tests/unit/effects_test tests/unit/sounds_test \
  tests/unit/engine_test
tests_unit_sampler_test_SOURCES = tests/unit/sampler_test.c $(SOUND_FIXTURE)
tests_unit_effects_test_SOURCES = tests/unit/effects_test.c $(SOUND_FIXTURE)
tests_unit_sounds_test_SOURCES = tests/unit/sounds_test.c $(SOUND_FIXTURE)
tests_unit_engine_test_SOURCES = tests/unit/engine_test.c $(SOUND_FIXTURE)
tests_unit_engine_test_LDFLAGS = $(AM_LDFLAGS) \
  -Wl,--wrap=malloc,--wrap=calloc,--wrap=aligned_alloc,--wrap=free,--wrap=pthread_mutex_lock,--wrap=sem_post
endif
