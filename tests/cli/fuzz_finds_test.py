"""Inputs that once crashed or hung tidalc. Some show only under the sanitizers."""
import subprocess
import unittest

import support


class FuzzFindsTest(unittest.TestCase):
    def assert_refused(self, code, words, *options):
        done = support.tidalc("query", *options, "-", stdin=code)
        self.assertEqual(done.returncode, 1, done.stderr)
        self.assertRegex(done.stderr, r"^<input>:\d+:\d+: error: ")
        self.assertIn(words, done.stderr)

    def assert_prints(self, code, text):
        self.assertEqual(support.output_of("eval", "-", stdin=code), text + "\n")

    def test_a_block_whose_first_token_is_refused(self):
        self.assert_refused("class Foo a", "class")
        self.assert_refused("= 1", "=")

    def test_a_chord_as_an_operator(self):
        self.assert_refused("import Sound.Tidal.Chords\n\n(`major` 3)", "does not take two arguments")

    def test_a_chord_of_no_notes(self):
        self.assertEqual([e["value"] for e in support.events("n \"c'maj'0 d\"")], [{"n": 2}])

    def test_steps_joined_from_no_events(self):
        self.assertEqual(support.events('contract "" $ s "a"'), [])

    def test_arithmetic_on_the_names_of_slots(self):
        played = support.events('p (-1) $ s "a"\n\np (2 * 3 + 1) $ s "b"')
        self.assertEqual({e["slot"]: e["value"]["s"] for e in played}, {"-1": "a", "7": "b"})
        self.assert_refused('mute ("drums" + 1)', "is not a number")

    def test_showing_an_event_whose_times_are_not_arcs(self):
        self.assert_prints("Event (Context []) Nothing 1 2",
                           "Event {context = [], whole = Nothing, part = 1, value = 2}")

    def test_a_long_name_is_cut_between_characters(self):
        code = "n \"c'a" + "é" * 60 + '"'
        done = subprocess.run([support.TIDALC, "query", "-e", code], capture_output=True, timeout=120, check=True)
        self.assertIn("there is no chord called", done.stderr.decode("utf-8", errors="strict"))

    def test_an_endless_loop_of_actions_that_ask_patterns(self):
        self.assert_refused('mapM_ (\\_ -> once (s "a")) [1 ..]', "time limit", "--time-limit", "0.2")


if __name__ == "__main__":
    support.main()
