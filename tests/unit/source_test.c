// From bytes to text, and from text to blocks and statements.
#include "lang/syntax/blocks.h"
#include "tests/unit/syntax_tree.h"

typedef struct {
  const char *bytes; // or a path, if there is no length
  size_t length, size_limit;
  const source *result;
} decoding;

static void decode(void *data) {
  decoding *d = data;
  d->result = d->length ? source_from_bytes("song", d->bytes, d->length, d->size_limit)
                        : source_from_file(d->bytes, d->size_limit);
}

// The text, or else the error.
static const char *decoded(decoding d) {
  failure failed;
  return guard_run(NULL, decode, &d, &failed) ? d.result->text : failed.message;
}

#define assert_decodes(literal, expected)                                                          \
  assert_string_equal(decoded((decoding){literal, sizeof(literal) - 1}), expected)

static void encodings(void **state) {
  (void)state;
  assert_decodes("\xef\xbb\xbfs é", "s é");
  assert_decodes("\xff\xfes\0 \0\xe9\0\r\0\n\0\x3c\xd8\xb5\xdf", "s é\n🎵");
  assert_decodes("\xfe\xff\0s\0 \0\xe9", "s é");
  assert_decodes("s\0 \0\xe9\0", "s é");
  assert_decodes("\0s\0 \0\xe9\n", "s é");
  assert_decodes("\xff\xfe\0\0s\0\0\0", "s");
  assert_decodes("\x93\xe9\x94 \x80 \x81 \x96x", "“é” € \xef\xbf\xbd -x");
  assert_decodes("é \xe9", "é é");
  assert_decodes("a\r\nb\rc\n\r\nd\x1a", "a\nb\nc\n\nd");
}

static void look_alikes(void **state) {
  (void)state;
  assert_decodes("a\u00a0b\u3000c\u202fd", "a b c d");
  assert_decodes("f\u200ba\u00ads\u200dt\ufeff\u2060", "fast");
  assert_decodes("n \"c’maj −1 –2 ˜\"", "n \"c'maj -1 -2 ~\"");
  assert_decodes("  – kick\n1 – 2", "  -- kick\n1 - 2");
  assert_decodes("\"می\u200cخ — x\"", "\"می\u200cخ — x\"");
  assert_decodes(":script Bob’s\u3000–.tidal", ":script Bob’s\u3000–.tidal");
}

static void what_cannot_be_read_is_refused(void **state) {
  (void)state;
  const char *binary = "song is not a text file, so it cannot be read as code";
  assert_decodes("RIFF\x24\0\0\0WAVEfmt ", binary);
  assert_decodes("\1\2\3\4\xff\x10", binary);
  assert_decodes("\xff\xfes\0\0\0", binary);
  assert_decodes("d1 $\0hush", binary);
  assert_string_equal(decoded((decoding){"/", 0}), "cannot read /: Is a directory");
  assert_string_equal(decoded((decoding){"/dev/zero", 0, 1 << 20}),
                      "/dev/zero is not a text file, so it cannot be read as code");
  char *large = memset(heap_new_bytes(1 << 20), ' ', 1 << 20);
  assert_int_equal(strlen(decoded((decoding){large, 1 << 19, 1 << 19})), 1 << 19);
  assert_string_equal(decoded((decoding){large, 1 << 20, 1 << 19}),
                      "song is larger than 0.5 MiB, which is the limit (--source-limit)");
}

// Each in angle brackets, with a ! before a command.
static const char *listed(places found) {
  buffer out = {0};
  for (size_t i = 0; i < found.count; i++)
    buffer_printf(&out, "%s<%s>", block_is_command(found.items[i]) ? "!" : "",
                  place_text(found.items[i]));
  return buffer_string(&out);
}

static const char *blocks(const char *text) {
  return listed(blocks_of_script(place_of_all(source_of(text))));
}

static const char *statements(const char *text) {
  return listed(block_statements(place_of_all(source_of(text))));
}

static void blank_lines_separate_blocks(void **state) {
  (void)state;
  assert_string_equal(blocks(""), "");
  assert_string_equal(blocks("#!/usr/bin/env tidalc\na\n # b\n \t\n\nc"), "<a\n # b><c>");
  assert_string_equal(blocks("-- a\n\nb\n-- (\n c -- d\n\n{- e -}"), "<b\n-- (\n c>");
  assert_string_equal(blocks("s \"(\" '['\n\nb ])"), "<s \"(\" '['><b ])>");
  assert_string_equal(blocks("s \"a\n\nb\""), "<s \"a><b\">");
}

