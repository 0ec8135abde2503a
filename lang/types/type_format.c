// Types as a user would write them.
#include "lang/types/type.h"

#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

typedef enum { AT_TOP, BEFORE_ARROW, AS_ARGUMENT } position;

// Longer types are cut short.
enum { MAX_FORMAT_LENGTH = 2000 };

static void add_variable(buffer *out, type *variable, type_variables *names) {
  size_t index = 0;
  while (index < names->count && names->items[index] != variable)
    index++;
  if (index == names->count)
    HEAP_PUSH(names->items, names->count, variable);
  for (size_t i = 0; i <= index / 26; i++)
    buffer_add_character(out, i ? '\'' : (int32_t)('a' + index % 26));
}

static const char *synonym_for(const type *t) {
  if (type_is_string(t))
    return "String";
  if (type_is_controls(t))
    return "ValueMap";
  if (type_is_control_pattern(t))
    return "ControlPattern";
  if (type_is_arc(t))
    return "Arc";
  if (type_is(t, "EventF") && type_argument_count(t) == 1 && type_is_arc(type_argument(t, 0)))
    return "Event";
  return NULL;
}

static void add_type(buffer *out, const type *t, type_variables *names, position where);

static void add_application(buffer *out, const type *t, type_variables *names) {
  if (type_arity(t) > 0) {
    add_type(out, type_argument(t, 0), names, BEFORE_ARROW);
    buffer_add_string(out, " -> ");
    add_type(out, type_argument(t, 1), names, AT_TOP);
    return;
  }
  add_type(out, t->function, names, BEFORE_ARROW);
  buffer_add_string(out, " ");
  add_type(out, t->argument, names, AS_ARGUMENT);
}

static void add_type(buffer *out, const type *t, type_variables *names, position where) {
  guard_descend();
  t = type_resolve(t);
  size_t count = type_argument_count(t);
  if (out->length > MAX_FORMAT_LENGTH) {
    buffer_add_string(out, "...");
  } else if (t->form == TYPE_VARIABLE) {
    add_variable(out, (type *)t, names);
  } else if (t->form == TYPE_NAME) {
    buffer_add_string(out, type_is(t, "->") ? "(->)" : t->name);
  } else if (synonym_for(t)) {
    buffer_add_string(out, synonym_for(t));
  } else if (type_is(t, "[]") || (type_is_tuple(t) && count > 1)) {
    for (size_t i = 0; i < count; i++) {
      buffer_add_string(out, i ? ", " : count > 1 ? "(" : "[");
      add_type(out, type_argument(t, (int)i), names, AT_TOP);
    }
    buffer_add_string(out, count > 1 ? ")" : "]");
  } else {
    bool bracketed = where == AS_ARGUMENT || (where == BEFORE_ARROW && type_arity(t) > 0);
    buffer_add_string(out, bracketed ? "(" : "");
    add_application(out, t, names);
    buffer_add_string(out, bracketed ? ")" : "");
  }
}

const char *type_format_among(const type *t, type_variables *names, bool as_argument) {
  buffer out = {0};
  add_type(&out, t, names, as_argument ? AS_ARGUMENT : AT_TOP);
  return buffer_string(&out);
}

const char *type_format(const type *t) { return type_format_among(t, &(type_variables){0}, false); }
