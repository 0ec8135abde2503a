libtidalc_a_SOURCES += \
  runtime/slots/message_bytes.c runtime/slots/message_bytes.h \
  runtime/slots/osc_target.h \
  runtime/slots/output.h \
  runtime/slots/router.c runtime/slots/router.h \
  runtime/slots/routing.h \
  runtime/slots/slot_table.c runtime/slots/slot_table.h
