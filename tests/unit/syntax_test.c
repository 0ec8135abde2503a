// Text and the trees that it gives.
#include <glob.h>

#include "lang/syntax/blocks.h"
#include "tests/unit/syntax_tree.h"

static void expressions(void **state) {
  (void)state;
  assert_reads("d1 $ fast 2 $ s \"a\" # n 1 # gain 1",
               "($ d1 ($ (fast 2) (# (# (s \"a\") (n 1)) (gain 1))))");
  assert_reads("d1$n(slow 2saw)#s\"a\"", "($ d1 (# (n (slow 2 saw)) (s \"a\")))");
  assert_reads("1 + 2 * 3 - 4", "(- (+ 1 (* 2 3)) 4)");
  assert_reads("a : b : c ++ d", "(: a (: b (++ c d)))");
  assert_reads("-a * b + c", "(+ (%negate (* a b)) c)");
  assert_reads("a == -1", "(== a (%negate 1))");
  assert_reads("f $ -1", "($ f (%negate 1))");
  assert_reads("n -1", "(- n 1)");
  assert_reads("(- 1)", "(%negate 1)");
  assert_reads("(-)", "-");
  assert_reads("(2 -)", "(- 2)");
  assert_reads("(# n 1)", "(section # (n 1))");
  assert_reads("(+ a * b)", "(section + (* a b))");
  assert_reads("(a * b +)", "(+ (* a b))");
  assert_reads("(. f . g)", "(section . (. f g))");
  assert_reads("($ \\x -> x)", "(section $ (fn (clause x x)))");
  assert_reads("(`div` 2)", "(section div 2)");
  assert_reads("a `M.mod` b `Pair` c", "(M:mod a (Pair b c))");
  assert_reads("(f a) b", "((f a) b)");
  assert_reads("[1 ..] [1, 3 ..] [1..8] [1,3..9]",
               "((%enumFrom 1) (%enumFromThen 1 3) (%enumFromTo 1 8) (%enumFromThenTo 1 3 9))");
  assert_reads("[] () [a] (a, b) (,) (,,) (:)", "((list) (tuple) (list a) (tuple a b) (,) (,,) :)");
  assert_reads("(, a,)", "(fn (clause %0 %2 (tuple %0 a %2)))");
  assert_reads("\\x (a, _) -> x + 1", "(fn (clause x (tuple a _) (+ x 1)))");
  assert_reads("f $ \\x -> x # a", "($ f (fn (clause x (# x a))))");
  assert_reads("if a then b else c + 1", "(if a b (+ c 1))");
  assert_reads("\\case { 0 -> a; _ -> b }", "(fn (clause 0 a) (clause _ b))");
  assert_reads(
      "case x of { Just y | y > 1, Just z <- y -> z | otherwise -> w where { w = 1 }; -1 -> 0 }",
      "(case x (clause (Just y) (let (= w 1) (guards (when (> y 1) (<- (Just z) y) z) (when "
      "otherwise w)))) (clause -1 0))");
  assert_reads("[x | x <- xs, let y = 1, z]",
               "(%concatMap (fn (clause x (let (= y 1) (if z (list x) (list))))) xs)");
  assert_reads("[x | Just x <- xs]",
               "(%concatMap (fn (clause (Just x) (list x)) (clause _ (%skipMisfit (tuple)))) xs)");
  assert_reads("do { a; x <- b; let {y = 1}; c }",
               "(%>> a (%>>= b (fn (clause x (let (= y 1) c)))))");
  assert_reads("do { if a; then b; else c }", "(if a b c)");
  assert_reads("f r {a = 1, M.b = 2} C {}", "(f (record r (field a 1) (field b 2)) (record C))");
  assert_reads("x + 1 :: forall a. (Num a, Eq a) => Pattern a -> [a] -> (a, ())",
               "(:: (+ x 1) (=> (Num a) (Eq a) (-> (Pattern a) (-> ([] a) ((,) a ())))))");
  assert_reads("Sound.Tidal.Chords.chordL Map.! M.Just (M.<*) (M..) (M.-)",
               "(Map:! Sound.Tidal.Chords:chordL (M:Just M:<* M:. M:-))");
  assert_reads("x <- a", "(<- x a)");
  assert_reads("(a, b) <- c", "(<- (tuple a b) c)");
  assert_reads("größe ∘ Ñu 音", "(∘ größe (Ñu 音))");
  assert_reads("a {- b {- c -} -} d -- e", "(a d)");
  assert_reads("a --> b |-- c", "(|-- (--> a b) c)");
  assert_reads("{-# LANGUAGE X #-} -- nothing", "");
}

