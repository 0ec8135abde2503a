// One frame of the live view. From the top: the clock, the script, the piano roll, the slots, and
// the last message or the keys.
#include "cli/view/frame.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/view/screen.h"
#include "platform/clock.h"
#include "platform/signals.h"
#include "runtime/base/ascii.h"
#include "runtime/draw/chart.h"
#include "runtime/draw/styles.h"
#include "runtime/value/heap.h"

enum {
  MIN_ROLL_ROWS = 4,
  MAX_ROLL_ROWS = 28,
  SLOT_COLUMNS = 14, // besides its name
  MAX_NAME_COLUMNS = 12,
  MAX_SLOT_ROWS = 4,
  MAX_MESSAGE_ROWS = 4,
  MAX_FAILURE_ROWS = 3,
  MESSAGE_SECONDS = 10, // an error stays until the next save
  QUIT_SECONDS = 3,     // for the second `q`
  PHASE_CELLS = 16,
};

static const cell plain = {0, RGB_TEXT, RGB_NONE}, faint = {0, RGB_FAINT, RGB_NONE},
                  bold = {0, RGB_TEXT, RGB_NONE, CELL_BOLD},
                  error_style = {0, ERROR_COLOUR, RGB_NONE, CELL_BOLD};

static void draw_divider(canvas *g, int row) {
  for (int column = 0; column < g->columns;)
    column = canvas_write(g, column, row, faint, "─");
}

static void draw_clock(frame *f, canvas *g, tempo now) {
  const char *clock =
      picture_format(&f->roll, "  cycle %.2f   %.4g cps ", floor(100 * now.cycle) / 100, now.cps);
  int column = g->columns - (int)strlen(clock), phase_column = column - PHASE_CELLS;
  int end = canvas_write(g, 1, 0, bold, f->shown ? path_file_name(f->shown->path) : "tidalc");
  if (f->shown && f->shown->first_error)
    end = canvas_write(g, end + 2, 0, error_style, "has an error");
  canvas_write(g, column < 0 ? 0 : column, 0, plain, clock);
  int phase = (int)(PHASE_CELLS * (now.cycle - floor(now.cycle)));
  for (int i = 0; phase_column > end && i < PHASE_CELLS; i++)
    canvas_write(g, phase_column + i, 0, i == phase ? bold : faint,
                 i == phase ? "●"
                 : i % 4    ? "·"
                            : "•");
  draw_divider(g, 1);
}

static const char *slot_title(frame *f, size_t index) {
  const char *title = track_title(&f->roll, f->slots[index].name), *end = title;
  for (int width = 0, columns = 0; *end && width < MAX_NAME_COLUMNS; width += columns)
    character_next(&end, &columns);
  return picture_format(&f->roll, "%.*s", (int)(end - title), title);
}

static void draw_slot(frame *f, canvas *g, size_t index, int column, int row) {
  const slot_status *slot = &f->slots[index];
  bool is_heard = slot->is_audible && slot->played;
  cell name = is_heard ? bold : faint;
  name.attributes |= index == f->chosen ? CELL_UNDERLINE : 0;
  canvas_write(g, column, row, plain, index == f->chosen ? "›" : " ");
  canvas_write(g, column + 1, row, (cell){0, rgb_palette(index), RGB_NONE}, is_heard ? "█" : "░");
  int end = canvas_write(g, column + 3, row, name, slot_title(f, index));
  if (slot->is_muted)
    end = canvas_write(g, end + 1, row, (cell){0, ERROR_COLOUR, RGB_NONE, CELL_REVERSE}, "M");
  if (slot->is_solo)
    end = canvas_write(g, end + 1, row, (cell){0, rgb_palette(3), RGB_NONE, CELL_REVERSE}, "S");
  const char *state =
      slot->failure   ? "failed"
      : !slot->played ? "silent"
      : f->events.tracks[index].is_too_dense
          ? picture_format(&f->roll, "%.0f%% dense", 100 * slot->load)
          : picture_format(&f->roll, "%.*f%%", slot->load < 0.1 ? 2 : 0, 100 * slot->load);
  canvas_write(g, end + 1, row, slot->failure ? error_style : faint, state);
}

