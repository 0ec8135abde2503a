// Patterns and events as text, in Tidal's layout.
#include <stdlib.h>

#include "lang/show.h"
#include "runtime/base/utf8.h"
#include "runtime/pattern/records.h"
#include "runtime/value/heap.h"

// The part in brackets, and around it whatever of the whole lies outside.
static void show_times(buffer *out, const event *e) {
  if (!event_has_whole(e)) {
    buffer_add_string(out, "~");
    show_arc(out, e->part.begin, e->part.end);
    buffer_add_string(out, "~|");
    return;
  }
  if (!event_has_onset(e)) {
    show_fraction(out, e->whole.begin);
    buffer_add_string(out, "-");
  }
  buffer_add_string(out, "(");
  show_arc(out, e->part.begin, e->part.end);
  buffer_add_string(out, ")");
  if (!rational_equal(e->whole.end, e->part.end)) {
    buffer_add_string(out, "-");
    show_fraction(out, e->whole.end);
  }
  buffer_add_string(out, "|");
}

void show_event(buffer *out, value shown, const type *element) {
  event e = to_event(shown);
  show_times(out, &e);
  show_value(out, e.value, element, 0);
}

typedef struct {
  const event *event;
  buffer times;
  size_t width; // in characters
} line;

// By part, and then in the order in which they came.
static int by_part(const void *left, const void *right) {
  const event *a = ((const line *)left)->event, *b = ((const line *)right)->event;
  int order = rational_compare(a->part.begin, b->part.begin);
  order = order ? order : rational_compare(a->part.end, b->part.end);
  return order ? order : (a > b) - (a < b);
}

static size_t width_of(const buffer *text) {
  size_t width = 0;
  for (size_t i = 0; i < text->length; i++)
    width += !continues_character(text->bytes[i]);
  return width;
}

void show_pattern(buffer *out, const pattern *shown, const type *element) {
  query *q = query_new();
  pattern_ask(shown, q, &(span){rational_whole(0), rational_whole(1)}, WANT_ALL);
  line *lines = heap_new_array(q->count, sizeof(line));
  size_t widest = 0;
  for (size_t i = 0; i < q->count; i++) {
    lines[i].event = &q->events[i];
    show_times(&lines[i].times, lines[i].event);
    lines[i].width = width_of(&lines[i].times);
    widest = lines[i].width > widest ? lines[i].width : widest;
  }
  qsort(lines, q->count, sizeof(line), by_part);
  for (size_t i = 0; i < q->count; i++) {
    buffer_printf(out, "%s%*s%s", i ? "\n" : "", (int)(widest - lines[i].width), "",
                  buffer_string(&lines[i].times));
    show_value(out, value_keep(lines[i].event->value), element, 0);
  }
}
