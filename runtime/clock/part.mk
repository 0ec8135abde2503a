# The stage, its scheduler, OSC, and the commands that drive them.
libtidalc_a_SOURCES += runtime/clock/backstage.h
libtidalc_a_SOURCES += runtime/clock/stage.c
libtidalc_a_SOURCES += runtime/clock/stage.h
libtidalc_a_SOURCES += runtime/clock/change.c runtime/clock/change.h
libtidalc_a_SOURCES += runtime/clock/desk.c runtime/clock/desk.h
libtidalc_a_SOURCES += runtime/clock/lineup.c runtime/clock/lineup.h
libtidalc_a_SOURCES += runtime/clock/outlets.c runtime/clock/outlets.h
libtidalc_a_SOURCES += runtime/clock/playing.c runtime/clock/rehearsal.c
libtidalc_a_SOURCES += runtime/clock/rejoin.c runtime/clock/rejoin.h
libtidalc_a_SOURCES += runtime/clock/scheduler.c runtime/clock/scheduler.h
libtidalc_a_SOURCES += runtime/clock/state.c runtime/clock/walk.c
libtidalc_a_SOURCES += runtime/clock/timeline.c runtime/clock/timeline.h
libtidalc_a_SOURCES += runtime/clock/voice.c runtime/clock/voice.h