static void literals(void **state) {
  (void)state;
  assert_reads("[09, 1e-2, 2.50, 1E3, 0xFf, 0o17, 0b11, 1_000, 0x10000000000000000]",
               "(list 9 1/100d 5/2d 1000d 255 15 3 1000 18446744073709551616)");
  assert_reads("['a', '\\n', '\\'', '\"', 'é', '\\DEL', '\\^A', '\\x41', '\\SOH', '\\1234']",
               "(list '97' '10' '39' '34' '233' '127' '1' '65' '1' '1234')");
  assert_reads("\"ab\\\"\\\\\\65\\&1\\x42\\o103\\SP.\"", "\"ab\"\\A1BC .\"");
  assert_reads("\"a \\\n   \\b\"", "\"a b\"");
  assert_reads("f' x'y' 'c'", "(f' x'y' '99')");
  assert_reads("s “bd sn” # s \"say “hi”\" # s \"a”",
               "(# (# (s \"bd sn\") (s \"say “hi”\")) (s \"a\"))");
  assert_reads("n (–1) # n (−2) — comment", "(# (n (%negate 1)) (n (%negate 2)))");
}

static void patterns(void **state) {
  (void)state;
  assert_reads("\\all@(x : y : _) [a] (P b) C {f = c} \"s\" 'c' (-1.5) -> x",
               "(fn (clause (as all (: x (: y _))) (list a) (P b) (record C (field f c)) \"s\" "
               "'99' -3/2d x))");
  assert_reads("\\ !a ~(b, c) -> b", "(fn (clause a %0 (let (match (tuple b c) %0) b)))");
  assert_reads("\\(x :: Int) -> x", "(fn (clause (:: x Int) x))");
}

