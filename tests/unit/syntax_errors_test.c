// Mistakes, and what is said about each.
#include "lang/syntax/blocks.h"
#include "tests/unit/syntax_tree.h"

static void quotes_and_brackets(void **state) {
  (void)state;
  assert_reads("d1 $ s \"bd",
               "1:8: this quote is never closed; add the closing \" on the same line; to go on to "
               "the next, end this line with \\ and start that one with \\");
  assert_reads("d1 $ s (\"bd\"", "1:8: this `(` is never closed; add a `)` where it should end");
  assert_reads("d1 $ stack [s (\"a\", s \"b\"]",
               "1:15: this `(` is never closed; add a `)` before the `]` on line 1");
  assert_reads("d1 $ s \"bd\")", "1:12: this `)` has no opening bracket; remove it, or add the "
                                 "opening bracket that is missing");
  assert_reads("d1 $ stack [s \"bd\")", "1:19: this `)` does not match the `[` that is open, from "
                                        "line 1; remove it, or change it to `]`");
  assert_reads(
      "a -}",
      "1:3: this `-}` ends no comment; remove it, or send the whole comment at once, from its {-");
  assert_reads("f （a）", "1:3: the character `（` (U+FF08) means nothing in code; this is a "
                          "full-width form; type a plain `(`");
  assert_reads("a {- open", "1:3: this comment is never closed; end it with -}");
}

static void commas_and_operators(void **state) {
  (void)state;
  assert_reads("[a,, b]", "1:4: there is nothing between these two commas; remove one of them");
  assert_reads("[a, b,]", "1:6: there is nothing after this comma; remove it");
  assert_reads("[, a]", "1:2: there is nothing before this comma; remove it");
  assert_reads("a, b", "1:2: this comma is not inside any brackets; to play things together, list "
                       "them: stack [a, b]");
  assert_reads(
      "gain 0,5",
      "1:7: this comma is not inside any brackets; a decimal is written with a point, as in 0.5");
  assert_reads("s \"bd\" #", "1:8: `#` has nothing after it; finish it, or remove it");
  assert_reads("[a #, b]", "1:4: `#` has nothing after it; finish it, or remove it");
  assert_reads("d1 $ $ s \"bd\"", "1:6: there is nothing between `$` and `$`; remove one of them, "
                                  "or put what is missing between them");
  assert_reads("[# a]",
               "1:2: `#` has nothing before it; remove it, or put what is missing before it");
  assert_reads(
      "# room 0.3",
      "1:1: this block starts with `#`, which needs something before it; a blank line ends a "
      "block: if this continues the code above, remove the blank line, or put -- on it");
  assert_reads(", s \"a\"", "1:1: a block cannot start with a comma; if it belongs to the list "
                            "above, check that list's brackets");
}

static void unfinished_phrases(void **state) {
  (void)state;
  assert_reads("d1 $ if a then b",
               "1:6: this `if` has no `else`; say what happens otherwise, as in: else silence");
  assert_reads("(if a then b) c",
               "1:2: this `if` has no `else`; say what happens otherwise, as in: else silence");
  assert_reads("if a b else c",
               "1:1: this `if` has no `then`; as in: if x > 1 then s \"bd\" else silence");
  assert_reads("if a", "1:1: this `if` has no `then`; as in: if x > 1 then s \"bd\" else silence");
  assert_reads("a else b", "1:3: this `else` has no `if` and `then` before it");
  assert_reads("d1 $ let x = in x", "1:12: `=` has nothing after it; put what is missing after it");
  assert_reads(
      "d1 $ let x = 1",
      "1:6: this `let` has no `in`; say where its names are used, as in: let x = 2 in fast x");
  assert_reads("\\x y", "1:1: this `\\` has no `->`; as in: \\x -> fast 2 x");
  assert_reads("case x",
               "1:1: this `case` has no `of`; as in: case x of { 0 -> \"bd\"; _ -> \"sn\" }");
  assert_reads(
      "case x of",
      "1:1: this `case` has nothing to choose from; as in: case x of { 0 -> \"bd\"; _ -> \"sn\" }");
}

