// A picture of cloth: the block diagram, edged with the threads' colours, beside the cloth itself.
// If the cloth has several layers, each is also drawn by itself below.
#include <math.h>

#include "runtime/draw/chart.h"
#include "runtime/draw/cloth.h"

enum {
  MIN_YARN_PITCH = 6,  // units from thread to thread; finer ones are drawn flat
  MAX_FLOATS = 100000, // more would be specks, in a file too large to open
  MAX_SHOWN_LAYERS = 8,
  WEFT_OVER = 0x2a2f3d,
  WARP_OVER = 0xffffff,
  SHADOW = 0x2a2622, // between the threads
};

typedef struct {
  picture *picture;
  const cloth *cloth;
  size_t ends, picks; // as many as are shown
  point corner;
  double pitch;
} swatch;

static area cells_at(const swatch *s, double end, double pick, double ends, double picks) {
  double left = s->corner.x + end * s->pitch, top = s->corner.y + pick * s->pitch;
  return (area){left, top, left + ends * s->pitch, top + picks * s->pitch};
}

static area all_of(const swatch *s) { return cells_at(s, 0, 0, (double)s->ends, (double)s->picks); }

// How many crossings in a row a thread stays on top for, from this one on.
static size_t float_length(const swatch *s, bool is_weft, size_t thread, size_t from) {
  size_t to = from;
  while (to < (is_weft ? s->ends : s->picks) &&
         (is_weft ? cloth_weft_is_over(s->cloth, to, thread)
                  : !cloth_weft_is_over(s->cloth, thread, to)))
    to++;
  return to - from;
}

// In threads: where a length of one starts, and how long and how thick it is.
static area along_thread(const swatch *s, bool is_weft, size_t thread, double from, double length,
                         double thickness) {
  double side = (double)thread + (1 - thickness) / 2;
  return is_weft ? cells_at(s, from, side, length, thickness)
                 : cells_at(s, side, from, thickness, length);
}

// With no colours, it draws the blocks of the diagram.
static void add_floats(const swatch *s, bool is_weft, const rgb *colours) {
  bool is_round = colours && !s->picture->is_for_terminal && s->pitch >= MIN_YARN_PITCH;
  double overhang = is_round ? 0.1 : 0;
  for (size_t thread = 0; thread < (is_weft ? s->picks : s->ends); thread++)
    for (size_t from = 0, length = 0; from < (is_weft ? s->ends : s->picks); from += length + 1) {
      length = float_length(s, is_weft, thread, from);
      area where = along_thread(s, is_weft, thread, (double)from - overhang,
                                (double)length + 2 * overhang, is_round ? 0.92 : 1);
      if (length)
        picture_add(s->picture,
                    !is_round ? SHAPE_BOX
                    : is_weft ? SHAPE_WEFT
                              : SHAPE_WARP,
                    where, colours ? colours[thread] : WEFT_OVER);
    }
}

// Whole threads, which show only in the shade between the floats, and as a fringe.
static void add_threads(const swatch *s, bool is_weft, const rgb *colours) {
  double length = (double)(is_weft ? s->ends : s->picks), fringe = fmin(0.8, 10 / s->pitch);
  for (size_t thread = 0; thread < (is_weft ? s->picks : s->ends); thread++) {
    for (int side = 0; side < 2; side++)
      picture_add(s->picture, is_weft ? SHAPE_WEFT : SHAPE_WARP,
                  along_thread(s, is_weft, thread, side ? length - 1 : -fringe, 1 + fringe, 0.8),
                  colours[thread]);
    picture_add(s->picture, SHAPE_BOX, along_thread(s, is_weft, thread, 0.5, length - 1, 0.7),
                rgb_mix(colours[thread], SHADOW, 0.55));
  }
}

static void add_cloth(const swatch *s) {
  if (!s->picture->is_for_terminal && s->pitch >= MIN_YARN_PITCH) {
    picture_add(s->picture, SHAPE_BOX,
                cells_at(s, 0.5, 0.5, (double)s->ends - 1, (double)s->picks - 1), SHADOW);
    add_threads(s, false, s->cloth->warp);
    add_threads(s, true, s->cloth->weft);
  }
  add_floats(s, false, s->cloth->warp);
  add_floats(s, true, s->cloth->weft);
}

