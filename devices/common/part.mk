libtidalc_a_SOURCES += \
  devices/common/atomic_file.c devices/common/atomic_file.h \
  devices/common/dispatcher.c devices/common/dispatcher.h \
  devices/common/periodic_task.c devices/common/periodic_task.h
