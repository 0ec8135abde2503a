"""The transformations' limits and short cuts, which recorded cases cannot show."""
import json
import unittest

import support

BASE = '(0.125 ~> s "a [b, c/2] d*3" # n "0 1")'


class Transformations(unittest.TestCase):
    def test_onsets_alone_are_those_among_all_events(self):
        for change in (
            "within (1/3, 0.9) (fast 2)", "chunk 3 (hurry 2)", "chunk' 3 (# speed 2)", "iter 3",
            "chop 3", "ply 3", "press", "striate 3", 'bite 3 "2 0"', 'arp "disconverge"', "rolled",
            "rot 1", "loopFirst", "stut 3 0.5 0.1", 'fix rev (n "1")', 'sew "t f t" (s "x*2")',
            '(\\p -> _washIn rev 1 0.3 [s "x*3", p])',
        ):
            for outer in ("id", "rev"):
                with self.subTest(change=change, outer=outer):
                    code = f"{change} {BASE}"
                    plain = self.onsets(f"{outer} $ pattern $ query $ {code}")
                    self.assertTrue(plain, code)
                    self.assertEqual(self.onsets(f"{outer} $ {code}"), plain)

    def onsets(self, code):
        found = support.events(code, "--to", 3)
        return sorted(json.dumps([e["whole"], e["value"]], sort_keys=True) for e in found)

    def test_a_signal_switches_sew_on_the_grid(self):
        # The saw passes 0.33 after the slice in which the second step begins has started.
        found = support.events('sew (fmap (> 0.33) saw) (s "a*3") (s "b*3")')
        self.assertEqual([e["value"]["s"] for e in found], ["b", "b", "a"])

    def test_nesting_does_not_double_the_work(self):
        for change in (
            "fix (# cut 1) (n 1)", "within (0.1, 0.6) (# cut 1)", 'while "t f t" (# cut 1)',
        ):
            with self.subTest(change):
                self.assertEqual(len(support.events(f"{change} $ " * 60 + 'n "0 1 2 3"')), 4)

    def test_only_the_part_asked_for_is_worked_out(self):
        for change in ("chop", "striate", "ply"):
            with self.subTest(change):
                code, span = f'{change} 1000000000000 $ s "a"', "3/1000000000000"
                found = support.events(code, "--to", span, "--step", span)
                self.assertEqual(len(found), 3)

    def test_a_part_far_outside_its_whole_has_no_pieces(self):
        for change in ('arp "up"', "chop 3"):
            with self.subTest(change):
                code = f'{change} $ withPart (fmap (+ 2^62)) $ n "[0,4,7]"'
                self.assertEqual(support.events(code), [])

    def test_huge_counts_meet_a_limit(self):
        for change in (
            "chop 100000000", "striate 1000000000", "stut 100000000000000000000 0.5 0.1",
            "echo 1000000000 0.1 0.5", "spin 1000000000", "plyWith 1e9 id",
        ):
            with self.subTest(change):
                done = support.tidalc("query", "--count", "--time-limit", 1, "--memory-limit", 32,
                                      "-e", f'{change} $ s "a b"')
                self.assertEqual(done.returncode, 1)
                self.assertIn("limit", done.stderr)

    def test_an_unknown_arpeggio_goes_up_and_warns_once(self):
        done = support.tidalc("query", "--json", "--to", 2, "-e", 'arp "updwn" $ n "[0,4,7]"')
        notes = [json.loads(line)["value"]["n"] for line in done.stdout.splitlines()]
        self.assertEqual(notes, [0, 4, 7] * 2)
        self.assertEqual(done.stderr.count('did you mean "updown"'), 1)

    def test_a_removed_name_gives_todays_form(self):
        done = support.tidalc("check", "-e", 'prot 1 $ s "a b"')
        self.assertEqual(done.returncode, 1)
        self.assertIn("use rot", done.stderr)


support.main()
