// Values as text, exactly as Haskell's `show` gives them, with Tidal's own forms for its types.
#include "lang/show.h"

#include <inttypes.h>

#include "lang/types/binding.h"
#include "runtime/value/controls.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"
#include "runtime/value/map.h"

enum { PRECEDENCE_OF_APPLICATION = 10 };

static void add_if(buffer *out, bool wanted, const char *string) {
  if (wanted)
    buffer_add_string(out, string);
}

// For text that Tidal shows without escapes. A terminal must not obey what is in it.
static void add_unescaped(buffer *out, const char *string) {
  size_t start = out->length;
  buffer_add_string(out, string);
  if (out->length > start)
    log_sanitise(out->bytes + start, out->length - start);
}

// ---- Characters and strings ----

// What follows the backslash for a control character, such as "n" or "ESC"; NULL for any other.
static const char *show_escape_name(int32_t character) {
  static const char *const names[] = {
      "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "a",   "b",   "t",   "n",
      "v",   "f",   "r",   "SO",  "SI",  "DLE", "DC1", "DC2", "DC3", "DC4", "NAK",
      "SYN", "ETB", "CAN", "EM",  "SUB", "ESC", "FS",  "GS",  "RS",  "US",
  };
  return character < ' ' ? names[character] : character == 0x7f ? "DEL" : NULL;
}

static void show_character(buffer *out, int32_t character, char quote) {
  if (character > 0x7f)
    buffer_printf(out, "\\%d", character);
  else if (show_escape_name(character))
    buffer_printf(out, "\\%s", show_escape_name(character));
  else
    buffer_printf(out, character == quote || character == '\\' ? "\\%c" : "%c", character);
}

// \& separates an escape from a following character that would be read as a part of it.
static void show_string(buffer *out, value string) {
  enum { SHIFT_OUT = 0x0e };
  buffer_add_string(out, "\"");
  int32_t previous = 0;
  for (value item; list_next(&string, &item);) {
    int32_t character = (int32_t)to_int(item);
    bool is_digit = character >= '0' && character <= '9';
    add_if(out, (previous > 0x7f && is_digit) || (previous == SHIFT_OUT && character == 'H'),
           "\\&");
    show_character(out, character, '"');
    previous = character;
  }
  buffer_add_string(out, "\"");
}

// ---- Lists and data ----

static void show_items(buffer *out, value list, const type *element) {
  buffer_add_string(out, "[");
  value item;
  for (bool first = true; list_next(&list, &item); first = false) {
    add_if(out, !first, ",");
    show_value(out, item, element, 0);
  }
  buffer_add_string(out, "]");
}

static void show_list(buffer *out, value list, const type *of) {
  if (has_kind(list, KIND_TEXT) || type_is_string(of) ||
      (has_kind(list, KIND_CONS) && has_kind(force(list.cons->head), KIND_CHAR)))
    show_string(out, list);
  else
    show_items(out, list, type_argument(of, 0));
}

const type *show_field_type(const type *of, const constructor *which, int index) {
  if (!of || !which->name)
    return type_argument(of, index);
  const type_definition *declared = type_head(of)->definition;
  if (!declared || (size_t)which->index >= declared->variants.count ||
      !declared->variants.items[which->index]->scheme)
    return NULL;
  // A constructor's type is a function from its fields to `of`, with variables for its arguments.
  const type *maker = declared->variants.items[which->index]->scheme->type;
  size_t count = type_argument_count(of);
  type **variables = heap_new_array(2 * count + 1, sizeof(type *)), **arguments = variables + count;
  for (size_t i = 0; i < count; i++) {
    variables[i] = type_argument(type_result(maker), (int)i);
    arguments[i] = type_argument(of, (int)i);
  }
  return type_replace(type_parameter(maker, (size_t)index), count, variables, arguments);
}

static void show_tuple(buffer *out, const datum *shown, const type *of) {
  buffer_add_string(out, "(");
  for (int i = 0; i < shown->constructor->arity; i++) {
    add_if(out, i > 0, ",");
    show_value(out, shown->fields[i], type_argument(of, i), 0);
  }
  buffer_add_string(out, ")");
}

static void show_constructed(buffer *out, const datum *shown, const type *of, int precedence) {
  const constructor *which = shown->constructor;
  bool bracketed = which->arity > 0 && precedence > PRECEDENCE_OF_APPLICATION;
  add_if(out, bracketed, "(");
  buffer_printf(out, which->name[0] == ':' ? "(%s)" : "%s", which->name);
  for (int i = 0; i < which->arity; i++) {
    if (which->fields)
      buffer_printf(out, "%s%s = ", i ? ", " : " {", which->fields[i]);
    else
      buffer_add_string(out, " ");
    show_value(out, shown->fields[i], show_field_type(of, which, i),
               which->fields ? 0 : PRECEDENCE_OF_APPLICATION + 1);
  }
  add_if(out, which->fields && which->arity > 0, "}");
  add_if(out, bracketed, ")");
}

// ---- Tidal's types, and Maps ----