static void declarations(void **state) {
  (void)state;
  assert_reads("x = 1", "(group (= x 1))");
  assert_reads("f 0 = 1\nf n = n", "(group (= f (fn f (clause 0 1) (clause n n))))");
  assert_reads("{ a = 1; b = 2 }", "(group (= a 1) (= b 2))");
  assert_reads("let a = 1; b = 2", "(group (= a 1) (= b 2))");
  assert_reads("a, (+++) :: Int\na = 1", "(group (sig a Int) (sig +++ Int) (= a 1))");
  assert_reads("let a :: Int = 1; b = a", "(group (sig a Int) (= a 1) (= b a))");
  assert_reads("f :: Tidally => (Tidally, Num a) => a\nf = 1",
               "(group (sig f (=> (Num a) a)) (= f 1))");
  assert_reads("(a, b) = c", "(group (match (tuple a b) c))");
  assert_reads("x : xs = c", "(group (match (: x xs) c))");
  assert_reads("x : xs +++ ys = c", "(group (= +++ (fn +++ (clause (: x xs) ys c))))");
  assert_reads("a `plus` b = c", "(group (= plus (fn plus (clause a b c))))");
  assert_reads("(+++) a b = c", "(group (= +++ (fn +++ (clause a b c))))");
  assert_reads("(f <.> g) x = c", "(group (= <.> (fn <.> (clause f g x c))))");
  assert_reads("x | a = 1 | otherwise = 2",
               "(group (= x (case (clause (guards (when a 1) (when otherwise 2))))))");
  assert_reads("x = y where y = 1", "(group (= x (case (clause (let (= y 1) y)))))");
  assert_reads("f x | let y = x, y = y", "(group (= f (fn f (clause x (guards (when (<- (tuple y "
                                         "(tuple)) (let (= y x) (tuple y (tuple)))) y y))))))");
  assert_reads(
      "let infixr 5 +++, `f`; a +++ b = a in a +++ b +++ c",
      "(let (fixity +++ r5) (fixity f r5) (= +++ (fn +++ (clause a b a))) (+++ a (+++ b c)))");
  assert_reads("let a + b = a in a + b * c", "(let (= + (fn + (clause a b a))) (* (+ a b) c))");
  assert_reads("(\\mod -> a * b `mod` c) (a * b `mod` c)",
               "((fn (clause mod (* a (mod b c)))) (mod (* a b) c))");
  assert_reads("do { let {a $ b = a}; a $ b $ c }",
               "(let (= $ (fn $ (clause a b a))) ($ ($ a b) c))");
  assert_reads("data T a = A | B !Int [a] | a :+ a | R {x, y :: Int, z :: !a} deriving (Eq, Show)",
               "(group (data (T a) (variant A) (variant B (sig Int) (sig ([] a))) (variant :+ (sig "
               "a) (sig a)) (variant R (sig x Int) (sig y Int) (sig z a))))");
  assert_reads("newtype N = N Int deriving Eq", "(group (data N (variant N (sig Int))))");
  assert_reads("data Stream", "(group (data Stream))");
  assert_reads("type V a = a -> a", "(group (type (V a) (-> a a)))");
  assert_reads(
      "import Data.List (sort, Maybe(..), (\\\\))\nimport qualified Data.Map.Strict as M hiding "
      "(map)\nimport \"base\" A qualified",
      "(group (import Data.List) (import M:Data.Map.Strict qualified) (import A qualified))");
  assert_reads("instance Tidally where tidal = t", "(group (instance (= tidal t)))");
  assert_reads("default (Pattern String, Integer)", "(group)");
  assert_reads("module A (b) where\nb = 1", "(group (= b 1))");
  assert_reads("deriving instance Show T", "(group)");
}

static void layout_is_read_as_ghci_reads_it(void **state) {
  (void)state;
  assert_reads("d1\n  $ s \"a\"", "($ d1 (s \"a\"))");
  assert_reads("d1 $ stack [\ns \"a\"\n]", "($ d1 (stack (list (s \"a\"))))");
  assert_reads("d1\n$ s \"a\"\n# n 1", "($ d1 (# (s \"a\") (n 1)))");
  assert_reads("d1 $ fast 2 $\ns \"a\"", "($ d1 ($ (fast 2) (s \"a\")))");
  assert_reads("    d1 $ s \"a\"\n  # n 1", "($ d1 (# (s \"a\") (n 1)))");
  assert_reads("a\nb", "(a b)");
  assert_reads("do\nhush\nd1 a", "(%>> hush (d1 a))");
  assert_reads("do\n  a\n   b", "(a b)");
  assert_reads("do\n  d1\n  $ s \"a\"", "($ d1 (s \"a\"))");
  assert_reads("do\n  d1\n $ s \"a\"", "($ d1 (s \"a\"))");
  assert_reads("let\nx = 1\ny = 2", "(group (= x 1) (= y 2))");
  assert_reads("let x = \"a\"\nin d1 x", "(let (= x \"a\") (d1 x))");
  assert_reads("let x = 1 in x", "(let (= x 1) x)");
  assert_reads("(do a) b", "(a b)");
  assert_reads("[do a, do b]", "(list a b)");
  assert_reads("do\n  if a\n  then do\n    b\n  else c\n  d", "(%>> (if a b c) d)");
  assert_reads("do\n  a $ do\n  b\n  c", "($ a (%>> b c))");
  assert_reads("f = do\n  a\n  where a = 1", "(group (= f (case (clause (let (= a 1) a)))))");
  assert_reads("do a\n\tb", "(a b)");
  assert_reads("do\n\ta\n        b", "(%>> a b)");
  assert_reads("let f = case a of\n      1 -> b\n    g = 2",
               "(group (= f (case a (clause 1 b))) (= g 2))");
  assert_reads("let a = let b = 1 in b\n    c = 2", "(group (= a (let (= b 1) b)) (= c 2))");
  assert_reads("let { f | a = do b;\n  | c = d }",
               "(group (= f (case (clause (guards (when a b) (when c d))))))");
  assert_reads("do\n  x\n  y\n  # b", "(# (%>> x y) b)");
  assert_reads("do\n  d1 a\n  >> b", "(>> (d1 a) b)");
}

