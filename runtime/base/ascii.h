// Searching text, and comparing it without regard to the case of ASCII letters in any locale.
#pragma once

#include <stdbool.h>
#include <string.h>

static inline char ascii_lower(char c) { return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c); }

static inline bool ascii_starts_with(const char *text, const char *start) {
  while (*start && ascii_lower(*text) == ascii_lower(*start))
    text++, start++;
  return !*start;
}

static inline bool ascii_equal_bytes(const char *a, const char *b, size_t length) {
  while (length > 0 && ascii_lower(*a++) == ascii_lower(*b++))
    length--;
  return length == 0;
}

static inline bool ascii_equal(const char *a, const char *b) {
  return ascii_starts_with(a, b) && !a[strlen(b)];
}

static inline bool ascii_contains(const char *text, const char *part) {
  while (*text && !ascii_starts_with(text, part))
    text++;
  return ascii_starts_with(text, part);
}

// `extension` includes its dot.
static inline bool path_has_extension(const char *path, const char *extension) {
  const char *dot = strrchr(path, '.');
  return dot && ascii_equal(dot, extension);
}

// The last such byte among the first `length`, or NULL.
static inline const char *ascii_find_last(const char *text, char wanted, size_t length) {
  while (length > 0 && text[length - 1] != wanted)
    length--;
  return length ? text + length - 1 : NULL;
}

static inline bool ascii_is_digit(char c) { return c >= '0' && c <= '9'; }

// As strcmp, but runs of digits compare as numbers, so that "d2" comes before "d10".
static inline int ascii_compare_natural(const char *a, const char *b) {
  size_t same = 0;
  while (a[same] && a[same] == b[same])
    same++;
  size_t a_digits = strspn(a + same, "0123456789"), b_digits = strspn(b + same, "0123456789");
  bool is_in_number = (same > 0 && ascii_is_digit(a[same - 1])) || (a_digits && b_digits);
  if (is_in_number && a_digits != b_digits)
    return a_digits < b_digits ? -1 : 1;
  return (unsigned char)a[same] - (unsigned char)b[same];
}

// The part after the last slash.
static inline const char *path_file_name(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}