static void comments_and_numbers(void **state) {
  (void)state;
  assert_reads("a\n--# n 1", "2:1: `--#` is read as an operator, not as the start of a comment; "
                             "put a space after the dashes: -- #");
  assert_reads("a --$ rev", "1:3: `--$` is read as an operator, not as the start of a comment; put "
                            "a space after the dashes: -- $");
  assert_reads("a\n--| note", "2:1: `--|` is read as an operator, not as the start of a comment; "
                              "put a space after the dashes: -- |");
  assert_reads(
      "// kick\na",
      "1:1: `//` does not start a comment; a comment starts with --, or stands between {- and -}");
  assert_reads("gain .5", "1:6: a number needs a digit before its point; write 0.5");
  assert_reads("(-.5)", "1:3: a number needs a digit before its point; write 0.5");
  assert_reads("1.5.2", "1:4: a number can have only one point");
  assert_reads("gain 1. # a",
               "1:6: a number needs a digit after its point; write 1.0, or leave the point out");
}

static void precedence(void **state) {
  (void)state;
  assert_reads("1 == 2 == 3", "1:8: `==` cannot follow `==` without brackets; add brackets, or "
                              "join two comparisons with `&&`");
  assert_reads("f . g # a", "1:7: `.` and `#` bind equally tightly, so it is not clear which comes "
                            "first; put brackets round the part that should be worked out first");
  assert_reads("a + -1", "1:5: a negative number needs brackets after `+`; write (-1)");
  assert_reads("a # -sine", "1:5: a negative number needs brackets after `#`; write (-sine)");
  assert_reads("(# n 1 # gain 1)", "1:8: brackets that start with `#` cannot also hold this `#`; "
                                   "name what is left out: (\\x -> x # n 1 # gain 1)");
  assert_reads("(# n $ x)", "1:6: brackets that start with `#` cannot also hold this `$`; use "
                            "brackets in place of the `$`, as in: (# speed (slow 2 sine))");
  assert_reads("(a + b *)", "1:4: brackets that end with `*` cannot also hold this `+`; name what "
                            "is left out: (\\x -> a + b * x)");
  assert_reads("(a + -)", "1:6: `-` has nothing after it; finish it, or remove it");
}

static void misplaced_signs(void **state) {
  (void)state;
  assert_reads("s 'bd'", "1:3: single quotes hold exactly one character; text and mini-notation go "
                         "between double quotes: \"bd sn\"");
  assert_reads("'\\nn'",
               "1:1: single quotes hold exactly one character; text goes between double quotes");
  assert_reads("\"a\\qb\"",
               "1:3: `\\q` stands for no character; for a backslash itself, write two: \\\\");
  assert_reads("\"\\99999999\"",
               "1:2: `\\9999999` stands for no character; for a backslash itself, write two: \\\\");
  assert_reads(
      "a `mod b",
      "1:3: backticks come in pairs, with one function's name between them; as in: 7 `mod` 2");
  assert_reads("d1 $ s x where x = \"a\"", "1:10: this `where` can only follow a definition; use "
                                           "`let`, as in: let x = \"bd\" in d1 $ s x");
  assert_reads("a; b", "1:2: this `;` separates statements only inside a `do`; remove it, or "
                       "write: do { first; second }");
  assert_reads("d1 $ s \"a\" | n 1",
               "1:12: this `|` is not an operator by itself; perhaps `#` or `|+` was meant; a "
               "random choice goes inside the quotes: \"bd | sn\"");
  assert_reads("0.25 <- a <- b", "1:11: this `<-` can only follow a name at the start of a "
                                 "statement; to shift in time, use `<~`");
  assert_reads("1 -> a", "1:3: this `->` has no `\\` or `case` before it; a function is written "
                         "\\x -> ..., with a space before the \\; to shift in time, use `~>`");
  assert_reads("run 1 .. 4", "1:7: this `..` belongs in a range; as in: [1 .. 8], or: [0, 2 .. 8]");
  assert_reads(
      "s \"a\"@3",
      "1:6: this `@` means nothing here; in mini-notation it goes inside the quotes: \"bd@3 sn\"");
  assert_reads("read @Int", "1:1: giving a type with `@` is not supported; give the type after "
                            "`::`, as in: (read \"1\" :: Int)");
  assert_reads("every 2 \\x -> x",
               "1:9: an argument cannot start with `\\`; put `$` before it, or brackets round it");
  assert_reads("d1 do a",
               "1:4: an argument cannot start with `do`; put `$` before it, or brackets round it");
  assert_reads("s {bd sn}",
               "1:3: curly brackets here should hold settings, such as {oPort = 57120}; code is "
               "grouped with ( ), and mini-notation goes inside quotes");
  assert_reads("[bd _ sn]", "1:5: `_` can stand for an unused argument, but it has no value; in "
                            "mini-notation it goes inside the quotes: \"bd _ sn\"");
  assert_reads("a !b", "1:3: `!` in front of a value means nothing here; in mini-notation it goes "
                       "inside the quotes; as an operator it needs a space after");
}

