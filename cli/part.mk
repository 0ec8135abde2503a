# The command line.
libtidalc_a_SOURCES += \
  cli/arguments.c cli/arguments.h cli/command.h cli/offline.c cli/offline.h \
  cli/check.c cli/devices.c cli/eval.c cli/play.c \
  cli/input.c cli/input.h cli/player.c cli/player.h cli/watch.c cli/watch.h \
  cli/prompt_commands.c cli/prompt_commands.h
