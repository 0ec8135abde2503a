# The runtime, lowest folder first.
libtidalc_a_SOURCES += \
  runtime/system/clock.c runtime/system/clock.h runtime/system/decimal.c runtime/system/decimal.h \
  runtime/system/dispatcher.c runtime/system/dispatcher.h runtime/system/hash.h \
  runtime/system/keeper.c runtime/system/keeper.h runtime/system/log.c runtime/system/log.h \
  runtime/system/nearest.c runtime/system/nearest.h runtime/system/plain_thread.c \
  runtime/system/plain_thread.h runtime/system/utf8.h runtime/system/whole_file.c \
  runtime/system/whole_file.h

libtidalc_a_SOURCES += \
  runtime/value/apply.c runtime/value/arena.c runtime/value/arena.h runtime/value/arithmetic.c \
  runtime/value/arithmetic.h runtime/value/buffer.c runtime/value/buffer.h runtime/value/compare.c \
  runtime/value/compare.h runtime/value/controls.c runtime/value/controls.h runtime/value/data.c \
  runtime/value/guard.c runtime/value/guard.h runtime/value/heap.c runtime/value/heap.h \
  runtime/value/map.c runtime/value/map.h runtime/value/memo.c runtime/value/memo.h \
  runtime/value/place.c runtime/value/place.h runtime/value/rational.c runtime/value/rational.h \
  runtime/value/symbol.c runtime/value/symbol.h runtime/value/table.c runtime/value/table.h \
  runtime/value/value.h

libtidalc_a_SOURCES += \
  runtime/music/tables.c runtime/music/tables.h
nodist_libtidalc_a_SOURCES += generated/music_tables.c
generated/music_tables.c: runtime/music/tables.awk runtime/music/tables.tsv
	$(RUN_AWK)

libtidalc_a_SOURCES += \
  runtime/pattern/build.h runtime/pattern/buses.c runtime/pattern/buses.h runtime/pattern/chord.h \
  runtime/pattern/motion.c runtime/pattern/motion.h runtime/pattern/node.c runtime/pattern/node.h \
  runtime/pattern/order.c runtime/pattern/order.h runtime/pattern/pattern.h \
  runtime/pattern/positions.c runtime/pattern/positions.h runtime/pattern/query.c \
  runtime/pattern/random.c runtime/pattern/random.h runtime/pattern/recent.c \
  runtime/pattern/recent.h runtime/pattern/records.c runtime/pattern/records.h \
  runtime/pattern/span.h runtime/pattern/step_limit.h runtime/pattern/ticks.c \
  runtime/pattern/ticks.h runtime/pattern/transform.h
libtidalc_a_SOURCES += \
  runtime/pattern/core/ahead.c runtime/pattern/core/argument.c runtime/pattern/core/chance.c \
  runtime/pattern/core/chord.c runtime/pattern/core/combine.c runtime/pattern/core/condition.c \
  runtime/pattern/core/cycle.c runtime/pattern/core/euclid.c runtime/pattern/core/fields.c \
  runtime/pattern/core/follow.h runtime/pattern/core/join.c runtime/pattern/core/join.h \
  runtime/pattern/core/layer.c runtime/pattern/core/leaf.c runtime/pattern/core/map.c \
  runtime/pattern/core/sequence.c runtime/pattern/core/settings.c runtime/pattern/core/shapes.h \
  runtime/pattern/core/share.c runtime/pattern/core/squeeze.h runtime/pattern/core/state.c \
  runtime/pattern/core/steps.c runtime/pattern/core/time.c
libtidalc_a_SOURCES += \
  runtime/pattern/transform/arpeggio.c runtime/pattern/transform/curve.c \
  runtime/pattern/transform/echoes.c runtime/pattern/transform/gather.c \
  runtime/pattern/transform/match.c runtime/pattern/transform/pick.c \
  runtime/pattern/transform/rhythm.c runtime/pattern/transform/rotate.c \
  runtime/pattern/transform/slices.c runtime/pattern/transform/survey.c \
  runtime/pattern/transform/turns.c runtime/pattern/transform/window.c

libtidalc_a_SOURCES += \
  runtime/clock/allowance.c runtime/clock/asking.c runtime/clock/backstage.h runtime/clock/cast.c \
  runtime/clock/change.c runtime/clock/change.h runtime/clock/desk.c runtime/clock/desk.h \
  runtime/clock/draft.c runtime/clock/draft.h runtime/clock/lineup.c runtime/clock/lineup.h \
  runtime/clock/news.c runtime/clock/onces.c runtime/clock/outlets.c runtime/clock/outlets.h \
  runtime/clock/output.h runtime/clock/playing.c runtime/clock/rehearsal.c runtime/clock/rejoin.c \
  runtime/clock/rejoin.h runtime/clock/rota.c runtime/clock/rota.h runtime/clock/scheduler.c \
  runtime/clock/scheduler.h runtime/clock/sending.c runtime/clock/stage.c runtime/clock/stage.h \
  runtime/clock/state.c runtime/clock/tempo.c runtime/clock/timeline.c runtime/clock/timeline.h \
  runtime/clock/voice.c runtime/clock/voice.h runtime/clock/walk.c

libtidalc_a_SOURCES += \
  runtime/net/osc_packet.c runtime/net/osc_packet.h runtime/net/udp.c runtime/net/udp.h \
  runtime/net/udp_listener.c runtime/net/udp_listener.h

