// Primitives for characters, and for showing values.
#include <string.h>
#include <utf8proc.h>

#include "lang/show.h"
#include "stdlib/primitives.h"

static value show(value *arguments) {
  buffer out = {0};
  show_value(&out, arguments[1], type_argument(to_type(arguments[0]), 0), 0);
  return text_new(buffer_string(&out), out.length);
}

// utf8proc has a capital for the sharp s, which Unicode's own table, and so Haskell, does not use.
static value to_upper(value *arguments) {
  enum { SHARP_S = 0xdf };
  int32_t character = (int32_t)to_int(arguments[0]);
  return from_char(character == SHARP_S ? character : utf8proc_toupper(character));
}

static value to_lower(value *arguments) {
  return from_char(utf8proc_tolower((int32_t)to_int(arguments[0])));
}

static value in_category(value *arguments) {
  const char *category = utf8proc_category_string((int32_t)to_int(arguments[1]));
  return from_bool(strstr(to_text(arguments[0])->bytes, category) != NULL);
}

const primitive text_primitives[] = {
    {"show", 1, show, true},
    {"toUpper", 1, to_upper},
    {"toLower", 1, to_lower},
    {"inUnicodeCategory", 2, in_category},
    {0},
};