static void layout_with_one_plain_meaning_is_accepted(void **state) {
  (void)state;
  assert_reads("do\n  d1 $ stack [\n    a\n  , b\n]\n  c", "(%>> ($ d1 (stack (list a b))) c)");
  assert_reads("let x = a\n    # b\n  # c\n    y = 1", "(group (= x (# (# a b) c)) (= y 1))");
  assert_reads("do {\n  let x = 1;\n  a x;\n}", "(let (= x 1) (a x))");
  assert_reads("x = a\n# b", "(group (= x (# a b)))");
  assert_reads("do\n  let x = 1\n  in x", "(let (= x 1) x)");
  assert_reads("f x\n| x = 1\nwhere y = 2",
               "(group (= f (fn f (clause x (let (= y 2) (guards (when x 1)))))))");
  assert_reads("  x = 1\ny = 2", "(group (= x 1) (= y 2))");
  assert_reads("do\n  d1 $ a\n  # b\n  d2\n$ c", "(%>> ($ d1 (# a b)) ($ d2 c))");
}

static void places_cover_what_was_written(void **state) {
  (void)state;
  const node *tree = syntax_read_statement(
      place_of_all(source_of(" f (a `g` -- c\n b) “s” $ [1 ..] ")), &usual_context);
  assert_string_equal(place_text(tree->place), "f (a `g` -- c\n b) “s” $ [1 ..]");
  assert_string_equal(place_text(tree->items[1]->place), "[1 ..]");
  const node *call = tree->items[0], *inner = call->items[0];
  assert_true(tree->is_infix && !call->is_infix && inner->is_infix && inner->is_bracketed);
  assert_string_equal(place_text(inner->place), "(a `g` -- c\n b)");
  assert_string_equal(place_text(inner->left->place), "`g`");
  assert_string_equal(place_text(call->items[1]->place), "“s”");
}

static void the_library_may_qualify_its_names(void **state) {
  (void)state;
  source *text = source_of("infixl 9 Map.!\n(Map.!), Map.at :: a\na $ b = a $ b $ c");
  text->is_library = true;
  assert_string_equal(tree_text(syntax_read_declarations(place_of_all(text), &usual_context)),
                      "(group (fixity Map:! l9) (sig Map:! a) (sig Map:at a) "
                      "(= $ (fn $ (clause a b ($ a ($ b c))))))");
  assert_string_equal(
      tree_text(syntax_read_type(place_of_all(source_of("forall a. Eq a => M.Map a")))),
      "(=> (Eq a) (Map a))");
}

// `middle` is a format, which is given the number of the repeat.
static const char *repeated(const char *start, const char *middle, int count, const char *end) {
  buffer text = {0};
  buffer_add_string(&text, start);
  for (int i = 0; i < count; i++)
    buffer_printf(&text, middle, i);
  buffer_add_string(&text, end);
  return text.bytes;
}

static size_t depth_to_the_right(const char *text) {
  const node *tree = syntax_read_statement(place_of_all(source_of(text)), &usual_context);
  size_t depth = 0;
  for (; tree->is_infix || (tree->left && tree->left->is_implicit); tree = tree->items[1])
    depth++;
  return depth;
}

