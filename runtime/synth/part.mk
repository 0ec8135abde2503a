libtidalc_a_SOURCES += \
  runtime/synth/builtin.c runtime/synth/builtin.h \
  runtime/synth/effects/delay.c runtime/synth/effects/delay.h \
  runtime/synth/effects/effects.c runtime/synth/effects/effects.h \
  runtime/synth/effects/rooms.c runtime/synth/effects/rooms.h \
  runtime/synth/effects/spectral.c runtime/synth/effects/spectral.h \
  runtime/synth/engine.c runtime/synth/engine.h \
  runtime/synth/instruments/analogue.c \
  runtime/synth/instruments/drums.c \
  runtime/synth/instruments/experimental.c \
  runtime/synth/instruments/instrument.c runtime/synth/instruments/instrument.h \
  runtime/synth/instruments/plain.c \
  runtime/synth/instruments/struck.c \
  runtime/synth/instruments/sustained.c \
  runtime/synth/instruments/wavetables.c runtime/synth/instruments/wavetables.h \
  runtime/synth/kit/biquad.c runtime/synth/kit/biquad.h \
  runtime/synth/kit/drums.c \
  runtime/synth/kit/kit.h \
  runtime/synth/kit/modes.c runtime/synth/kit/modes.h \
  runtime/synth/kit/pitched.c \
  runtime/synth/kit/stereo.h \
  runtime/synth/master.c runtime/synth/master.h \
  runtime/synth/offline.c runtime/synth/offline.h \
  runtime/synth/orbit.c runtime/synth/orbit.h \
  runtime/synth/parameters.c runtime/synth/parameters.h \
  runtime/synth/playback.c runtime/synth/playback.h \
  runtime/synth/request_queue.c runtime/synth/request_queue.h \
  runtime/synth/ring_buffer.h \
  runtime/synth/sample.c runtime/synth/sample.h \
  runtime/synth/sample_source.h \
  runtime/synth/sampler.c runtime/synth/sampler.h \
  runtime/synth/sounds.c runtime/synth/sounds.h \
  runtime/synth/voice.c runtime/synth/voice.h