static void show_control_value(buffer *out, value item) {
  item = force(item);
  if (has_kind(item, KIND_TEXT)) {
    add_unescaped(out, string_format("\"%s\"", item.text->bytes));
  } else if (has_kind(item, KIND_RATIONAL)) {
    show_fraction(out, to_rational(item));
    buffer_add_string(out, "r");
  } else {
    show_value(out, item, NULL, 0);
    add_if(out, has_kind(item, KIND_DOUBLE), "f");
  }
}

static void show_controls(buffer *out, const controls *shown) {
  shown = controls_sorted(NULL, shown);
  for (uint32_t i = 0; i < shown->count; i++) {
    add_unescaped(out, string_format("%s%s: ", i ? ", " : "", shown->entries[i].key));
    show_control_value(out, shown->entries[i].value);
  }
}

// As in Tidal: what it would give with no state, and the state that it would leave.
static void show_stateful(buffer *out, value shown) {
  value nothing_yet = from_controls(controls_empty());
  const datum *outcome = to_data(apply1(from_function(shown.function), nothing_yet));
  buffer_add_string(out, "(");
  show_controls(out, to_controls(outcome->fields[0]));
  buffer_add_string(out, ",");
  show_control_value(out, outcome->fields[1]);
  buffer_add_string(out, ")");
}

static void show_from_list(buffer *out, value items, const type *item_type, int precedence) {
  bool bracketed = precedence > PRECEDENCE_OF_APPLICATION;
  buffer_add_string(out, bracketed ? "(fromList " : "fromList ");
  show_items(out, items, item_type);
  add_if(out, bracketed, ")");
}

static void show_map(buffer *out, value map, const type *of, int precedence) {
  if (type_is(of, "Map") ? type_is_controls(of) : has_kind(map, KIND_CONTROLS)) {
    show_controls(out, to_controls(map));
    return;
  }
  type *parts[] = {type_argument(of, 0), type_argument(of, 1)};
  show_from_list(out, map_entries(map), parts[1] ? type_tuple(2, parts) : NULL, precedence);
}

static void show_colour(buffer *out, const colour *shown, int precedence) {
  static const constructor rgb = {.name = "Data.Colour.SRGB.Linear.rgb", .arity = 3};
  value parts[] = {from_double(shown->red), from_double(shown->green), from_double(shown->blue)};
  show_constructed(out, data_new(&rgb, parts).data, NULL, precedence);
}

// What `drawLine` gives: a number of cycles, a width and the drawing.
static void show_drawing(buffer *out, const datum *shown) {
  int64_t cycles = to_int(shown->fields[0]);
  buffer_printf(out, "\n[%" PRId64 " cycle%s]\n", cycles, cycles == 1 ? "" : "s");
  add_unescaped(out, to_text(shown->fields[2])->bytes);
}

static void show_data(buffer *out, value item, const type *of, int precedence) {
  if (value_is_map(item))
    show_map(out, item, of, precedence);
  else if (!item.data->constructor->name)
    show_tuple(out, item.data, of);
  else if (type_is(of, "EventF") && type_is_arc(type_argument(of, 0)))
    show_event(out, item, type_argument(of, 1));
  else if (type_is_arc(of))
    show_arc(out, to_rational(item.data->fields[0]), to_rational(item.data->fields[1]));
  else if (type_is(of, "Set"))
    show_from_list(out, item.data->fields[0], type_argument(of, 0), precedence);
  else if (type_is(of, "Render"))
    show_drawing(out, item.data);
  else if (type_is(of, "Context"))
    show_value(out, item.data->fields[0], NULL, 0);
  else
    show_constructed(out, item.data, of, precedence);
}

void show_value(buffer *out, value item, const type *of, int precedence) {
  guard_descend();
  item = force(item);
  if (type_is(of, "Value")) {
    show_control_value(out, item);
    return;
  }
  switch (kind_of(item)) {
  case KIND_RATIONAL:
  case KIND_INT:
  case KIND_INTEGER:
  case KIND_BIG:
  case KIND_DOUBLE:
  case KIND_NOTE:
    show_number(out, item, precedence);
    break;
  case KIND_BOOL:
    buffer_add_string(out, item.integer ? "True" : "False");
    break;
  case KIND_CHAR:
    buffer_add_string(out, "'");
    show_character(out, (int32_t)item.integer, '\'');
    buffer_add_string(out, "'");
    break;
  case KIND_NIL:
  case KIND_CONS:
  case KIND_TEXT:
    show_list(out, item, of);
    break;
  case KIND_DATA:
  case KIND_CONTROLS:
    show_data(out, item, of, precedence);
    break;
  case KIND_STATEFUL:
    show_stateful(out, item);
    break;
  case KIND_COLOUR:
    show_colour(out, item.colour, precedence);
    break;
  case KIND_PATTERN:
    show_pattern(out, item.pattern, type_argument(of, 0));
    break;
  default:
    buffer_add_string(out, has_kind(item, KIND_FUNCTION) ? "<function>" : "<hidden>");
  }
}