static size_t item_count(const char *text) {
  return syntax_read_statement(place_of_all(source_of(text)), &usual_context)->count;
}

static void length_is_no_obstacle(void **state) {
  (void)state;
  assert_int_equal(depth_to_the_right(repeated("a", " $ a%d", 100000, "")), 100000);
  assert_int_equal(depth_to_the_right(repeated("a", " # a%d", 100000, "")), 1);
  assert_int_equal(depth_to_the_right(repeated("do\n", " d1 (n %d)\n", 10000, " hush")), 10000);
  assert_int_equal(item_count(repeated("[", "%d, ", 10000, "0]")), 10001);
  assert_int_equal(item_count(repeated("let\n", "f%d x = x\n", 10000, "")), 10000);
}

static void nesting_has_a_limit(void **state) {
  (void)state;
  const char *closers = repeated("1", ")", 1000, "");
  assert_reads(repeated("x = ", "(", 1000, closers), "(group (= x 1))");
  const char *message = "this is nested more than 1000 deep, which is the limit (--nesting-limit)";
  assert_reads(repeated("", "[", 50000, ""), string_format("1:1001: %s", message));
  assert_reads(repeated("", "do ", 50000, "x"), string_format("1:3001: %s", message));
}

// Returns the number of statements.
static size_t assert_script_is_read(const source *script, places blocks) {
  size_t count = 0;
  for (size_t i = 0; i < blocks.count; i++) {
    if (block_is_command(blocks.items[i]))
      continue;
    reading whole = {blocks.items[i]};
    places parts = try_reading(&whole) ? (places){&whole.block, 1} : block_statements(whole.block);
    for (size_t j = 0; j < parts.count; j++, count++)
      if (!try_reading(&(reading){parts.items[j]}))
        fail_msg("%s\n%s", script->text, reading_of(parts.items[j]));
  }
  return count;
}

// A case is a line that starts with ##, its code, and a line that starts with =>.
static size_t assert_cases_are_read(const source *cases) {
  size_t count = 0;
  for (const char *at = strstr(cases->text, "## "); at; at = strstr(at, "\n## ")) {
    const char *code = strchr(at + 1, '\n');
    at = strstr(code, "\n=> ");
    const source *script = source_from_bytes("case", code, (size_t)(at - code), 0);
    if (strncmp(at, "\n=> error", strlen("\n=> error")) != 0)
      count += assert_script_is_read(script, blocks_of_script(place_of_all(script)));
  }
  return count;
}

static void every_case_and_boot_file_is_read(void **state) {
  (void)state;
  int folder_length = (int)(strrchr(__FILE__, '/') - __FILE__);
  glob_t found;
  glob(string_format("%.*s/../cases/{*.cases,boot/*.hs}", folder_length, __FILE__), GLOB_BRACE,
       NULL, &found);
  size_t count = 0;
  for (size_t i = 0; i < found.gl_pathc; i++) {
    const source *file = source_from_file(found.gl_pathv[i], 0);
    count += strstr(file->name, "/boot/")
                 ? assert_script_is_read(file, blocks_of_lines(place_of_all(file)))
                 : assert_cases_are_read(file);
  }
  globfree(&found);
  assert_true(count > 3000);
}

int main(void) {
  heap_start();
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(expressions),
      cmocka_unit_test(literals),
      cmocka_unit_test(patterns),
      cmocka_unit_test(declarations),
      cmocka_unit_test(layout_is_read_as_ghci_reads_it),
      cmocka_unit_test(layout_with_one_plain_meaning_is_accepted),
      cmocka_unit_test(places_cover_what_was_written),
      cmocka_unit_test(the_library_may_qualify_its_names),
      cmocka_unit_test(length_is_no_obstacle),
      cmocka_unit_test(nesting_has_a_limit),
      cmocka_unit_test(every_case_and_boot_file_is_read),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
