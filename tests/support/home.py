"""Tests that run tidalc for a user with an empty home folder of their own."""
import os
import tempfile
import unittest
from pathlib import Path

import support
from support import audio


class HomeCase(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.home = Path(folder.name).resolve()
        self.packs = self.home / "data/tidalc/packs"
        self.env = {**os.environ, "HOME": str(self.home), "XDG_DATA_HOME": str(self.home / "data"),
                    "XDG_CONFIG_HOME": str(self.home / "config"), "GIT_ALLOW_PROTOCOL": "file"}

    def tidalc(self, *arguments, **more):
        return support.tidalc(*arguments, env=self.env, cwd=self.home, **more)

    def tick(self, path, level=1.0):
        audio.write_tick(self.home / path, level)

    def render(self, code, *options):
        """One cycle of one second, and the messages."""
        done = self.tidalc("render", "-e", code, "-o", "out.wav", "--cycles=1", "--cps=1", *options)
        self.assertEqual(done.returncode, 0, done.stderr)
        return audio.Sound(self.home / "out.wav"), done.stderr

    def levels(self, code, *options):
        """The levels of the ticks that play, in order. Nothing may be said."""
        sound, messages = self.render(code, *options)
        self.assertEqual(messages, "")
        return [round(sound.left[frame] / audio.CENTRED, 1) for frame in sound.ticks()]

    def listed(self, *arguments):
        """What `tidalc sounds` prints: for each name, its count and the rest of its line."""
        done = self.tidalc("sounds", *arguments)
        self.assertEqual(done.returncode, 0, done.stderr)
        return {name: rest for name, *rest in (line.split(None, 2) for line in done.stdout.splitlines())}
