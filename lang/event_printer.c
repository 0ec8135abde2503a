// Events as lines of text or of JSON.
#include "lang/event_printer.h"

#include "lang/event_json.h"
#include "runtime/base/log.h"

void event_printer_count(void *data, const char *slot, const event *e) {
  (void)slot, (void)e;
  ((event_printer *)data)->count++;
}

static const char *span_text(span times) {
  return string_format("%s..%s", rational_format(times.begin), rational_format(times.end));
}

static void compose_line(void *data) {
  event_printer *p = data;
  const event *e = p->event;
  const type *of = p->slot ? NULL : p->bare_type;
  if (p->as_json) {
    json_add_event(&p->line, p->slot, e, of);
    return;
  }
  buffer_printf(&p->line, "%-14s ", event_has_whole(e) ? span_text(e->whole) : "~");
  if (p->fragments)
    buffer_printf(&p->line, "%-14s ", span_text(e->part));
  buffer_printf(&p->line, "%-3s ", p->slot ? p->slot : "-");
  json_add_value(&p->line, e->value, of);
  log_sanitise(p->line.bytes, p->line.length);
}

void event_printer_print(void *data, const char *slot, const event *e) {
  event_printer *p = data;
  if (p->has_failed)
    return;
  p->slot = slot;
  p->event = e;
  p->line.length = 0;
  p->has_failed = !guard_run_reporting(&p->limits, compose_line, p);
  if (!p->has_failed)
    p->write_line(buffer_string(&p->line));
}