static void what_closes_holds_a_block_together(void **state) {
  (void)state;
  assert_string_equal(blocks("[a,\n\n(b\n\n)]\n# c\n\nd"), "<[a,\n\n(b\n\n)]\n# c><d>");
  assert_string_equal(blocks("[\n\nd1 $ a,\n\nd2 $ b]"), "<[\n\nd1 $ a,\n\nd2 $ b]>");
  assert_string_equal(blocks("[(a,\n\nb]\n\nc"), "<[(a,\n\nb]><c>");
  assert_string_equal(blocks("a {- b\n\nc -} d"), "<a {- b\n\nc -} d>");
  assert_string_equal(blocks("(a\n\n[b,\n\nc]\n\nd"), "<(a><[b,\n\nc]><d>");
  assert_string_equal(blocks("a {- b\n\nc {- d\n\n-}"), "<a {- b><c>");
  assert_string_equal(blocks("(do\nd1 $ a\n\nd2 $ b)"), "<(do\nd1 $ a\n\nd2 $ b)>");
}

static const char *apart(const char *text) {
  return listed(block_apart(place_of_all(source_of(text))));
}

static void stray_brackets_come_apart(void **state) {
  (void)state;
  assert_string_equal(apart("d1 $ (a\n\nd2 $ b\n\nd3 $ c)"), "<d1 $ (a><d2 $ b><d3 $ c)>");
  assert_string_equal(apart("[a,\n\nd2 $ b]"), "<[a,\n\nd2 $ b]>");
  assert_string_equal(apart("do\n  a\n\n  b"), "");
}

static void commands_and_wrappers(void **state) {
  (void)state;
  assert_string_equal(blocks("a\n:set prompt \"(\nb\n\n  :t c "),
                      "<a>!<:set prompt \"(><b>!<:t c>");
  assert_string_equal(blocks("x\n  :xs\n:: T"), "<x\n  :xs\n:: T>");
  assert_string_equal(blocks("a\n :{ \n b (\n\nc\n :}\nd"), "<a><b (\n\nc><d>");
  assert_string_equal(blocks(":{\n-- a\n:}\n:{\n:t a\n:}\n:}"), "!<:t a>!<:}>");
  assert_string_equal(blocks(":{\na"), "<:{><a>");
  assert_string_equal(blocks("{-\n:q\n-}"), "");
  assert_string_equal(
      listed(blocks_of_lines(place_of_all(source_of("a (\n b)\n-- c\n:{\nd\ne\n:}\n:q")))),
      "<a (><b)><d\ne>!<:q>");
}

static void lines_at_the_margin_are_statements(void **state) {
  (void)state;
  assert_string_equal(statements("d1 $ a\n# b\n c\nd2 d -- e"), "<d1 $ a\n# b\n c><d2 d>");
  assert_string_equal(statements("  a\n  b\nc"), "<a><b><c>");
  assert_string_equal(statements("a [\nb\n]\nc $\nd"), "<a [\nb\n]><c $\nd>");
  assert_string_equal(statements("let x = 1\nin x\nlet y = 2\nimport A"),
                      "<let x = 1\nin x><let y = 2><import A>");
  assert_string_equal(statements("a\ndo\nb\nc"), "<a><do\nb\nc>");
  assert_string_equal(statements("f :: T\nf 0 = 1\nf n = n\nf 2"),
                      "<f :: T\nf 0 = 1\nf n = n><f 2>");
  assert_string_equal(statements("(+) :: T\na + b = a\nx = 1\nx = 2"),
                      "<(+) :: T\na + b = a><x = 1><x = 2>");
  assert_string_equal(statements("s \"a\nb)\nc"), "<s \"a><b)><c>");
}

int main(void) {
  heap_start();
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(encodings),
      cmocka_unit_test(look_alikes),
      cmocka_unit_test(what_cannot_be_read_is_refused),
      cmocka_unit_test(blank_lines_separate_blocks),
      cmocka_unit_test(what_closes_holds_a_block_together),
      cmocka_unit_test(stray_brackets_come_apart),
      cmocka_unit_test(commands_and_wrappers),
      cmocka_unit_test(lines_at_the_margin_are_statements),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
