libtidalc_a_SOURCES += \
  runtime/music/tables.c runtime/music/tables.h
nodist_libtidalc_a_SOURCES += generated/music_tables.c
generated/music_tables.c: runtime/music/tables.awk runtime/music/tables.tsv
	$(RUN_AWK)
