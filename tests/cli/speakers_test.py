"""Rendering for many speakers, and to a file for each orbit."""
import math
import tempfile
import unittest
from pathlib import Path

import support
from support import audio
from support.features import needs


@needs("SNDFILE")
class Speakers(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        audio.write_tick(self.folder / "samples" / "tick" / "0.wav")

    def render(self, code, *options):
        return support.tidalc("render", "-e", code, "--samples", self.folder / "samples", "--cycles", 1, *options)

    def assert_levels(self, controls, expected):
        done = self.render(f's "tick" # {controls}', "--channels", len(expected), "-o", self.folder / "ring.wav")
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        for channel, level in zip(audio.Sound(self.folder / "ring.wav").channels, expected, strict=True):
            self.assertAlmostEqual(max(channel), 0.4 * level, 3, controls)

    def test_pan_goes_round_the_ring_at_equal_power(self):
        half = math.sqrt(0.5)
        self.assert_levels("pan 0", [1, 0, 0, 0])
        self.assert_levels("pan 0.5", [0, 0, 1, 0])
        self.assert_levels("pan 0.125", [half, half, 0, 0])
        self.assert_levels("pan 0.875", [half, 0, 0, half])
        self.assert_levels("pan 1", [1, 0, 0])

    def test_channel_picks_a_speaker(self):
        self.assert_levels("channel 3", [0, 0, 0, 1, 0, 0])
        self.assert_levels("channel 7", [0, 1, 0, 0, 0, 0])
        self.assert_levels("channel 1 # pan 0.25", [0, 0, 1, 0])

    def test_stems_sum_to_the_mix(self):
        code = 'stack [s "bd*2" # orbit 0, s "~ cp" # room 0.3 # size 0.6 # orbit 3]'
        done = self.render(code, "-o", self.folder / "mix.wav", "--stems", self.folder / "stems")
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        mix, (one, two) = audio.Sound(self.folder / "mix.wav"), map(audio.Sound, sorted((self.folder / "stems").iterdir()))
        self.assertGreater(min(one.peak, two.peak), 0.1)
        self.assertLess(max(abs(a + b - both) for a, b, both in zip(one.left, two.left, mix.left, strict=True)), 1e-6)

    def test_wrong_counts_are_refused(self):
        for count in ("0", "65", "two"):
            done = self.render('s "bd"', "--channels", count, "-o", self.folder / "ring.wav")
            self.assertEqual(done.returncode, 2)
            self.assertIn("--channels", done.stderr)


support.main()
