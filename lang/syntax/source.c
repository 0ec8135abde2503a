// Decoding source text, whatever editor saved it and whatever page it was pasted from.
#include "lang/syntax/source.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>
#include <utf8proc.h>

#include "platform/console.h"
#include "platform/file.h"
#include "platform/pipe.h"
#include "runtime/value/buffer.h"
#include "runtime/value/guard.h"
#include "runtime/value/heap.h"

enum { REPLACEMENT = 0xfffd, EN_DASH = 0x2013, DOS_END_OF_FILE = 0x1a, DROPPED = -1 };

typedef struct {
  const char *bytes;
  size_t length;
} span;

static _Noreturn void fail_binary(const char *name) {
  guard_fail_at((place){0}, NULL, "%s is not a text file, so it cannot be read as code", name);
}

// ---- Encodings ----

// As much as can be converted to UTF-8; the flag says whether that was all.
static bool convert(const char *encoding, span from, span *to) {
  size_t capacity = 3 * from.length + 1, room = capacity;
  char *converted = heap_new_bytes(capacity), *out = converted, *in = (char *)from.bytes;
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1)
    return false;
  // A file may end in half a character, if a one-byte newline was added to it.
  bool is_whole = iconv(converter, &in, &from.length, &out, &room) != (size_t)-1 || errno == EINVAL;
  iconv_close(converter);
  *to = (span){converted, capacity - room};
  return is_whole;
}

// The name of the encoding if it is UTF-16 or UTF-32, or else NULL.
static const char *wide_encoding(span text) {
  static const struct {
    const char *mark;
    size_t length;
    const char *name;
  } marks[] = {{"\xff\xfe\0\0", 4, "UTF-32LE"},
               {"\0\0\xfe\xff", 4, "UTF-32BE"},
               {"\xff\xfe", 2, "UTF-16LE"},
               {"\xfe\xff", 2, "UTF-16BE"}};
  for (size_t i = 0; i < sizeof marks / sizeof marks[0]; i++)
    if (text.length >= marks[i].length && memcmp(text.bytes, marks[i].mark, marks[i].length) == 0)
      return marks[i].name;
  if (!memchr(text.bytes, 0, text.length))
    return NULL;
  // Without a byte-order mark: in UTF-16, every second byte of ASCII text is zero.
  size_t zeros[2] = {0, 0};
  for (size_t i = 0; i < text.length; i++)
    zeros[i % 2] += !text.bytes[i];
  bool is_little = zeros[1] > zeros[0];
  if (zeros[is_little] < 2 + text.length / 16 || zeros[!is_little] > zeros[is_little] / 4)
    return NULL;
  return is_little ? "UTF-16LE" : "UTF-16BE";
}

// Windows-1252 differs from Latin-1 only from 0x80 to 0x9f. `known` caches those, and starts as 0.
static int32_t windows_character(char byte, int32_t known[32]) {
  int index = (unsigned char)byte - 0x80;
  if (index >= 32)
    return (unsigned char)byte;
  span converted = {0};
  if (!known[index] && (!convert("WINDOWS-1252", (span){&byte, 1}, &converted) ||
                        utf8proc_iterate((const uint8_t *)converted.bytes,
                                         (ptrdiff_t)converted.length, &known[index]) <= 0))
    known[index] = REPLACEMENT;
  return known[index];
}

static bool is_binary(span text) {
  size_t controls = 0;
  for (size_t i = 0; i < text.length; i++) {
    unsigned char byte = (unsigned char)text.bytes[i];
    if (!byte)
      return true;
    controls += byte < ' ' && (byte < '\t' || byte > '\r') && byte != '\033';
  }
  return controls > 2 && controls > text.length / 32;
}

// ---- Look-alikes ----

// The character that was meant, or DROPPED. This holds inside strings too, for mini-notation's
// sake. Curly double quotes and long dashes depend on where they stand, so they are the lexer's.
static int32_t plain_form(int32_t character, bool follows_ascii) {
  switch (character) {
  case 0x2010: // hyphens
  case 0x2011:
  case 0x2012:
  case EN_DASH:
  case 0x2212: // minus signs
  case 0xfe63:
  case 0xff0d:
    return '-';
  case 0x2018: // single quotes, the prime and the acute accent
  case 0x2019:
  case 0x201a:
  case 0x201b:
  case 0x2032:
  case 0xb4:
    return '\'';
  case 0x2dc: // tildes
  case 0x223c:
    return '~';
  case 0x200c: // joiners, which are part of the spelling in some scripts and in emoji
  case 0x200d:
    return follows_ascii ? DROPPED : character;
  default:
    break;
  }
  utf8proc_category_t category = utf8proc_category(character);
  if (category == UTF8PROC_CATEGORY_ZS || category == UTF8PROC_CATEGORY_ZL ||
      category == UTF8PROC_CATEGORY_ZP)
    return ' ';
  return category == UTF8PROC_CATEGORY_CF ? DROPPED : character;
}

