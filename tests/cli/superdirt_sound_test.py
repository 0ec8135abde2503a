"""What tidalc renders is held to recordings of SuperDirt, one test for each snippet.

tests/sounds/superdirt.npz holds several takes of each snippet's first 3 s at 48 kHz. A take is a grid
for each channel: Hann frames of 2048 every 1024 samples, summed in third-octave bands. The distance
between two is the mean absolute difference in dB over the cells that are within 50 dB of the loudest.
A snippet matches if its distance is at most 1 dB more than that between SuperDirt's own takes, and its
level is within 1 dB plus half of their spread. SuperDirt's piano is sampled, so it may be 4 dB further
off, and 0.5 dB more in level. make_samples.py there writes the samples that the snippets play.
"""
import os
import sys
import tempfile
import unittest
import wave
from itertools import combinations

import support
from support.features import needs

try:
    import numpy as np
except ImportError:
    if sys.executable == "/usr/bin/python3":
        raise
    os.execv("/usr/bin/python3", ["/usr/bin/python3", "-B", *sys.argv])  # Debian installs NumPy only for its own

SOUNDS = support.ROOT / "tests/sounds"
RATE, SIZE, HOP, FRAMES = 48000, 2048, 1024, 3 * 48000
EDGES = np.unique(np.round(1000 * 2 ** ((np.arange(-13, 14) - 0.5) / 3) * SIZE / RATE).astype(int))
LOWEST, STEPS_PER_DB = -70, 1.9  # how a grid is packed into bytes
RECORDED = np.load(SOUNDS / "superdirt.npz")

# docs/sound.md gives the reasons. They are held to the distance and level that they have now.
DIFFERENT = {"play_timescale_half": (1.6, 1), "fx_imag_1": (1, 1.5), "fx_imag_2": (1.6, 1),
             "syn_superstatic_2": (9.5, 17), "syn_supergrind_3": (1.9, 1)}


def render(code):
    with tempfile.NamedTemporaryFile(suffix=".wav") as out:
        support.output_of("render", "-e", code, "--samples", SOUNDS / "samples", "--cycles", 1, "-o", out.name)
        with wave.open(out.name) as file:
            raw = np.frombuffer(file.readframes(FRAMES), np.uint8).reshape(-1, 3)
    sound = np.pad(raw, ((0, 0), (1, 0))).view("<i4").reshape(-1, 2) / 2**31
    return np.pad(sound, ((0, FRAMES - len(sound)), (0, 0)))


def grid(sound):
    frames = np.lib.stride_tricks.sliding_window_view(np.pad(sound, ((HOP, HOP), (0, 0))), SIZE, axis=0)[::HOP]
    power = np.abs(np.fft.rfft(frames * np.hanning(SIZE))) ** 2
    decibels = 10 * np.log10(np.add.reduceat(power, EDGES, axis=-1)[..., :-1] + 1e-12)
    decibels = np.where(decibels < decibels.max() - 60, LOWEST, decibels)
    return np.clip(np.round((decibels - LOWEST) * STEPS_PER_DB), 0, 255)


def distance(packed_a, packed_b):
    a, b = packed_a / STEPS_PER_DB + LOWEST, packed_b / STEPS_PER_DB + LOWEST
    floor = max(a.max(), b.max(), -20) - 50
    heard = (a > floor) | (b > floor)
    return np.abs(np.maximum(a, floor) - np.maximum(b, floor))[heard].mean() if heard.any() else 0


def comparison(name, code):
    def test(self):
        takes, levels, is_piano = RECORDED[name], RECORDED[name + " levels"], "superpiano" in code
        among_takes = np.mean([distance(a, b) for a, b in combinations(takes, 2)] or [0])
        allowed = DIFFERENT.get(name, (1 + 4 * is_piano + among_takes, 1 + 0.5 * is_piano + np.ptp(levels) / 2))
        sound = render(code)
        ours = grid(sound)
        self.assertLessEqual(np.mean([distance(take, ours) for take in takes]), allowed[0], code)
        self.assertLessEqual(abs(10 * np.log10((sound**2).sum() + 1e-6) - levels.mean()), allowed[1], code)
    return test


@needs("SNDFILE", "KISSFFT")
class Snippets(unittest.TestCase):
    pass


for line in (SOUNDS / "snippets.tsv").read_text().splitlines():
    setattr(Snippets, "test_" + line.split("\t")[0], comparison(*line.split("\t")))

support.main()
