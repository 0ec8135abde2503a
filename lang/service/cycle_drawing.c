// Drawing the first cycle of a pattern in plain ASCII, with a row for each different value:
//
//     |x-------........x---....| bd
//     |........x-------....x---| sn
//
// An `x` is an onset, a `-` is an event that continues, and a `.` is silence. The width is a
// multiple of the denominators of all the events' times, so that equal steps are equally wide. If
// that would be too wide, times are rounded down to a column.
#include "lang/service/cycle_drawing.h"

#include <math.h>
#include <string.h>

#include "lang/show.h"
#include "runtime/pattern/order.h"

enum { MIN_COLUMNS = 16, MAX_COLUMNS = 64, MAX_ROWS = 12, MAX_EVENTS = 4096 };

typedef struct {
  const char *label;
  char cells[MAX_COLUMNS];
} row;

// Far above rounding errors, and far below a column.
static const double tolerance = 1e-9;

static bool is_on_column(rational time, int columns) {
  double scaled = rational_to_double(time) * columns;
  return fabs(scaled - round(scaled)) < tolerance;
}

static int column_count(const query *q) {
  for (int columns = MIN_COLUMNS; columns < MAX_COLUMNS; columns++) {
    size_t i = 0;
    while (i < q->count && is_on_column(q->events[i].part.begin, columns) &&
           is_on_column(q->events[i].part.end, columns))
      i++;
    if (i == q->count)
      return columns;
  }
  return MAX_COLUMNS;
}

static void draw_event(row *into, const event *e, int columns) {
  int begin = (int)(rational_to_double(e->part.begin) * columns + tolerance);
  int end = (int)(rational_to_double(e->part.end) * columns + tolerance);
  for (int i = begin < 0 ? 0 : begin; i < columns && (i == begin || i < end); i++)
    if (into->cells[i] != 'x')
      into->cells[i] = i == begin && event_has_onset(e) ? 'x' : '-';
}

static const char *label_of(const event *e, const type *element) {
  buffer shown = {0};
  show_value(&shown, e->value, element, 0);
  bool is_quoted = shown.length >= 2 && shown.bytes[0] == '"';
  return is_quoted ? string_copy(shown.bytes + 1, shown.length - 2) : buffer_string(&shown);
}

const char *cycle_drawing(const pattern *drawn, const type *element) {
  query *q = query_new();
  q->max_events = MAX_EVENTS;
  q->too_many = "there are too many events to draw";
  pattern_ask(drawn, q, &(span){rational_whole(0), rational_whole(1)}, WANT_ALL);
  query_sort(q, 0, event_compare_wholes);
  int columns = column_count(q);
  row rows[MAX_ROWS];
  size_t count = 0, left_out = 0;
  for (size_t i = 0; i < q->count; i++) {
    const char *label = label_of(&q->events[i], element);
    size_t k = 0;
    while (k < count && strcmp(rows[k].label, label) != 0)
      k++;
    if (k == count && count < MAX_ROWS) {
      rows[count++].label = label;
      memset(rows[k].cells, '.', MAX_COLUMNS);
    }
    if (k < count)
      draw_event(&rows[k], &q->events[i], columns);
    else
      left_out++;
  }
  buffer out = {0};
  for (size_t k = 0; k < count; k++)
    buffer_printf(&out, "|%.*s| %s\n", columns, rows[k].cells, rows[k].label);
  if (left_out > 0)
    buffer_printf(&out, "and %zu more event%s\n", left_out, left_out == 1 ? "" : "s");
  return count > 0 ? out.bytes : "no events in the first cycle\n";
}
