"""What recorded cases cannot tell of mini-notation and its tables: messages, limits, positions."""
import random
import unittest

import support
from support import events, output_of, tidalc


def values(code, *options):
    return [event["value"] for event in events(code, *options)]


class Errors(unittest.TestCase):
    def test_each_points_inside_the_quotes_and_hints(self):
        for code, where, words in [
            ('s "bd [sn"', "1:7", "this `[` is never closed"),
            ('s "[bd <sn]"', "1:8", "this `<` is never closed"),
            ('s "bd sn]"', "1:9", "this `]` closes nothing"),
            ('s "bd(3)"', "1:6", "two or three numbers"),
            ('s "bd*"', "1:6", "`*` needs a number"),
            ('s "bd*sn"', "1:7", "`sn` is not a number"),
            ('s "*2 bd"', "1:4", "`*` needs a step before it"),
            ('s "hh cp ."', "1:10", "`.` needs steps after it"),
            ('s "bd?1"', "1:6", "needs a decimal point"),
            ('s "a | b, c"', "1:9", "both `,` and `|`"),
            ('s "<a | b>"', "1:7", "only inside square brackets"),
            ('n "0 zz"', "1:6", "`zz` is not a note"),
            ('n "c#"', "1:5", "a sharp is written s"),
            ('n "0 .."', "1:6", "the end of the range"),
            ("n \"c'maj'x\"", "1:10", "`x` is not a way to voice"),
            ('cut "1.5"', "1:6", "`1.5` is not a whole number"),
            ('"red blu" :: Pattern ColourD', "1:6", "did you mean `blue`?"),
            ('s "é\\233\\t;"', "1:11", "`;` has no meaning"),
            ('s "a \\\n  \\b ]"', "2:6", "closes nothing"),
            ('s (( {- "x" -} "bd [sn" ))', "1:20", "never closed"),
            ("s “bd [sn”", "1:7", "never closed"),
            ('s (parseBP_E ("a" ++ " ["))', "1:3", 'in "a [", this `[`'),
            ('ur 4 "a b" [("a", s "hh*2"), ("b", s "cp [")] []', "1:42", "never closed"),
        ]:
            with self.subTest(code):
                done = tidalc("query", "-", stdin=code)
                self.assertEqual((done.returncode, done.stdout), (1, ""))
                self.assertIn(f"<input>:{where}: error: ", done.stderr)
                self.assertIn(words, done.stderr)
                self.assertIn("\nhint: ", done.stderr)

    def test_huge_numbers_meet_a_limit(self):
        for code in ['s "x!999999999"', 's "x!600000 y!600000"', 'n "0 .. 1e9"', 's "x(3,1000000000)"',
                     's "x(-999999999999,8)"', "n \"c'maj'99999999\"", 'shuffle 1000000000 "a b"']:
            with self.subTest(code):
                done = tidalc("query", "-", stdin=code)
                self.assertEqual(done.returncode, 1)
                self.assertIn("the limit is 1000000", done.stderr)

    def test_nesting_has_a_limit(self):
        def nested(depth):
            return 's "' + "[" * depth + "x" + "]" * depth + '"'
        self.assertEqual(values(nested(1000)), [{"s": "x"}])
        self.assertIn("limit of 1000 (--nesting-limit)", tidalc("query", "-", stdin=nested(50000)).stderr)
        self.assertEqual(values(nested(5000), "--nesting-limit", 5000), [{"s": "x"}])

    def test_any_text_is_read_or_refused(self):
        chance = random.Random(1)
        pieces = [*"[]<>{}()*/!@_?|,.%'~-^:  ", "..", "c", "e", "t", "maj", "2", "0", "1.5", "é"]
        types = ["String", "Note", "Double", "Int", "Rational", "Bool", "Char", "ColourD"]
        blocks = [f'"{"".join(chance.choices(pieces, k=chance.randint(1, 9)))}" :: Pattern {chance.choice(types)}'
                  for _ in range(4000)]
        done = tidalc("check", "-", stdin="\n\n".join(blocks))
        self.assertEqual(done.returncode, 1)
        self.assertTrue(1000 < done.stderr.count(": error: ") < len(blocks))


class Readings(unittest.TestCase):
    def test_a_chance_left_over_thins_the_whole_sequence(self):
        for written, meant in [("a b c!4?", "[a b c!4]?"), ("a b c ?0.3", "[a b c]?0.3"),
                               ("a [b c]?*2", "[a [b c]?]*2"), ("a!4? b", "a?!4 b")]:
            with self.subTest(written):
                self.assertEqual(events(f's "{written}"', "--to", 8), events(f's "{meant}"', "--to", 8))

    def test_steps(self):
        for written, steps in [("[a b c]", 3), ("a@3", 1), ("a(3,8)", 8), ("<a b>", 2), ("a@3 b*5", 4)]:
            self.assertEqual(output_of("eval", "-e", f'steps (s "{written}")'), f"Just ({steps} % 1)\n")

    def test_positions_count_characters_inside_the_string(self):
        code = 'map (contextPosition . context) (queryArc (s "bd [éé,\\n x]") (Arc 0 1))'
        self.assertEqual(output_of("eval", "-e", code), "[[((1,1),(3,1))],[((5,1),(7,1))],[((2,2),(3,2))]]\n")

    def test_a_control_is_read_at_the_type_of_the_string(self):
        code = 'map value (query ("^x" :: Pattern {}) (State (Arc 0 1) (Map.singleton "x" (VF 2.5))))'
        for name, expected in [("Int", "[2]"), ("Double", "[2.5]"), ("String", "[]")]:
            self.assertEqual(output_of("eval", "-e", code.format(name)), expected + "\n")


class Tables(unittest.TestCase):
    def test_an_unknown_name_warns_once_and_plays_on(self):
        for code, count, meant in [("n \"c'mjaor*4\"", "4", "major"), ('n (scale "dorain" "0 1")', "2", "dorian"),
                                   ('n (getScale [("mine", [0])] "mien" "0 1")', "2", "mine")]:
            done = tidalc("query", "--count", "-e", code)
            self.assertEqual((done.returncode, done.stdout.strip()), (0, count))
            self.assertEqual(done.stderr.count(f"did you mean `{meant}`?"), 1)

    def test_take_keeps_an_endless_list_lazy(self):
        self.assertEqual([v["n"] for v in values('s "a*3" # nTake "k" [5 ..]')], [5, 6, 7])

    def test_controls_that_share_a_name_share_its_list(self):
        played = values('s "a*2" # nTake "k" [1, 2, 3] # speedTake "k" [9]')
        self.assertEqual([(v["n"], v["speed"]) for v in played], [(1, 2), (3, 9)])

    def test_a_missing_bus_is_explained(self):
        self.assertIn("gain is fixed when a sound starts", tidalc("check", "-e", 's "a" # gainbus 1 1').stderr)

    def test_many_sounds_keep_their_own_numbers(self):
        words = " ".join(f"s{i}:{i}" for i in range(100))
        self.assertEqual(values(f's "{words}"', "--to", 2), [{"s": f"s{i}", "n": i} for i in range(100)] * 2)


support.main()
