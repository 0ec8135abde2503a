# The command line.
libtidalc_a_SOURCES += cli/arguments.c cli/arguments.h cli/command.h
libtidalc_a_SOURCES += cli/devices.c
libtidalc_a_SOURCES += cli/play.c
