// Cloth as a draft in the Weaving Information File format, 1.1, for a loom with a rising shed.
// Ends that always move together share a shaft, and picks that are alike share a treadle.
#include <string.h>

#include "runtime/draw/cloth.h"
#include "runtime/value/heap.h"

typedef struct {
  size_t count;
  size_t *of_item; // each item's class, from 1
  size_t *example; // each class's first item, from index 0
} classes;

// Sorts items of `size` bytes into classes of equal ones.
static classes classify(const void *items, size_t count, size_t size) {
  classes made = {0, heap_new_array(count, sizeof(size_t)), heap_new_array(count, sizeof(size_t))};
  const char *bytes = items;
  for (size_t i = 0; i < count; i++) {
    size_t which = 0;
    while (which < made.count &&
           memcmp(bytes + i * size, bytes + made.example[which] * size, size) != 0)
      which++;
    if (which == made.count)
      made.example[made.count++] = i;
    made.of_item[i] = which + 1;
  }
  return made;
}

static classes find_shafts(const cloth *c) {
  bool *by_end = heap_new_bytes(c->ends * c->picks * sizeof(bool));
  for (size_t end = 0; end < c->ends; end++)
    for (size_t pick = 0; pick < c->picks; pick++)
      by_end[end * c->picks + pick] = cloth_weft_is_over(c, end, pick);
  return classify(by_end, c->ends, c->picks * sizeof(bool));
}

static void add_list(buffer *out, const char *section, const size_t *numbers, size_t count) {
  buffer_printf(out, "\n[%s]\n", section);
  for (size_t i = 0; i < count; i++)
    buffer_printf(out, "%zu=%zu\n", i + 1, numbers[i]);
}

// A treadle lifts the shafts whose ends lie over its picks. One that lifts none has no line.
static void add_tie_up(buffer *out, const cloth *c, const classes *shafts,
                       const classes *treadles) {
  buffer_add_string(out, "\n[TIEUP]\n");
  for (size_t treadle = 0; treadle < treadles->count; treadle++) {
    size_t lifted = 0;
    for (size_t shaft = 0; shaft < shafts->count; shaft++) {
      if (cloth_weft_is_over(c, shafts->example[shaft], treadles->example[treadle]))
        continue;
      if (lifted++ == 0)
        buffer_printf(out, "%zu=%zu", treadle + 1, shaft + 1);
      else
        buffer_printf(out, ",%zu", shaft + 1);
    }
    buffer_add_string(out, lifted ? "\n" : "");
  }
}

// The date and the address are those of the format itself, which requires them.
static const char heading[] =
    "[WIF]\nVersion=1.1\nDate=April 20, 1997\nDevelopers=wif@mhsoft.com\n"
    "Source Program=tidalc\nSource Version=" PACKAGE_VERSION "\n\n"
    "[CONTENTS]\nCOLOR PALETTE=true\nWEAVING=true\nWARP=true\nWEFT=true\nCOLOR TABLE=true\n"
    "THREADING=true\nTIEUP=true\nTREADLING=true\nWARP COLORS=true\nWEFT COLORS=true\n";

// Some readers need the units, although the format does not. The sizes are those of a medium yarn.
static const char thread_size[] = "Units=Centimeters\nSpacing=0.2\nThickness=0.2\n";

void cloth_write_wif(const cloth *c, buffer *out) {
  rgb *threads = heap_new_bytes((c->ends + c->picks) * sizeof(rgb));
  memcpy(threads, c->warp, c->ends * sizeof(rgb));
  memcpy(threads + c->ends, c->weft, c->picks * sizeof(rgb));
  classes colours = classify(threads, c->ends + c->picks, sizeof(rgb)), shafts = find_shafts(c);
  classes treadles = classify(c->crossings, c->picks, c->ends * sizeof(bool));
  buffer_add_string(out, heading);
  buffer_printf(out, "\n[COLOR PALETTE]\nEntries=%zu\nRange=0,255\n", colours.count);
  buffer_printf(out, "\n[WEAVING]\nShafts=%zu\nTreadles=%zu\nRising Shed=true\n", shafts.count,
                treadles.count);
  buffer_printf(out, "\n[WARP]\nThreads=%zu\nColor=%zu\n%s", c->ends, colours.of_item[0],
                thread_size);
  buffer_printf(out, "\n[WEFT]\nThreads=%zu\nColor=%zu\n%s", c->picks, colours.of_item[c->ends],
                thread_size);
  buffer_add_string(out, "\n[COLOR TABLE]\n");
  for (size_t i = 0; i < colours.count; i++) {
    rgb each = threads[colours.example[i]];
    buffer_printf(out, "%zu=%d,%d,%d\n", i + 1, rgb_channel(each, 0), rgb_channel(each, 1),
                  rgb_channel(each, 2));
  }
  add_list(out, "THREADING", shafts.of_item, c->ends);
  add_tie_up(out, c, &shafts, &treadles);
  add_list(out, "TREADLING", treadles.of_item, c->picks);
  add_list(out, "WARP COLORS", colours.of_item, c->ends);
  add_list(out, "WEFT COLORS", colours.of_item + c->ends, c->picks);
}
