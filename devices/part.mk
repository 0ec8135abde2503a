# Devices and files, lowest folder first.
include devices/common/part.mk
include devices/net/part.mk
include devices/midi/part.mk
include devices/samples/part.mk
include devices/audio/part.mk
include devices/output/part.mk
include devices/input/part.mk
include devices/picture/part.mk