// This and the next two draw upwards from the row above `bottom`, and give their top row.
static int draw_slots(frame *f, canvas *g, int bottom) {
  int width = SLOT_COLUMNS;
  for (size_t i = 0; i < f->slot_count; i++)
    width = (int)fmax(width, SLOT_COLUMNS + text_width(slot_title(f, i)) / CHARACTER_WIDTH);
  size_t across = g->columns < width ? 1 : (size_t)(g->columns / width);
  size_t rows = (f->slot_count + across - 1) / across, most = g->rows < 20 ? 1 : MAX_SLOT_ROWS;
  size_t first = f->chosen / (across * most) * across * most;
  rows = rows < most ? rows : most;
  int top = bottom - (int)rows;
  for (size_t i = 0; i < rows * across && first + i < f->slot_count; i++)
    draw_slot(f, g, first + i, (int)(i % across) * width, top + (int)(i / across));
  draw_divider(g, top - 1);
  return top - 1;
}

static int draw_message(frame *f, canvas *g, int bottom) {
  char text[1024];
  double time = messages_last(f->messages, text, sizeof text);
  bool is_error = messages_is_error(text, strlen(text));
  if (time == 0 || (is_error ? f->saves && f->saves->time > time && !f->saves->first_error
                             : clock_now() > time + MESSAGE_SECONDS))
    return bottom;
  // If the listing shows the error under its line, the first line is enough here.
  int most = listing_shows_error(&f->listing) ? 1 : MAX_MESSAGE_ROWS;
  const char *lines[MAX_MESSAGE_ROWS];
  int count = 0;
  for (char *rest = NULL, *next = strtok_r(text, "\n", &rest); next && count < most;
       next = strtok_r(NULL, "\n", &rest))
    lines[count++] = next;
  for (int i = 0; i < count; i++)
    canvas_write(g, 1, bottom - count + i, is_error && i == 0 ? error_style : plain, lines[i]);
  return bottom - count;
}

// A slot's error stays in sight for as long as the slot has failed, whatever messages follow it.
static int draw_failures(frame *f, canvas *g, int bottom) {
  int top = bottom;
  for (size_t i = 0; i < f->slot_count && bottom - top < MAX_FAILURE_ROWS; i++) {
    size_t index = (f->chosen + i) % f->slot_count; // the chosen slot is always among them
    const failure *why = f->slots[index].failure;
    if (!why)
      continue;
    const char *where = why->place.source ? picture_format(&f->roll, " at %s:%d",
                                                           path_file_name(why->place.source->name),
                                                           place_coordinates(why->place).line)
                                          : "";
    const char *title = picture_format(&f->roll, "%s failed%s: ", slot_title(f, index), where);
    top--;
    canvas_write(g, canvas_write(g, 1, top, error_style, title), top, plain, why->message);
  }
  return top;
}

static void draw_keys(const frame *f, canvas *g) {
  static const char *const keys[][2] = {{"1-9", "mute"}, {"←→", "slot"},   {"m", "mute"},
                                        {"s", "solo"},   {"u", "all on"},  {"h", "hush"},
                                        {"qq", "quit"},  {"↑↓", "scroll"}, {"tab", "file"}};
  size_t count = sizeof keys / sizeof *keys - !(f->saves && f->saves->older);
  int column = 0, row = g->rows - 1;
  if (clock_now() < f->quit_deadline) {
    canvas_write(g, 1, row, error_style, "press q again to stop the music and quit");
    return;
  }
  for (size_t i = 0; i < count; i++)
    column = 1 + canvas_write(g, 1 + canvas_write(g, column + 1, row, bold, keys[i][0]), row, faint,
                              keys[i][1]);
}

static void show_script(frame *f, const save *chosen) {
  bool is_same_file = f->shown && f->shown->path == chosen->path;
  f->shown = chosen;
  f->listing = (listing){chosen->text, chosen->first_error, is_same_file ? f->listing.scrolled : 0,
                         .follows_error = true};
}

// Where two texts first differ, as a position in the second; NULL if they are the same.
static const char *first_change(const source *before, const source *after) {
  if (!before || !after)
    return NULL;
  size_t same = 0;
  while (same < before->length && same < after->length && before->text[same] == after->text[same])
    same++;
  return same == before->length && same == after->length ? NULL : after->text + same;
}

// Shows the script that was saved last. A script that was only reloaded with another does not
// count.
static void follow_saves(frame *f, const save *saves) {
  const save *chosen = saves;
  const char *edit = NULL;
  for (const save *each = saves; each; each = each->older)
    for (const save *before = f->saves; before; before = before->older)
      if (each->path == before->path &&
          (each->text != before->text || each->first_error != before->first_error)) {
        chosen = each;
        edit = first_change(before->text, each->text);
      }
  f->saves = saves;
  show_script(f, chosen);
  f->listing.edit = edit;
}

static int compare_slots(const void *a, const void *b) {
  return ascii_compare_natural(((const slot_status *)a)->name, ((const slot_status *)b)->name);
}

