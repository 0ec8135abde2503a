# Pictures, weaving and the live view.
libtidalc_a_SOURCES += \
  runtime/draw/ink.c runtime/draw/ink.h runtime/draw/figure.c runtime/draw/figure.h \
  runtime/draw/cells.c runtime/draw/cells.h runtime/draw/paper.c runtime/draw/paper.h \
  runtime/draw/mark.c runtime/draw/sketch.c runtime/draw/sketch.h \
  runtime/draw/chart.c runtime/draw/lanes.c runtime/draw/chart.h runtime/draw/styles.h \
  runtime/draw/style_colour.c runtime/draw/style_parts.c runtime/draw/style_pianoroll.c \
  runtime/draw/style_spiral.c \
  runtime/draw/cloth.c runtime/draw/cloth_figure.c runtime/draw/wif.c runtime/draw/cloth.h \
  cli/draw.c cli/draw.h cli/weave.c \
  cli/view/view.c cli/view/frame.c cli/view/frame.h cli/view/listing.c cli/view/listing.h \
  cli/view/reel.c cli/view/reel.h cli/view/messages.c cli/view/messages.h \
  cli/view/screen.c cli/view/screen.h

# `make images` redraws the pictures in the manual.
IMAGES = $(srcdir)/docs/images
.PHONY: images
images: tidalc
	./tidalc draw $(srcdir)/samples/hello.tidalc --to 4 -o $(IMAGES)/pianoroll.png
	./tidalc draw $(srcdir)/samples/pictures/16-sine.tidalc -o $(IMAGES)/colour.png
	./tidalc draw -e '"1 2" |+ "10 20 30"' -o $(IMAGES)/parts.png
	./tidalc weave --structure 'iter 4 "t t f f"' --warp '"black!4 ivory!4"' \
	  --weft '"black!4 ivory!4"' --picks 16 -o $(IMAGES)/houndstooth.png