static void add_diagram(const swatch *s) {
  picture *f = s->picture;
  area all = all_of(s);
  picture_add(f, SHAPE_BOX, all, WARP_OVER);
  add_floats(s, true, NULL);
  if (f->is_for_terminal)
    return;
  for (size_t i = 0; i < s->ends || i < s->picks; i++) {
    area at = cells_at(s, (double)i, (double)i, 1, 1);
    if (i < s->ends)
      picture_add(f, SHAPE_BOX, (area){at.left, all.top - 14, at.right, all.top - 5},
                  s->cloth->warp[i]);
    if (i < s->picks)
      picture_add(f, SHAPE_BOX, (area){all.left - 14, at.top, all.left - 5, at.bottom},
                  s->cloth->weft[i]);
    if (i < s->ends && s->pitch >= 6)
      picture_add(f, SHAPE_RULE, (area){at.left, all.top, at.left, all.bottom}, RGB_RULE);
    if (i < s->picks && s->pitch >= 6)
      picture_add(f, SHAPE_RULE, (area){all.left, at.top, all.right, at.top}, RGB_RULE);
  }
  all.right++, all.bottom++;
  const area frames[] = {all,
                         {all.left, all.top - 15, all.right, all.top - 4},
                         {all.left - 15, all.top, all.left - 4, all.bottom}};
  for (size_t i = 0; i < sizeof frames / sizeof *frames; i++)
    picture_add(f, SHAPE_BOX, frames[i], RGB_RULE)->is_hollow = true;
}

static void add_caption(const swatch *s, double room, const char *text) {
  picture *f = s->picture;
  double top =
      picture_measure(f, all_of(s).bottom + 18, LINE_HEIGHT * ceil(all_of(s).bottom / LINE_HEIGHT));
  f->height = top + LINE_HEIGHT;
  picture_label(f, (area){s->corner.x, top, s->corner.x + room, f->height}, ALIGN_LEFT, RGB_FAINT,
                text);
}

static double pitch_to_fit(const cloth *c, double room) {
  double pitch = fmin(fmin(room / (double)c->ends, 2 * room / (double)c->picks), 52);
  return pitch >= 1 ? floor(pitch) : pitch;
}

// The layers go from the top one down, two in a row. Loose threads are left out. A layer has fewer
// threads than the whole cloth, so in a file they are drawn thicker to fill the same width.
static void add_layers(const swatch *whole, const cloth_layers *layers, const double lefts[2],
                       double room) {
  picture *f = whole->picture;
  double top = 0, bottom = f->height;
  for (size_t number = 1, shown = 0; number <= layers->count && shown < MAX_SHOWN_LAYERS;
       number++) {
    cloth part = cloth_of_layer(whole->cloth, layers, layers->count - number);
    if (part.ends == 0 || part.picks == 0)
      continue;
    top = shown % 2 ? top : bottom + picture_measure(f, 36, LINE_HEIGHT);
    swatch s = {f, &part, part.ends, part.picks, {lefts[shown++ % 2], top}, whole->pitch};
    if (f->is_for_terminal)
      s.ends = part.ends < whole->ends ? part.ends : whole->ends;
    else
      s.pitch = pitch_to_fit(&part, room);
    add_cloth(&s);
    const char *side = number == 1 ? " (top)" : number == layers->count ? " (bottom)" : "";
    add_caption(&s, room,
                picture_format(f, "layer %zu%s: %zu × %zu", number, side, part.ends, part.picks));
    bottom = f->height = fmax(bottom, f->height);
  }
}

void cloth_lay_out(picture *f, const cloth *c, const char *title) {
  chart page = chart_begin(f, &(plot){.title = title}, picture_measure(f, 16, 0));
  double gap = picture_measure(f, 48, 2 * CHARACTER_WIDTH);
  double room = CHARACTER_WIDTH *
                floor((page.plot_area.right - page.plot_area.left - gap) / 2 / CHARACTER_WIDTH);
  swatch s = {f,
              c,
              c->ends,
              c->picks,
              {page.plot_area.left, page.plot_area.top + picture_measure(f, 14, 0)}};
  if (f->is_for_terminal) {
    s.pitch = CHARACTER_WIDTH;
    s.ends = (size_t)fmin((double)c->ends, room / s.pitch);
    room = fmin(room, fmax((double)s.ends, 32) * s.pitch);
  } else {
    s.pitch = pitch_to_fit(c, room);
  }
  add_diagram(&s);
  add_caption(&s, room, "dark: the weft is on top");
  s.corner.x += room + gap;
  add_cloth(&s);
  cloth_layers layers = cloth_find_layers(c);
  add_caption(&s, room,
              picture_format(f, "%zu ends, %zu picks, %zu layer%s", c->ends, c->picks, layers.count,
                             layers.count == 1 ? "" : "s"));
  if (f->count > MAX_FLOATS)
    guard_fail_at((place){0}, "use fewer --ends and --picks, or write a .wif",
                  "this cloth is too dense to draw: its picture has over %d pieces", MAX_FLOATS);
  if (layers.count > 1)
    add_layers(&s, &layers, (double[]){page.plot_area.left, s.corner.x}, room);
  chart_end(&page);
}