// d2 comes before d10, as in a drawing.
static void read_slots(frame *f) {
  const slot_status *unsorted = remote_slots(f->sequencer, &f->slot_count);
  slot_status *all = heap_new_array(f->slot_count + 1, sizeof(slot_status));
  memcpy(all, unsorted, f->slot_count * sizeof(slot_status));
  qsort(all, f->slot_count, sizeof(slot_status), compare_slots);
  all[f->slot_count] = remote_onces(f->sequencer);
  f->slots = all;
}

void frame_draw(frame *f, canvas *g, const save *saves) {
  tempo now = sequencer_tempo(f->sequencer);
  double time = clock_now();
  now = (tempo){time, tempo_cycle_at(now, time), now.cps};
  read_slots(f);
  f->chosen = f->chosen < f->slot_count ? f->chosen : 0;
  event_window_advance(&f->events, f->sequencer, f->slots, f->slot_count + 1, now);
  if (saves && saves != f->saves)
    follow_saves(f, saves);
  picture_clear(&f->roll);
  draw_keys(f, g);
  int top = 2, bottom = draw_slots(f, g, draw_failures(f, g, draw_message(f, g, g->rows - 1))),
      room = bottom - top;
  int roll_rows = (int)fmin(fmax(room - 1 - listing_height(&f->listing, g->columns), 0.42 * room),
                            MAX_ROLL_ROWS);
  roll_rows = roll_rows < MIN_ROLL_ROWS || g->columns < 24 ? 0 : roll_rows;
  f->listing_rows = room - roll_rows - (roll_rows > 0);
  draw_clock(f, g, now);
  listing_draw(&f->listing, g, top, f->listing_rows, &f->events, now.cycle);
  if (roll_rows == 0)
    return;
  draw_divider(g, bottom - roll_rows - 1);
  f->roll.is_for_terminal = true;
  f->roll.width = g->columns * CHARACTER_WIDTH;
  f->roll.max_height = roll_rows * LINE_HEIGHT;
  pianoroll_playing(&f->roll, &f->events.plot, now.cycle);
  canvas_draw(g, &f->roll, bottom - roll_rows);
}

// ---- Keys ----

// Reads the slots again, because several keys may be pressed between two frames.
static void toggle(frame *f, bool is_solo) {
  read_slots(f);
  if (f->chosen >= f->slot_count)
    return;
  const slot_status *slot = &f->slots[f->chosen];
  remote_switch(f->sequencer,
                is_solo ? (slot->is_solo ? EDIT_UNSOLO : EDIT_SOLO)
                        : (slot->is_muted ? EDIT_UNMUTE : EDIT_MUTE),
                slot->name);
}

static void press_digit(frame *f, int key) {
  const char *name = key == '0' ? "10" : (char[]){(char)key, 0};
  for (size_t i = 0; i < f->slot_count; i++)
    if (strcmp(f->slots[i].name, name) == 0) {
      f->chosen = i;
      toggle(f, false);
      return;
    }
}

static void scroll_by(frame *f, int rows) {
  f->listing.scrolled += rows;
  f->listing.follows_error = false;
}

void frame_press(frame *f, int key) {
  bool is_quitting = clock_now() < f->quit_deadline;
  f->quit_deadline = 0;
  switch (key) {
  case 'm':
  case 's':
    toggle(f, key == 's');
    break;
  case 'u':
    remote_switch(f->sequencer, EDIT_UNMUTE, NULL);
    remote_switch(f->sequencer, EDIT_UNSOLO, NULL);
    break;
  case 'h':
    remote_switch(f->sequencer, EDIT_SILENCE, NULL);
    break;
  case 'q':
    if (is_quitting)
      signal_send(SIGNAL_TERMINATE);
    f->quit_deadline = clock_now() + QUIT_SECONDS;
    break;
  case 'C' - '@':
    signal_send(SIGNAL_INTERRUPT);
    break;
  case '\t':
    if (f->shown)
      show_script(f, f->shown->older ? f->shown->older : f->saves);
    break;
  case PRESSED_LEFT:
  case PRESSED_RIGHT:
    if (f->slot_count)
      f->chosen = (f->chosen + (key == PRESSED_RIGHT ? 1 : f->slot_count - 1)) % f->slot_count;
    break;
  case PRESSED_UP:
  case PRESSED_DOWN:
    scroll_by(f, key == PRESSED_DOWN ? 1 : -1);
    break;
  case PRESSED_PAGE_UP:
  case PRESSED_PAGE_DOWN:
    scroll_by(f, key == PRESSED_PAGE_DOWN ? f->listing_rows : -f->listing_rows);
    break;
  default:
    if (key >= '0' && key <= '9')
      press_digit(f, key);
  }
}
