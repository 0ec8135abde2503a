# The built-in sound engine, and rendering.
libtidalc_a_SOURCES += \
  runtime/synth/agenda.c runtime/synth/agenda.h \
  runtime/synth/biquad.c runtime/synth/biquad.h \
  runtime/synth/audio_file.c runtime/synth/audio_file.h \
  runtime/synth/builtin.c runtime/synth/builtin.h \
  runtime/synth/device.c runtime/synth/device.h \
  runtime/synth/echo.c runtime/synth/echo.h \
  runtime/synth/effects.c runtime/synth/effects.h \
  runtime/synth/engine.c runtime/synth/engine.h \
  runtime/synth/folders.c runtime/synth/folders.h \
  runtime/synth/instruments.c runtime/synth/instruments.h \
  runtime/synth/knobs.c runtime/synth/knobs.h \
  runtime/synth/limiter.c runtime/synth/limiter.h \
  runtime/synth/modes.c runtime/synth/modes.h \
  runtime/synth/orbit.c runtime/synth/orbit.h \
  runtime/synth/playback.c runtime/synth/playback.h \
  runtime/synth/reverb.c runtime/synth/reverb.h \
  runtime/synth/sample.c runtime/synth/sample.h \
  runtime/synth/sampler.c runtime/synth/sampler.h \
  runtime/synth/sounds.c runtime/synth/sounds.h \
  runtime/synth/tape.c runtime/synth/tape.h \
  runtime/synth/voice.c runtime/synth/voice.h \
  runtime/synth/wavetables.c runtime/synth/wavetables.h \
  runtime/synth/drums.c runtime/synth/pitched.c runtime/synth/kit.h \
  runtime/synth/block.h runtime/synth/ring.h
libtidalc_a_SOURCES += cli/sample_directories.c cli/sample_directories.h
libtidalc_a_SOURCES += cli/attach_audio.c cli/render.c

if HAVE_PORTAUDIO
libtidalc_a_SOURCES += runtime/synth/portaudio_start.c runtime/synth/portaudio_start.h
endif

if HAVE_SNDFILE
STUDIO = tests/unit/studio.c tests/unit/studio.h

EXTRA_PROGRAMS += tests/bench/synth_bench
tests_bench_synth_bench_SOURCES = tests/bench/synth_bench.c $(STUDIO)

check_PROGRAMS += tests/unit/sampler_test tests/unit/effects_test tests/unit/sounds_test \
  tests/unit/engine_test
tests_unit_sampler_test_SOURCES = tests/unit/sampler_test.c $(STUDIO)
tests_unit_effects_test_SOURCES = tests/unit/effects_test.c $(STUDIO)
tests_unit_sounds_test_SOURCES = tests/unit/sounds_test.c $(STUDIO)
tests_unit_engine_test_SOURCES = tests/unit/engine_test.c $(STUDIO)
tests_unit_engine_test_LDFLAGS = $(AM_LDFLAGS) \
  -Wl,--wrap=malloc,--wrap=calloc,--wrap=free,--wrap=pthread_mutex_lock,--wrap=sem_post
endif

.PHONY: bench-synth
bench-synth: tests/bench/synth_bench
	@$<
