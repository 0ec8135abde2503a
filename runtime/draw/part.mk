libtidalc_a_SOURCES += \
  runtime/draw/canvas.c runtime/draw/canvas.h \
  runtime/draw/chart.c runtime/draw/chart.h \
  runtime/draw/cloth.c runtime/draw/cloth.h \
  runtime/draw/cloth_picture.c \
  runtime/draw/lanes.c \
  runtime/draw/mark.c \
  runtime/draw/picture.c runtime/draw/picture.h \
  runtime/draw/plot.c runtime/draw/plot.h \
  runtime/draw/rgb.c runtime/draw/rgb.h \
  runtime/draw/style_colour.c \
  runtime/draw/style_parts.c \
  runtime/draw/style_pianoroll.c \
  runtime/draw/style_spiral.c \
  runtime/draw/style_xy.c \
  runtime/draw/styles.h \
  runtime/draw/wif.c
