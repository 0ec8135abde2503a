# The manual and the samples. They keep their places when installed, so that their links hold.
nobase_dist_doc_DATA = README.md COPYING \
  $(filter %.md %.png %.tidalc %.csd,$(call files_in,docs samples))

# `make images` redraws the pictures in the manual.
IMAGES = $(srcdir)/docs/images
.PHONY: images
images: tidalc
	./tidalc draw $(srcdir)/samples/hello.tidalc --to 4 -o $(IMAGES)/pianoroll.png
	./tidalc draw $(srcdir)/samples/pictures/16-sine.tidalc -o $(IMAGES)/colour.png
	./tidalc draw -e '"1 2" |+ "10 20 30"' -o $(IMAGES)/parts.png
	./tidalc draw -e 'segment 32 $$ pF "x" sine # pF "y" cosine' -o $(IMAGES)/xy.png
	./tidalc weave --boot $(srcdir)/samples/weaves/double.tidalc --structure double --warp warp \
	  --weft weft --ends 24 --picks 8 -o $(IMAGES)/double.png
	./tidalc weave --structure 'iter 4 "t t f f"' --warp '"black!4 ivory!4"' \
	  --weft '"black!4 ivory!4"' --picks 16 -o $(IMAGES)/houndstooth.png
