"""The Haskell side of the library: its failures, its limits and users' own types.

What it computes is checked against GHCi's answers in tests/cases/prelude.cases.
"""
import unittest

import support


class Failures(unittest.TestCase):
    def test_each_is_located_and_says_what_went_wrong(self):
        for code, words in [
            ("head []", "`head` needs a list with something in it"),
            ("maximum []", "`maximum` needs a list with something in it"),
            ("[1, 2] !! 2", "a list of length 2 has no item 2"),
            ("[1, 2] !! (-1)", "no item -1"),
            ("1 `div` 0", "division by zero"),
            ("1 `mod` 0", "division by zero"),
            ("1 % 0", "division by zero"),
            ("2 ^ (-1)", "cannot be negative"),
            ("fromJust Nothing", "`fromJust` was given Nothing"),
            ('read "x" :: Int', '`read` cannot make a value of the wanted type from "x"'),
            ("chr (-1)", "no Char with the number -1"),
            ("succ True", "no Bool with the number 2"),
            ("floor sine :: Int", "`floor` needs a plain number, but got a whole pattern"),
            ('sin (s "bd")', "`sin` needs a plain number, but got controls"),
            ("sine > 0.5", "whole patterns cannot be compared"),
            ("[1 .. 3] :: [Pattern Int]", "would count whole patterns"),
            ("forkIO (print 1)", "not supported"),
            ("2 ^ 10 ^ 10", "too large"),
            ("shiftL 1 (10 ^ 12)", "too large"),
        ]:
            with self.subTest(code):
                done = support.tidalc("eval", "-e", code)
                self.assertEqual(done.returncode, 1)
                self.assertRegex(done.stderr, r"^<input>:1:\d+: error: ")
                self.assertIn(words, done.stderr)

    def test_endless_lists_meet_the_limit(self):
        for code in ["print [1 ..]", "length (repeat 1)", "repeat 1 == repeat 1", 'putStr (cycle "a")']:
            with self.subTest(code):
                done = support.tidalc("eval", "--time-limit", "0.2", "-e", code)
                self.assertEqual(done.returncode, 1)
                self.assertIn("limit", done.stderr)


class Printing(unittest.TestCase):
    def test_text_cannot_command_the_terminal(self):
        self.assertEqual(support.output_of("eval", "-e", r'putStrLn "a\ESC[2J\tb"'), "a?[2J\tb\n")

    def test_fields_are_shown_by_their_types(self):
        code = (
            "data Hit a = Hit {name :: String, level :: a, extra :: Value} | Roll Int [a]\n\n"
            'print (Just (Hit "" (-1) (VF 2)), Roll (-1) ([] :: String))'
        )
        self.assertEqual(
            support.output_of("eval", "-", stdin=code),
            '(Just (Hit {name = "", level = -1, extra = 2.0f}),Roll (-1) "")\n',
        )

    def test_what_is_shown_can_be_read(self):
        code = (
            "data Hit = Hit {name :: String, level :: Int} | Roll | Roll'\n\n"
            'let hits = [Hit "\\SOH é" (-1), Roll\', Roll] in read (show hits) == hits'
        )
        self.assertEqual(support.output_of("eval", "-", stdin=code), "True\n")

    def test_own_types_can_be_counted_through(self):
        code = "data Drum = Kick | Snare | Hat\n\n([Snare ..], pred Hat, minBound :: Drum, fromEnum Hat)"
        self.assertEqual(support.output_of("eval", "-", stdin=code), "([Snare,Hat],Snare,Kick,2)\n")


class Maps(unittest.TestCase):
    def test_one_built_by_hand_plays_as_controls(self):
        code = 'pure (Map.fromList [("s", VS "bd"), ("gain", VF 1)]) |* gain 0.5 # pan 0'
        values = [event["value"] for event in support.events(code)]
        self.assertEqual(values, [{"s": "bd", "gain": 0.5, "pan": 0}])


if __name__ == "__main__":
    support.main()
