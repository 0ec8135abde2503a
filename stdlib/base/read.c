// Reading values back from the text that `show` gives.
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "lang/show.h"
#include "lang/syntax/literals.h"
#include "runtime/value/arithmetic.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"
#include "stdlib/primitives.h"

// Each function here moves `*at` past what it has read. After one returns false, `*at` is
// undefined, except that `accept` and `accept_word` have then skipped only white space.

static void skip_space(const char **at) {
  while (isspace((unsigned char)**at))
    ++*at;
}

static bool accept(const char **at, char wanted) {
  skip_space(at);
  bool found = **at == wanted;
  *at += found;
  return found;
}

static bool continues_name(char byte) {
  return isalnum((unsigned char)byte) || byte == '_' || byte == '\'' || (unsigned char)byte >= 0x80;
}

static bool accept_word(const char **at, const char *word) {
  skip_space(at);
  size_t length = strlen(word);
  bool found = strncmp(*at, word, length) == 0 && !continues_name((*at)[length]);
  *at += found ? length : 0;
  return found;
}

static size_t count_digits(const char *at) { return strspn(at, "0123456789"); }

// The length of a numeral's decimal places and exponent, if it has any.
static size_t count_decimals(const char *at) {
  size_t length = at[0] == '.' && count_digits(at + 1) ? 1 + count_digits(at + 1) : 0;
  if (at[length] != 'e' && at[length] != 'E')
    return length;
  size_t power = length + 1 + (at[length + 1] == '-' || at[length + 1] == '+');
  return count_digits(at + power) ? power + count_digits(at + power) : length;
}

static bool read_unsigned(const char **at, value_kind kind, value *out) {
  bool floating = kind == KIND_DOUBLE || kind == KIND_NOTE;
  if (floating && (accept_word(at, "Infinity") || accept_word(at, "NaN"))) {
    *out = number_from_double(kind, (*at)[-1] == 'N' ? NAN : INFINITY);
    return true;
  }
  skip_space(at);
  size_t digits = count_digits(*at), decimals = count_decimals(*at + digits);
  if (!digits || (decimals && !floating))
    return false;
  if (decimals) {
    *out = number_from_double(kind, strtod(string_copy(*at, digits + decimals), NULL));
    *at += digits + decimals;
    return true;
  }
  int base = **at == '0' && literal_base((*at)[1]) > 2 ? literal_base((*at)[1]) : 10;
  *at += base == 10 ? 0 : 2;
  rational whole;
  if (!literal_read_whole(at, base, &whole))
    return false;
  *out = number_from_rational(kind, whole);
  return true;
}

static bool read_number(const char **at, value_kind kind, value *out) {
  bool bracketed = accept(at, '('), negative = accept(at, '-');
  if (!read_unsigned(at, kind, out))
    return false;
  if (negative)
    *out = value_negate(NULL, *out);
  return !bracketed || accept(at, ')');
}

static bool read_fraction(const char **at, value *out) {
  value top, bottom;
  if (!read_number(at, KIND_RATIONAL, &top) || !accept(at, '%') ||
      !read_number(at, KIND_RATIONAL, &bottom))
    return false;
  *out = value_operate(NULL, OPERATION_DIVIDE, top, bottom);
  return true;
}

// After the opening quote.
static bool read_string(const char **at, value *out) {
  buffer string = {0};
  while (**at != '"') {
    int32_t character = 0;
    if (!literal_read_character(at, &character))
      return false;
    if (character != NO_CHARACTER)
      buffer_add_character(&string, character);
  }
  ++*at;
  *out = text_new(buffer_string(&string), string.length);
  return true;
}

static bool read_value(const char **at, const type *wanted, value *out);

static bool read_list(const char **at, const type *element, value *out) {
  value *items = NULL, item;
  size_t count = 0;
  if (!accept(at, '['))
    return false;
  while (!accept(at, ']')) {
    if ((count && !accept(at, ',')) || !read_value(at, element, &item))
      return false;
    HEAP_PUSH(items, count, item);
  }
  *out = list_of(count, items);
  return true;
}

static bool read_tuple(const char **at, const type *wanted, value *out) {
  value parts[MAX_TUPLE_SIZE];
  int size = (int)type_argument_count(wanted);
  if (!accept(at, '('))
    return false;
  for (int i = 0; i < size; i++)
    if ((i && !accept(at, ',')) || !read_value(at, type_argument(wanted, i), &parts[i]))
      return false;
  *out = tuple_of(size, parts);
  return accept(at, ')');
}

static bool read_label(const char **at, const constructor *which, int index) {
  return accept(at, index ? ',' : '{') && accept_word(at, which->fields[index]) && accept(at, '=');
}

static bool read_constructed(const char **at, const type *wanted, const constructor *which,
                             value *out) {
  value *fields = heap_new_array((size_t)which->arity + 1, sizeof(value));
  const char *ahead = *at;
  bool is_labelled = which->fields && which->arity > 0 && accept(&ahead, '{');
  for (int i = 0; i < which->arity; i++) {
    const type *field = show_field_type(wanted, which, i);
    if (!field || (is_labelled && !read_label(at, which, i)) || !read_value(at, field, &fields[i]))
      return false;
  }
  *out = type_is(wanted, "Bool") ? from_bool(which->index) : data_new(which, fields);
  return !is_labelled || accept(at, '}');
}

static bool read_unbracketed(const char **at, const type *wanted, value *out) {
  if (type_is_string(wanted) && accept(at, '"'))
    return read_string(at, out);
  if (type_is(wanted, "[]"))
    return read_list(at, type_argument(wanted, 0), out);
  if (type_is_tuple(wanted) || type_is(wanted, "()"))
    return read_tuple(at, wanted, out);
  if (type_is(wanted, "Rational"))
    return read_fraction(at, out);
  if (type_is(wanted, "Char")) {
    int32_t character = 0;
    bool found = accept(at, '\'') && literal_read_character(at, &character) &&
                 character != NO_CHARACTER && accept(at, '\'');
    *out = from_char(character);
    return found;
  }
  const constructor *const *constructors = NULL;
  size_t count = type_is(wanted, "Note") ? 0 : type_constructors(wanted, &constructors);
  for (size_t i = 0; i < count; i++)
    if (accept_word(at, constructors[i]->name))
      return read_constructed(at, wanted, constructors[i], out);
  return count == 0 && read_number(at, type_number_kind(wanted), out);
}

static bool read_value(const char **at, const type *wanted, value *out) {
  guard_descend();
  const char *start = *at;
  if (read_unbracketed(at, wanted, out))
    return true;
  *at = start;
  return accept(at, '(') && read_value(at, wanted, out) && accept(at, ')');
}

// Its type is String -> [(a, String)].
static value reads(value *arguments) {
  const type *wanted = type_argument(type_argument(type_result(to_type(arguments[0])), 0), 0);
  const char *at = to_text(arguments[1])->bytes;
  value found;
  if (!read_value(&at, wanted, &found))
    return list_empty();
  return list_prepend(pair_of(found, text_of(at)), list_empty());
}

const primitive read_primitives[] = {
    {"reads", 1, reads, true},
    {0},
};
