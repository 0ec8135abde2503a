# Mini-notation, controls, the musical tables, chance and Euclidean rhythms.
libtidalc_a_SOURCES += runtime/pattern/buses.c runtime/pattern/buses.h
