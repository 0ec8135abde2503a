libtidalc_a_SOURCES += \
  devices/audio/audio_file.c devices/audio/audio_file.h \
  devices/audio/message_pipe.c devices/audio/message_pipe.h \
  devices/audio/output.c devices/audio/output.h \
  devices/audio/process.c devices/audio/process.h \
  devices/audio/recorder.c devices/audio/recorder.h \
  devices/audio/sound_file.c devices/audio/sound_file.h
if HAVE_PORTAUDIO
libtidalc_a_SOURCES += \
  devices/audio/device_choice.c devices/audio/device_choice.h \
  devices/audio/portaudio_start.c devices/audio/portaudio_start.h
endif
