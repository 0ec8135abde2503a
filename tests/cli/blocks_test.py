"""Where a script's blocks end, when that depends on whether they are valid."""
import unittest

import support
from support import events, tidalc


class BlankLinesInBrackets(unittest.TestCase):
    def test_they_end_nothing_whatever_follows(self):
        for code, sounds in [('(do\nd1 $ s "a"\n\nd2 $ s "b")', ["a", "b"]),
                             ('d1 $ (jux\n\nrev $ s "a")', ["a", "a"]),
                             ('d2 $ s "b"\nd1 $ stack [every 2\n\nrev $ s "a"]', ["a", "b"])]:
            with self.subTest(code):
                self.assertEqual(sorted(event["value"]["s"] for event in events(code)), sounds)

    def test_two_stray_brackets_cost_only_their_own_blocks(self):
        code = 'd1 $ (s "a"\n\nd2 $ s "b"\n\nd3 $ s "c")'
        done = tidalc("query", "--count", "--keep-going", "-", stdin=code)
        self.assertEqual(done.stdout, "1\n")
        self.assertIn("<input>:1:6: error: this `(` is never closed", done.stderr)
        self.assertIn("<input>:5:11: error: this `)` has no opening bracket", done.stderr)

    def test_eval_stops_at_the_first_of_them(self):
        done = tidalc("eval", "-", stdin="print $ (1\n\nprint $ 2\n\nprint $ 3)")
        self.assertEqual((done.returncode, done.stdout), (1, ""))


support.main()
