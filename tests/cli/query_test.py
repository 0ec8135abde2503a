"""`tidalc query`: its formats and options, and what it reports of a script."""
import unittest

import support
from support import ROOT, events, output_of, tidalc


def values(code, *options):
    return [e["value"] for e in events(code, *options)]


def parts(code, *options):
    return [(e["whole"], e["part"], e["value"]) for e in events(code, *options)]


class Formats(unittest.TestCase):
    def test_json_is_as_documented(self):
        self.assertEqual(output_of("query", "--json", "--to", "0.5", "-e", 'd1 $ s "bd:3 sn"'),
                         '{"slot":"1","whole":["0","1/2"],"part":["0","1/2"],"value":{"n":3,"orbit":0,"s":"bd"}}\n')

    def test_the_plain_form_has_a_line_for_each_onset(self):
        lines = output_of("query", "-e", 'p "x" $ s "a b"').splitlines()
        self.assertEqual([line.split() for line in lines], [["0..1/2", "x", '{"s":"a"}'], ["1/2..1", "x", '{"s":"b"}']])

    def test_count(self):
        self.assertEqual(output_of("query", "--count", "--to", 10, "-e", 'd1 $ s "a(3,8)"'), "30\n")

    def test_values_of_every_kind(self):
        for code, expected in (
            ('pure (1/0 :: Double)', None), ('pure (1%4)', 0.25), ('pure (2^70 :: Integer)', 2**70), ("pure 'é'", "é"),
            ('pure (True, [1 :: Int], "" :: String, [] :: [Int])', [True, [1], "", []]), ("pure (0.1 + 0.2 :: Double)", 0.1 + 0.2),
            ('"orange" :: Pattern ColourD', "#ffa500"), ('pure (Just (1 :: Int))', "Just 1"),
            (r's (pure "\"\\\n\ESC\155")', {"s": '"\\\n\x1b\x9b'}), ('vowel (pure "") # array (pure [1, 2])', {"vowel": "", "array": [1, 2]}),
        ):
            self.assertEqual(values("fast 1 $ " + code), [expected], code)

    def test_no_control_character_is_printed(self):
        for form in ([], ["--json"]):
            printed = output_of("query", *form, "-e", r'p "\ESC" $ s (pure "\ESC\155")')
            self.assertFalse({"\x1b", "\x9b"} & set(printed))


class Parts(unittest.TestCase):
    def test_parts_are_rejoined_across_the_grid_but_not_across_values(self):
        self.assertEqual(parts('slow 3 $ s "a"', "--to", 2), [(["0", "3"], ["0", "2"], {"s": "a"})])
        self.assertEqual([part for _, part, _ in parts('s "[a, a]" # nCount "k"')], [["0", "1"]] * 2)
        split = [(["0", "1"], ["0", "1/2"], {"s": "a", "n": 1}), (["0", "1"], ["1/2", "1"], {"s": "a", "n": 2})]
        self.assertEqual(parts('s "a" # n "1 2"'), split[:1])
        self.assertEqual(parts('s "a" # n "1 2"', "--fragments"), split)

    def test_fragments_and_signals(self):
        self.assertEqual(parts('s "a" # nCount "k"', "--from", "1/3", "--fragments"), [(["0", "1"], ["1/3", "1"], {"s": "a"})])
        self.assertEqual(parts("saw :: Pattern Double", "--fragments", "--step", "1/2"),
                         [(None, ["0", "1/2"], 0), (None, ["1/2", "1"], 0.5)])

    def test_the_grid_stays_where_it_is_whatever_the_range(self):
        code = 'd1 $ degradeBy saw $ s "a*100"'
        self.assertEqual(parts(code, "--from", "-0.31", "--to", "0.77") + parts(code, "--from", "0.77"),
                         parts(code, "--from", "-0.31"))

    def test_far_times_keep_their_order(self):
        far = 10**30
        self.assertEqual(values('s "[~ b, a ~ c]"', "--from", far, "--to", far + 1, "--step", 1), [{"s": "a"}, {"s": "b"}, {"s": "c"}])


class Scripts(unittest.TestCase):
    def test_slots_as_muted_and_soloed_and_the_last_bare_pattern(self):
        code = 'd2 $ s "~ b"\nd10 $ s "~ c"\nd1 $ s "a"\nd3 $ s "x"\nmute 3\nsetcps 2\n\ns "y"\n\n"~ ~ 5" :: Pattern Int'
        self.assertEqual([(e["slot"], e["whole"][0]) for e in events(code)], [("1", "0"), ("10", "1/2"), ("2", "1/2"), (None, "2/3")])

    def test_all_keeps_the_slots_names(self):
        self.assertEqual([(e["slot"], e["value"]) for e in events('p "x" $ s "a"\n\nall (overlay (s "~ b"))')],
                         [("x", {"s": "a"}), (None, {"s": "b"})])

    def test_counters_begin_at_from_and_state_is_as_the_script_sets_it(self):
        self.assertEqual([v["n"] for v in values('s "a*2" # nCount "k"', "--from", 5, "--to", 6)], [0, 1])
        self.assertEqual(values('setF "x" 3\n\nsetcps 2\n\nstruct "t" $ cF 0 "x" + cF 0 "_cps"'), [5])

    def test_boot_files(self):
        for boot in sorted((ROOT / "tests/cases/boot").glob("*.hs")):
            self.assertEqual(values('d1 $ s "a"', "--boot", boot), [{"s": "a", "orbit": 0}], boot.name)

    def test_a_failing_slot_is_reported_and_the_rest_go_on(self):
        done = tidalc("query", "--count", "--to", 4, "-e", 'd1 $ s "a"\n\nd2 $ cat [s "b", undefined |+ n "1 2"]')
        self.assertEqual((done.returncode, done.stderr.count("error:")), (1, 1))
        done = tidalc("query", "--count", "--to", 4, "-e", 'd1 $ s "a"\n\nd2 $ (1 / "<1 0>") <~ s "b"')
        self.assertEqual((done.returncode, done.stdout), (1, "5\n"))
        self.assertIn("<input>:3:", done.stderr)

    def test_the_onset_limit(self):
        self.assertEqual(output_of("query", "--count", "--to", 3, "--onset-limit", 100, "-e", 's "a*100"'), "300\n")
        for flood in (["--onset-limit", 100, "-e", 's "a*101"'], ["-e", 'fast 1e9 $ s "a"']):
            done = tidalc("query", "--count", *flood)
            self.assertEqual(done.returncode, 1)
            self.assertIn("--onset-limit", done.stderr)

    def test_wrong_calls(self):
        for wrong in (["--step", 0], ["--from", 2, "--to", 1], ["--json", "--count"], ["--to", "x"]):
            self.assertEqual(tidalc("query", *wrong, "-e", 's "a"').returncode, 2, wrong)


if __name__ == "__main__":
    support.main()
