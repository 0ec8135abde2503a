"""Older forms play as they did, and warnings are given only where they are deserved."""
import unittest

import support

BOOT = "let p = streamReplace tidal\nlet solo = streamSolo tidal\n\n"

# An older form, today's form of it, and a word in the note that `check` gives.
OLDER_FORMS = [
    ('s "bd*4" # lpf (scale 200 1500 sine)', 's "bd*4" # lpf (range 200 1500 sine)', "range"),
    ('s "bd*4" # pan (scale (-1) "<1 2>" $ saw)', 's "bd*4" # pan (range (-1) "<1 2>" saw)', "range"),
    ('s "bd*4" # pan (scale 0 0.5 . slow 2 $ saw)', 's "bd*4" # pan (range 0 0.5 (slow 2 saw))', "range"),
    ('let top = 2 :: Double\n\ns "bd*4" # speed (scale 1 top saw)', 's "bd*4" # speed (range 1 2 saw)', "_range"),
    ('n (scale "minor" "0 2") # pan (scale 0 0.5 saw) # speed (scale 1 2 saw)',
     'n (scale "minor" "0 2") # pan (range 0 0.5 saw) # speed (range 1 2 saw)', "range"),
    ('d1 $ qtrigger 1 $ s "bd sn"', 'd1 $ qtrigger $ s "bd sn"', "leave out"),
    ('d1 $ trigger "a" . fast 2 $ s "bd"', 'd1 $ trigger $ fast 2 $ s "bd"', "leave out"),
    ('d2 $ s "hh"\n\nsolo $ d1 $ s "bd"', 'd1 $ s "bd"', "only"),
    (BOOT + 'd2 $ s "hh"\n\nsolo $ d1 $ s "bd"', 'd1 $ s "bd"', "only"),
    ('cps 2\n\nd1 $ s "bd sn"', 'setcps 2\n\nd1 $ s "bd sn"', "setcps"),
    ('do\n  cps (120/60)\n  d1 $ s "bd sn"', 'setcps 2\n\nd1 $ s "bd sn"', "setcps"),
    ('s (steps [("bd", "x x ")])', 's (sseqs [("bd", "x x ")])', "sseqs"),
    ('let (x, x_p) = pF "x" (Just 0)\n    (y, y_p) = pS "y" Nothing\n\nx 1 # grp [y_p] "a"',
     'pF "x" 1 # pS "y" "a"', "no default"),
    (BOOT + 'p "drums" $ s (p (concat ["bd ", "sn"]))', 'p "drums" $ s "bd sn"', "parseBP_E"),
    ('mapResultTime (+ 0.25) $ s "bd"', 'withResultTime (+ 0.25) $ s "bd"', "withResultTime"),
]

INNOCENT = [
    'd1 $ s "bd" # gain 0.3 |* gain 3 # pan "0,1" # speed "1,2"',
    'let kit = s "bd"\n\nd1 $ n "0 1" # kit',
    'd1 $ "bd" # n "0 1"',
    'd1 $ s "bd"\n\nd1 silence',
    'd1 $ s "midi" # ccn 74 # ccv 64',
    'd1 $ n "0" # s "superpiano" # velocity 0.5',
    'setcps (140/60/4)',
    'let sine1 = 0.5\n\nd1 $ s "bd" # pan sine1',
]


def check(code):
    return support.tidalc("check", "-", stdin=code)


def played(code):
    return support.output_of("query", "--to", "2", "-", stdin=code)


class OlderForms(unittest.TestCase):
    def test_they_play_as_todays_forms(self):
        for older, today, _ in OLDER_FORMS:
            with self.subTest(older):
                self.assertTrue(played(today))
                self.assertEqual(played(older), played(today))

    def test_check_names_todays_form_and_passes(self):
        for older, _, word in OLDER_FORMS:
            with self.subTest(older):
                done = check(older)
                self.assertEqual(done.returncode, 0)
                self.assertRegex(done.stderr, f": note: .*\n.*\n.*\nhint: today, .*{word}")

    def test_cps_as_a_statement_sets_the_tempo(self):
        self.assertEqual(support.output_of("eval", "-", stdin="cps 2\n\ngetcps"),
                         support.output_of("eval", "-", stdin="setcps 2\n\ngetcps"))

    def test_a_name_of_the_users_own_has_no_older_meaning(self):
        self.assertEqual(check('let p = s "a"\n\nd1 $ p "b"').returncode, 1)
        self.assertEqual(check('let f scale = scale + (1 :: Int) + scale 1 2 3').returncode, 1)


class Warnings(unittest.TestCase):
    def test_innocent_code_gets_none(self):
        for code in INNOCENT:
            with self.subTest(code):
                self.assertEqual(check(code).stderr, "")

    def test_a_slot_that_is_set_again_is_named_once(self):
        done = check("\n\n".join(f'd{1 + i % 2} $ s "bd*{i}"' for i in range(8)))
        self.assertEqual((done.returncode, done.stderr.count("is set again")), (0, 2))

    def test_a_similar_name_is_offered_only_if_it_fits(self):
        self.assertIn("did you mean `rev`?", check('d1 $ rew $ s "bd"').stderr)
        self.assertNotIn("did you mean", check('d1 $ s "bd" # gain quod').stderr)


support.main()
