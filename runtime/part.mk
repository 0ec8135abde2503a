# The runtime, lowest folder first.
include runtime/base/part.mk
include runtime/value/part.mk
include runtime/music/part.mk
include runtime/pattern/part.mk
include runtime/slots/part.mk
include runtime/scheduler/part.mk
include runtime/midi/part.mk
include runtime/dsp/part.mk
include runtime/synth/part.mk
include runtime/draw/part.mk
include runtime/listen/part.mk
