// Equality and order for values of every type that has them.
//
// Two values of one type usually have the same kind. The exceptions are Tidal's `Value`, and the
// two forms that an Integer, a String and a Map each have. So kinds are grouped into families, and
// values are compared by family first.
#include "runtime/value/compare.h"

#include <string.h>

#include "runtime/value/arithmetic.h"
#include "runtime/value/controls.h"
#include "runtime/value/guard.h"
#include "runtime/value/map.h"

typedef enum { COMPARE_EQUALITY, COMPARE_ORDER } comparison;

// Values of different families are in this order, as Tidal's are.
typedef enum {
  FAMILY_STRING,
  FAMILY_CHARACTER,
  FAMILY_BOOL,
  FAMILY_LIST,
  FAMILY_NUMBER,
  FAMILY_DATA,
  FAMILY_COLOUR,
  FAMILY_OPAQUE,
} family;

static family family_of(value item) {
  switch (kind_of(item)) {
  case KIND_TEXT:
    return FAMILY_STRING;
  case KIND_CHAR:
    return FAMILY_CHARACTER;
  case KIND_BOOL:
    return FAMILY_BOOL;
  case KIND_NIL:
  case KIND_CONS:
    return FAMILY_LIST;
  case KIND_DATA:
  case KIND_CONTROLS:
    return FAMILY_DATA;
  case KIND_COLOUR:
    return FAMILY_COLOUR;
  case KIND_STATEFUL:
  case KIND_OPAQUE:
    return FAMILY_OPAQUE;
  case KIND_PATTERN:
    guard_fail("whole patterns cannot be compared; compare their values, as in (> 0.5) <$> rand");
  case KIND_FUNCTION:
    guard_fail("functions and actions cannot be compared");
  default:
    return FAMILY_NUMBER;
  }
}

static int compare(comparison mode, value a, value b);

static int compare_words(int64_t a, int64_t b) { return (a > b) - (a < b); }

// As in Haskell, NaN comes out as greater, on whichever side it stands.
static int compare_doubles(double a, double b) { return a < b ? -1 : a != b; }

static int compare_numbers(comparison mode, value a, value b) {
  int notes = has_kind(a, KIND_NOTE) + has_kind(b, KIND_NOTE);
  if (mode == COMPARE_EQUALITY && notes == 1)
    return 1;
  if (notes || has_kind(a, KIND_DOUBLE) || has_kind(b, KIND_DOUBLE))
    return compare_doubles(number_to_double(a), number_to_double(b));
  return rational_compare(number_to_rational(a), number_to_rational(b));
}

// UTF-8's bytes are in the same order as its characters.
static int compare_texts(const text *a, const text *b) {
  size_t shared = a->length < b->length ? a->length : b->length;
  guard_now.fuel -= (int64_t)(shared / 64);
  int order = memcmp(a->bytes, b->bytes, shared);
  return order ? compare_words(order, 0) : compare_words((int64_t)a->length, (int64_t)b->length);
}

static int compare_lists(comparison mode, value a, value b) {
  for (;;) {
    value left, right;
    bool has_left = list_next(&a, &left), has_right = list_next(&b, &right);
    if (!has_left || !has_right)
      return has_left - has_right;
    int order = compare(mode, left, right);
    if (order)
      return order;
  }
}

static int compare_controls(comparison mode, const controls *a, const controls *b) {
  if (mode == COMPARE_ORDER) {
    a = controls_sorted(NULL, a);
    b = controls_sorted(NULL, b);
  } else if (a->count != b->count) {
    return 1;
  }
  for (uint32_t i = 0; i < a->count && i < b->count; i++) {
    symbol key = a->entries[i].key;
    if (mode == COMPARE_ORDER && key != b->entries[i].key)
      return compare_words(strcmp(key, b->entries[i].key), 0);
    const value *other = controls_find(b, key);
    int order = other ? compare(mode, a->entries[i].value, *other) : 1;
    if (order)
      return order;
  }
  return compare_words(a->count, b->count);
}

static const constructor down = {.name = "Down", .arity = 1};

value value_in_reverse_order(value item) { return data_new(&down, &item); }

static int compare_data(comparison mode, value a, value b) {
  if (has_kind(a, KIND_CONTROLS) && has_kind(b, KIND_CONTROLS))
    return compare_controls(mode, a.controls, b.controls);
  if (value_is_map(a) || value_is_map(b))
    return compare_lists(mode, map_entries(a), map_entries(b));
  if (a.data->constructor == &down)
    return compare(mode, b.data->fields[0], a.data->fields[0]);
  int order = compare_words(a.data->constructor->index, b.data->constructor->index);
  for (int i = 0; !order && i < a.data->constructor->arity; i++)
    order = compare(mode, a.data->fields[i], b.data->fields[i]);
  return order;
}

static int compare_colours(const colour *a, const colour *b) {
  int order = compare_doubles(a->red, b->red);
  order = order ? order : compare_doubles(a->green, b->green);
  return order ? order : compare_doubles(a->blue, b->blue);
}

static bool is_list(family which) { return which == FAMILY_STRING || which == FAMILY_LIST; }

// Zero for equal values. With COMPARE_ORDER, the sign gives their order.
static int compare(comparison mode, value a, value b) {
  guard_descend();
  a = force(a);
  b = force(b);
  if (a.tag == b.tag && (has_kind(a, KIND_INT) || has_kind(a, KIND_INTEGER)))
    return compare_words(a.integer, b.integer);
  family left = family_of(a), right = family_of(b);
  if (left != right)
    return is_list(left) && is_list(right) ? compare_lists(mode, a, b) : compare_words(left, right);
  switch (left) {
  case FAMILY_STRING:
    return compare_texts(a.text, b.text);
  case FAMILY_LIST:
    return compare_lists(mode, a, b);
  case FAMILY_NUMBER:
    return compare_numbers(mode, a, b);
  case FAMILY_DATA:
    return compare_data(mode, a, b);
  case FAMILY_COLOUR:
    return compare_colours(a.colour, b.colour);
  case FAMILY_OPAQUE: // addresses differ from run to run, so they must not decide an order
    return mode == COMPARE_EQUALITY && !value_identical(a, b);
  default:
    return compare_words(a.integer, b.integer);
  }
}

bool value_equal(value a, value b) { return compare(COMPARE_EQUALITY, a, b) == 0; }

int value_compare(value a, value b) { return compare(COMPARE_ORDER, a, b); }
