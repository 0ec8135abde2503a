libtidalc_a_SOURCES += \
  runtime/slots/output.h \
  runtime/slots/slot_table.c runtime/slots/slot_table.h
