// Events as JSON.
#include "lang/event_json.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "lang/show.h"
#include "runtime/base/decimal.h"
#include "runtime/draw/rgb.h"
#include "runtime/value/arithmetic.h"
#include "runtime/value/map.h"

static void add_string(buffer *out, const char *bytes, size_t length) {
  buffer_add_string(out, "\"");
  for (const unsigned char *at = (const unsigned char *)bytes; length > 0; at++, length--) {
    if (*at == '"' || *at == '\\')
      buffer_printf(out, "\\%c", *at);
    else if (*at < ' ' || *at == 0x7f)
      buffer_printf(out, "\\u%04x", *at);
    else if (*at == 0xc2 && length > 1 && at[1] < 0xa0) // a terminal obeys these too
      length--, buffer_printf(out, "\\u%04x", *++at);
    else
      buffer_add(out, (const char *)at, 1);
  }
  buffer_add_string(out, "\"");
}

static void add_text(buffer *out, value string) {
  const text *packed = to_text(string);
  add_string(out, packed->bytes, packed->length);
}

static void add_double(buffer *out, double number) {
  char digits[DECIMAL_SIZE];
  buffer_add_string(out, isfinite(number) ? decimal_format(digits, number) : "null");
}

static void add_shown(buffer *out, value item, const type *of) {
  buffer shown = {0};
  show_value(&shown, item, of, 0);
  add_string(out, buffer_string(&shown), shown.length);
}

static const type *argument_of(const type *of, int index) {
  return of ? type_argument(of, index) : NULL;
}

static bool is_string(value list, const type *of) {
  if (has_kind(list, KIND_CONS))
    return has_kind(force(list.cons->head), KIND_CHAR);
  return has_kind(list, KIND_TEXT) || !of || type_is_string(of) || type_is(of, "Value");
}

static void add_list(buffer *out, value list, const type *of) {
  if (is_string(list, of)) {
    add_text(out, list);
    return;
  }
  buffer_add_string(out, "[");
  value item;
  for (bool is_first = true; list_next(&list, &item); is_first = false) {
    buffer_add_string(out, is_first ? "" : ",");
    json_add_value(out, item, argument_of(of, 0));
  }
  buffer_add_string(out, "]");
}

static void add_map(buffer *out, value map, const type *of) {
  buffer_add_string(out, "{");
  value entries = map_entries(map), pair;
  for (bool is_first = true; list_next(&entries, &pair); is_first = false) {
    buffer_add_string(out, is_first ? "" : ",");
    value key = force(to_data(pair)->fields[0]);
    if (has_kind(key, KIND_TEXT) || (has_kind(key, KIND_CONS) && is_string(key, NULL)))
      add_text(out, key);
    else
      add_shown(out, key, argument_of(of, 0));
    buffer_add_string(out, ":");
    json_add_value(out, to_data(pair)->fields[1], argument_of(of, 1));
  }
  buffer_add_string(out, "}");
}

static void add_tuple(buffer *out, const datum *tuple, const type *of) {
  buffer_add_string(out, "[");
  for (int i = 0; i < tuple->constructor->arity; i++) {
    buffer_add_string(out, i ? "," : "");
    json_add_value(out, tuple->fields[i], argument_of(of, i));
  }
  buffer_add_string(out, "]");
}

void json_add_value(buffer *out, value item, const type *of) {
  guard_descend();
  item = force(item);
  if (value_is_map(item)) {
    add_map(out, item, of);
    return;
  }
  switch (kind_of(item)) {
  case KIND_INT:
  case KIND_INTEGER:
    buffer_printf(out, "%" PRId64, item.integer);
    break;
  case KIND_BIG:
    show_value(out, item, NULL, 0);
    break;
  case KIND_RATIONAL:
  case KIND_DOUBLE:
  case KIND_NOTE:
    add_double(out, number_to_double(item));
    break;
  case KIND_BOOL:
    buffer_add_string(out, item.integer ? "true" : "false");
    break;
  case KIND_CHAR:
    add_text(out, list_prepend(item, list_empty()));
    break;
  case KIND_NIL:
  case KIND_CONS:
  case KIND_TEXT:
    add_list(out, item, of);
    break;
  case KIND_COLOUR:
    buffer_printf(out, "\"#%06x\"", (unsigned)rgb_of_colour(item.colour));
    break;
  case KIND_DATA:
    if (item.data->constructor->name)
      add_shown(out, item, of);
    else
      add_tuple(out, item.data, of);
    break;
  default:
    buffer_add_string(out, "null");
  }
}

static void add_span(buffer *out, const char *name, span times) {
  buffer_printf(out, ",\"%s\":[\"%s\",\"%s\"]", name, rational_format(times.begin),
                rational_format(times.end));
}

void json_add_event(buffer *out, const char *slot, const event *e, const type *of) {
  buffer_add_string(out, "{\"slot\":");
  if (slot)
    add_string(out, slot, strlen(slot));
  else
    buffer_add_string(out, "null");
  if (event_has_whole(e))
    add_span(out, "whole", e->whole);
  else
    buffer_add_string(out, ",\"whole\":null");
  add_span(out, "part", e->part);
  buffer_add_string(out, ",\"value\":");
  json_add_value(out, e->value, of);
  buffer_add_string(out, "}");
}