typedef struct {
  buffer out;
  size_t line_begin;
  bool is_line_blank;
} decoder;

// The argument of a command such as `:script` is a path, which must stay as it is.
static bool is_in_path(const decoder *d) {
  const char *line = buffer_string(&d->out) + d->line_begin;
  return strncmp(line, ":script ", strlen(":script ")) == 0 ||
         strncmp(line, ":load ", strlen(":load ")) == 0 || strncmp(line, ":l ", 3) == 0;
}

static void add_non_ascii(decoder *d, int32_t character, bool precedes_space) {
  // A web page shows the two hyphens of a comment as one dash.
  if (character == EN_DASH && d->is_line_blank && precedes_space)
    buffer_add_string(&d->out, "-");
  bool follows_ascii = !d->out.length || (unsigned char)d->out.bytes[d->out.length - 1] < 0x80;
  if (!is_in_path(d))
    character = plain_form(character, follows_ascii);
  if (character == DROPPED)
    return;
  buffer_add_character(&d->out, character);
  d->is_line_blank &= character == ' ';
}

// Bytes that are not UTF-8 are taken for Windows-1252 one by one, as files get to hold both.
static buffer decode(span text) {
  decoder d = {.is_line_blank = true};
  int32_t windows[32] = {0};
  for (const char *at = text.bytes, *end = at + text.length; at < end;) {
    const char *run = at;
    for (; at < end && (unsigned char)*at < 0x80 && *at != '\r' && *at != '\n'; at++)
      d.is_line_blank &= *at == ' ' || *at == '\t';
    buffer_add(&d.out, run, (size_t)(at - run));
    if (at == end)
      break;
    if (*at == '\r' || *at == '\n') {
      at += *at == '\r' && at + 1 < end && at[1] == '\n' ? 2 : 1;
      buffer_add_string(&d.out, "\n");
      d.line_begin = d.out.length;
      d.is_line_blank = true;
      continue;
    }
    int32_t character = 0;
    ptrdiff_t size = utf8proc_iterate((const uint8_t *)at, end - at, &character);
    if (size <= 0)
      character = windows_character(*at, windows);
    at += size > 0 ? size : 1;
    add_non_ascii(&d, character, at < end && *at == ' ');
  }
  return d.out;
}

static void check_size(const char *name, size_t length, size_t size_limit) {
  // Places are 32 bits, and a byte may decode to three.
  size_t max_length = size_limit && size_limit < UINT32_MAX / 4 ? size_limit : UINT32_MAX / 4;
  if (length <= max_length)
    return;
  guard_note(NULL);
  guard_exceed("%s is larger than %g MiB, which is the limit (--source-limit)", name,
               (double)max_length / (1 << 20));
}

source *source_from_bytes(const char *name, const char *bytes, size_t length, size_t size_limit) {
  span text = {length ? bytes : "", length};
  const char *encoding = wide_encoding(text);
  if (!encoding && is_binary(text))
    fail_binary(name);
  check_size(name, length, size_limit);
  if (encoding && (!convert(encoding, text, &text) || is_binary(text)))
    fail_binary(name);
  if (text.length && text.bytes[text.length - 1] == DOS_END_OF_FILE)
    text.length--;
  buffer decoded = decode(text);
  source made = {.name = string_copy(name, strlen(name)),
                 .text = buffer_string(&decoded),
                 .length = decoded.length,
                 .first_line = 1};
  return heap_copy(&made, sizeof made);
}

// ---- Files ----

typedef struct {
  int descriptor;
  size_t size_limit;
  buffer bytes;
  int error;
} file_reader;

// Stops soon after the limit, as a device or a pipe may never end.
static void read_all(void *data) {
  file_reader *r = data;
  char chunk[1 << 14];
  while (!r->size_limit || r->bytes.length <= r->size_limit) {
    ptrdiff_t count = descriptor_read(r->descriptor, chunk, sizeof chunk);
    if (count < 0 && errno == EINTR)
      continue;
    if (count <= 0) {
      r->error = count ? errno : 0;
      return;
    }
    buffer_add(&r->bytes, chunk, (size_t)count);
  }
}

source *source_from_file(const char *path, size_t size_limit) {
  bool is_input = strcmp(path, "-") == 0;
  const char *name = is_input ? "<input>" : path;
  file_reader r = {is_input ? CONSOLE_INPUT : file_open_for_reading(path), size_limit};
  if (r.descriptor < 0)
    guard_fail_at((place){0}, NULL, "cannot read %s: %s", name, strerror(errno));
  // A guard with limits of its own catches every failure, so the file is always closed.
  failure failed;
  bool is_read = guard_run(&(guard_limits){0}, read_all, &r, &failed);
  if (!is_input)
    descriptor_close(r.descriptor);
  if (!is_read)
    guard_raise(failed);
  if (r.error)
    guard_fail_at((place){0}, NULL, "cannot read %s: %s", name, strerror(r.error));
  return source_from_bytes(name, r.bytes.bytes, r.bytes.length, size_limit);
}