static void layout_and_definitions(void **state) {
  (void)state;
  assert_reads(
      "let data = 1",
      "1:5: `data` is a reserved word, so it cannot be used as a name; choose another name");
  assert_reads(
      "let type = 1",
      "1:5: `type` is a reserved word, so it cannot be used as a name; choose another name");
  assert_reads(
      "d1 $ s default",
      "1:8: `default` is a reserved word, so it cannot be used as a name; choose another name");
  assert_reads("let x = \"a\"\nd1 $ s x",
               "2:1: this line is too far left to belong to the `let` above it; line it up with "
               "the names above, or put a blank line before it if it is new");
  assert_reads("let x = 1\nlet y = 2",
               "2:1: this line is too far left to belong to the `let` above it; line it up with "
               "the names above, or put a blank line before it if it is new");
  assert_reads("let x = 1\n\tf y = 2", "2:2: this definition is too far right, so it continues the "
                                       "one above; start it in the same column as `x`");
  assert_reads("f = do\n  a\n  y = 2",
               "3:5: this `=` does not follow a name that is being defined; a definition starts "
               "with `let`, level with any others; to compare, use `==`");
  assert_reads("x = 1\nd1 x",
               "2:1: `d1 x` stands among definitions, but has no `=`; indent it further if it "
               "continues the line above; to run it, move it out of the definitions");
  assert_reads("do\n  a\n b", "3:2: this line does not line up with the `do` above it; start all "
                              "of its statements in the same column");
  assert_reads(
      "do\n  a #\n  b",
      "2:5: `#` has nothing after it; if the next line belongs to it, indent that line further");
  assert_reads("do\n  a\n   let x = 1\n  b",
               "3:4: `let` starts something new, but this line continues the one above; put a "
               "blank line before it, or line it up with the rest of its `do`");
  assert_reads("do", "1:1: this `do` has nothing in it; its lines must follow with no blank line "
                     "between, and be indented");
  assert_reads(
      "do\n  let x = 1",
      "2:3: a `do` cannot end with a `let`; add a line that uses the name, level with the others");
  assert_reads("let x = 1; x = 2", "1:12: `x` is defined twice in the same group; the other is on "
                                   "line 1; rename or remove one of them");
  assert_reads("f a = 1\nf a b = 2", "2:1: `f` has 2 arguments here, but 1 above; every line that "
                                     "defines a function needs equally many");
  assert_reads("f (a + 1) = 1", "1:3: `(a + 1)` stands where a name should be; before `=`, `<-` or "
                                "`->` go names, or shapes such as (a, b), [x] and Just x");
  assert_reads("let M.x = 1",
               "1:5: a new name cannot be called `M.x`; leave out the part before the dot");
  assert_reads("M.x :: Int\nx = 1",
               "1:1: a new name cannot be called `M.x`; leave out the part before the dot");
  assert_reads("let a, b :: Int = 1",
               "1:5: only one name can stand before `=`; give each name a line of its own");
  assert_reads("infixl 10 +", "1:8: an operator's precedence goes from 0 to 9");
}

