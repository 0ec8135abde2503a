libtidalc_a_SOURCES += \
  runtime/synth/biquad.c runtime/synth/biquad.h \
  runtime/synth/block.h \
  runtime/synth/builtin.c runtime/synth/builtin.h \
  runtime/synth/delay.c runtime/synth/delay.h \
  runtime/synth/drums.c \
  runtime/synth/effects.c runtime/synth/effects.h \
  runtime/synth/engine.c runtime/synth/engine.h \
  runtime/synth/extras.c runtime/synth/extras.h \
  runtime/synth/instruments.c runtime/synth/instruments.h \
  runtime/synth/kit.h \
  runtime/synth/limiter.c runtime/synth/limiter.h \
  runtime/synth/modes.c runtime/synth/modes.h \
  runtime/synth/offline.c runtime/synth/offline.h \
  runtime/synth/orbit.c runtime/synth/orbit.h \
  runtime/synth/parameters.c runtime/synth/parameters.h \
  runtime/synth/pitched.c \
  runtime/synth/playback.c runtime/synth/playback.h \
  runtime/synth/request.c runtime/synth/request.h \
  runtime/synth/request_queue.c runtime/synth/request_queue.h \
  runtime/synth/reverb.c runtime/synth/reverb.h \
  runtime/synth/ring_buffer.h \
  runtime/synth/rotary_speaker.c runtime/synth/rotary_speaker.h \
  runtime/synth/sample.c runtime/synth/sample.h \
  runtime/synth/sampler.c runtime/synth/sampler.h \
  runtime/synth/sounds.c runtime/synth/sounds.h \
  runtime/synth/voice.c runtime/synth/voice.h \
  runtime/synth/wavetables.c runtime/synth/wavetables.h