libtidalc_a_SOURCES += \
  runtime/midi/driver.c runtime/midi/driver.h runtime/midi/drums.c runtime/midi/drums.h \
  runtime/midi/keyboard.c runtime/midi/keyboard.h runtime/midi/port.c runtime/midi/port.h \
  runtime/midi/protocol.h runtime/midi/song.c runtime/midi/song.h runtime/midi/translate.c \
  runtime/midi/translate.h
if HAVE_RTMIDI
libtidalc_a_SOURCES += \
  runtime/midi/jack_watch.c runtime/midi/jack_watch.h runtime/midi/quiet.cpp runtime/midi/quiet.h
PRODUCT_LIBS += -lstdc++
endif

libtidalc_a_SOURCES += \
  runtime/synth/agenda.c runtime/synth/agenda.h runtime/synth/audio_file.c \
  runtime/synth/audio_file.h runtime/synth/biquad.c runtime/synth/biquad.h runtime/synth/block.h \
  runtime/synth/builtin.c runtime/synth/builtin.h runtime/synth/device.c runtime/synth/device.h \
  runtime/synth/drums.c runtime/synth/echo.c runtime/synth/echo.h runtime/synth/effects.c \
  runtime/synth/effects.h runtime/synth/engine.c runtime/synth/engine.h runtime/synth/folders.c \
  runtime/synth/folders.h runtime/synth/instruments.c runtime/synth/instruments.h \
  runtime/synth/kit.h runtime/synth/knobs.c runtime/synth/knobs.h runtime/synth/limiter.c \
  runtime/synth/limiter.h runtime/synth/modes.c runtime/synth/modes.h runtime/synth/orbit.c \
  runtime/synth/orbit.h runtime/synth/pitched.c runtime/synth/playback.c runtime/synth/playback.h \
  runtime/synth/reverb.c runtime/synth/reverb.h runtime/synth/ring.h runtime/synth/sample.c \
  runtime/synth/sample.h runtime/synth/sampler.c runtime/synth/sampler.h runtime/synth/sounds.c \
  runtime/synth/sounds.h runtime/synth/tape.c runtime/synth/tape.h runtime/synth/voice.c \
  runtime/synth/voice.h runtime/synth/wavetables.c runtime/synth/wavetables.h \
  runtime/synth/card.c runtime/synth/card.h runtime/synth/order.c runtime/synth/order.h \
  runtime/synth/extras.c runtime/synth/extras.h runtime/synth/rotor.c runtime/synth/rotor.h
if HAVE_PORTAUDIO
libtidalc_a_SOURCES += runtime/synth/portaudio_start.c runtime/synth/portaudio_start.h \
  runtime/synth/card_choice.c runtime/synth/card_choice.h
endif

libtidalc_a_SOURCES += \
  runtime/output/handshake.c runtime/output/handshake.h runtime/output/link.h \
  runtime/output/midi.c runtime/output/midi.h runtime/output/midi_clock.c \
  runtime/output/midi_file.c runtime/output/midi_file.h runtime/output/osc.c runtime/output/osc.h \
  runtime/output/osc_shape.c runtime/output/osc_shape.h runtime/output/serial.c \
  runtime/output/serial.h runtime/output/serial_device.c runtime/output/serial_device.h \
  runtime/output/superdirt.c runtime/output/superdirt.h
if HAVE_LINK
libtidalc_a_SOURCES += \
  runtime/output/link.c runtime/output/link_session.cpp runtime/output/link_session.h
endif

libtidalc_a_SOURCES += \
  runtime/input/control_port.c runtime/input/control_port.h runtime/input/midi_clock.c \
  runtime/input/midi_clock.h runtime/input/midi_controls.c runtime/input/midi_controls.h \
  runtime/input/pulse_fit.c runtime/input/pulse_fit.h

libtidalc_a_SOURCES += \
  runtime/draw/cells.c runtime/draw/cells.h runtime/draw/chart.c runtime/draw/chart.h \
  runtime/draw/cloth.c runtime/draw/cloth.h runtime/draw/cloth_figure.c runtime/draw/figure.c \
  runtime/draw/figure.h runtime/draw/ink.c runtime/draw/ink.h runtime/draw/lanes.c \
  runtime/draw/mark.c runtime/draw/paper.c runtime/draw/paper.h runtime/draw/sketch.c \
  runtime/draw/sketch.h runtime/draw/style_colour.c runtime/draw/style_parts.c \
  runtime/draw/style_pianoroll.c runtime/draw/style_spiral.c runtime/draw/styles.h \
  runtime/draw/wif.c

libtidalc_a_SOURCES += \
  runtime/listen/figure.c runtime/listen/figure.h runtime/listen/figure_code.c \
  runtime/listen/figure_code.h runtime/listen/figure_pattern.c runtime/listen/figure_pattern.h \
  runtime/listen/finding.c runtime/listen/finding.h runtime/listen/grid.c runtime/listen/grid.h \
  runtime/listen/inbox.c runtime/listen/inbox.h runtime/listen/launchpad.c \
  runtime/listen/launchpad.h runtime/listen/layers.c runtime/listen/layers.h \
  runtime/listen/listener.c runtime/listen/listener.h runtime/listen/matching.c \
  runtime/listen/matching.h runtime/listen/onsets.c runtime/listen/onsets.h \
  runtime/listen/published.c runtime/listen/published.h runtime/listen/pulse.c \
  runtime/listen/pulse.h runtime/listen/recording.c runtime/listen/recording.h \
  runtime/listen/search.c runtime/listen/search.h
