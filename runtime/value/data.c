// Making and taking apart lists, strings, tuples and other constructed values.
#include <string.h>
#include <utf8proc.h>

#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"
#include "runtime/value/value.h"

value list_prepend(value head, value tail) {
  cons *cell = heap_new(sizeof *cell);
  *cell = (cons){head, tail};
  return from_pointer(KIND_CONS, cell);
}

value list_of(size_t count, const value *items) {
  value list = list_empty();
  while (count > 0)
    list = list_prepend(items[--count], list);
  return list;
}

static value text_sharing(const char *bytes, size_t length) {
  return from_text(heap_copy(&(text){length, bytes}, sizeof(text)));
}

bool list_next(value *list, value *item) {
  guard_step();
  value start = force(*list);
  if (has_kind(start, KIND_CONS)) {
    *item = start.cons->head;
    *list = start.cons->tail;
    return true;
  }
  if (has_kind(start, KIND_NIL) || start.text->length == 0)
    return false;
  int32_t character = 0;
  ptrdiff_t size = utf8proc_iterate((const uint8_t *)start.text->bytes,
                                    (ptrdiff_t)start.text->length, &character);
  *item = from_char(size > 0 ? character : 0xfffd);
  size_t used = size > 0 ? (size_t)size : 1;
  *list = text_sharing(start.text->bytes + used, start.text->length - used);
  return true;
}

value *list_to_array(value list, size_t *count) {
  value *items = NULL, item;
  size_t length = 0;
  while (list_next(&list, &item))
    HEAP_PUSH(items, length, item);
  *count = length;
  return items;
}

value text_new(const char *bytes, size_t length) {
  return text_sharing(string_copy(bytes, length), length);
}

value text_of(const char *string) { return text_new(string, strlen(string)); }

const text *to_text(value string) {
  string = force(string);
  if (has_kind(string, KIND_TEXT))
    return string.text;
  buffer packed = {0};
  for (; has_kind(string, KIND_CONS); string = force(string.cons->tail)) {
    guard_step();
    buffer_add_character(&packed, (int32_t)to_int(string.cons->head));
  }
  if (has_kind(string, KIND_TEXT))
    buffer_add(&packed, string.text->bytes, string.text->length);
  return text_sharing(buffer_string(&packed), packed.length).text;
}

value data_new(const constructor *which, const value *fields) {
  datum *made = heap_new(sizeof *made + (size_t)which->arity * sizeof(value));
  made->constructor = which;
  for (int i = 0; i < which->arity; i++)
    made->fields[i] = fields[i];
  return from_data(made);
}

static const constructor tuples[MAX_TUPLE_SIZE + 1] = {
    {.arity = 0},  {.arity = 1},  {.arity = 2},  {.arity = 3},  {.arity = 4},  {.arity = 5},
    {.arity = 6},  {.arity = 7},  {.arity = 8},  {.arity = 9},  {.arity = 10}, {.arity = 11},
    {.arity = 12}, {.arity = 13}, {.arity = 14}, {.arity = 15},
};

const constructor *tuple_constructor(int size) { return &tuples[size]; }

value tuple_of(int size, const value *items) { return data_new(&tuples[size], items); }

value value_unit(void) {
  static const datum unit = {&tuples[0]};
  return from_data(&unit);
}

value maybe_nothing(void) {
  static const constructor nothing = {.name = "Nothing"};
  static const datum only = {&nothing};
  return from_data(&only);
}

value maybe_just(value item) {
  static const constructor just = {.name = "Just", .index = 1, .arity = 1};
  return data_new(&just, &item);
}

bool maybe_get(value maybe, value *item) {
  const datum *made = to_data(maybe);
  if (made->constructor->index == 0)
    return false;
  *item = made->fields[0];
  return true;
}