static void unsupported_and_rare(void **state) {
  (void)state;
  assert_reads("class A a where\n  f :: a", "1:1: declaring a `class` is not supported");
  assert_reads("instance Show T where show _ = \"\"",
               "1:1: `instance Show T` is not supported: the only instance that can be declared is "
               "`Tidally`; an ordinary function can usually do the same job");
  assert_reads("foreign import ccall \"sin\" s :: Double", "1:1: `foreign` is not supported");
  assert_reads("if | a -> b", "1:4: `if` with guards (MultiWayIf) is not supported");
  assert_reads("f C {..} = 1", "1:6: `{..}` (RecordWildCards) is not supported");
  assert_reads("let import A", "1:5: this kind of declaration cannot stand inside a `let` or "
                               "`where`; give it a block of its own");
  assert_reads("import", "1:1: `import` needs the name of a module; as in: import Data.List, or: "
                         "import qualified Data.Map as Map");
  assert_reads("import data.list", "1:1: `import` needs the name of a module; as in: import "
                                   "Data.List, or: import qualified Data.Map as Map");
  assert_reads("data t = A",
               "1:6: a new type needs a capitalised name, with only lower-case names after it");
  assert_reads("(1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16)",
               "1:1: round brackets can hold 15 things at most, and these hold 16; a list, in "
               "square brackets, may be of any length");
  assert_reads("-- c\n:t rev", "2:1: a command must come first in its block; put it on a line of "
                               "its own, with nothing above it");
  assert_reads(":{",
               "1:2: this `:{` is never closed; end the block with a line that holds only :}");
  assert_reads("x :: ", "1:3: `::` has nothing after it; put what is missing after it");
  assert_reads("do { let x = \"a\"; d1 $ s x }",
               "1:19: `d1 $ s x` stands among definitions, but has no `=`; after a `;` the "
               "definitions go on; end them first, as in: do { let { x = 1 }; ... }");
}

static const char *random_text(uint64_t *seed) {
  static const char words[] =
      "a|a|f|d1|B|M.x|1|\"s\"|'c'|_|(|)|(|)|[|]|{|}|,|;|#|$|-|:|.|`f`|`|=|->|"
      "<-|::|=>|..|\\|@|~|!|let|in|do|if|then|else|case|of|where|data|type|"
      "import|infixl|instance|deriving|module|forall|\n|\n|\n  |\n\n|--|{-|"
      "-}|\"|“|—|é|\n:{\n|\n:}\n|\n:t|";
  buffer text = {0};
  for (int64_t left = random_between(seed, 1, 9); left > 0; left--) {
    const char *word = words + random_between(seed, 0, (int64_t)sizeof words - 2);
    while (word > words && word[-1] != '|')
      word--;
    bool is_bar = random_between(seed, 0, 30) == 0;
    buffer_add(&text, is_bar ? "|" : word, is_bar ? 1 : strcspn(word, "|"));
    buffer_add_string(&text, random_between(seed, 0, 4) ? " " : "");
  }
  return text.bytes;
}

static void assert_within(place where, const source *text) {
  assert_ptr_equal(where.source, text);
  assert_true(where.begin <= where.end && where.end <= text->length);
}

static void any_text_gives_a_tree_or_a_located_error(void **state) {
  (void)state;
  uint64_t seed = 1;
  for (int i = 0; i < 50000; i++) {
    const source *text = source_of(random_text(&seed));
    place all = place_of_all(text);
    places cuts[] = {blocks_of_script(all), blocks_of_lines(all), block_statements(all)};
    for (size_t j = 0; j < sizeof cuts / sizeof cuts[0]; j++)
      for (size_t k = 0; k < cuts[j].count; k++)
        assert_within(cuts[j].items[k], text);
    reading r = {all};
    if (try_reading(&r))
      assert_null(strstr(tree_text(r.tree), "SURFACE"));
    else
      assert_within(r.failed.place, text);
  }
}

int main(void) {
  heap_start();
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(quotes_and_brackets),
      cmocka_unit_test(commas_and_operators),
      cmocka_unit_test(unfinished_phrases),
      cmocka_unit_test(comments_and_numbers),
      cmocka_unit_test(precedence),
      cmocka_unit_test(misplaced_signs),
      cmocka_unit_test(layout_and_definitions),
      cmocka_unit_test(unsupported_and_rare),
      cmocka_unit_test(any_text_gives_a_tree_or_a_located_error),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
