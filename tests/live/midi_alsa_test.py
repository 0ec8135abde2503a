"""MIDI through the real RtMidi and ALSA libraries, over a simulation of the kernel's sequencer."""
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import support
from support.features import needs
from support.osc import wait_for
from support.playing import PlayingTest

QUIET = ("--out=none", "--control=off")


@needs("RTMIDI")
@unittest.skipUnless(sys.platform == "linux", "ALSA is only on Linux")
class Alsa(PlayingTest):
    @classmethod
    def setUpClass(cls):
        cls.library = Path(cls.enterClassContext(tempfile.TemporaryDirectory()), "fake.so")
        subprocess.run(["cc", "-shared", "-fPIC", "-o", cls.library, support.ROOT / "tests/support/fake_sequencer.c"], check=True)

    def setUp(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.device, self.log = folder / "device", folder / "log"
        self.log.touch()
        self.plug_in(20)
        self.env = {**os.environ, "LD_PRELOAD": str(self.library), "FAKE_DEVICE": str(self.device),
                    "FAKE_LOG": str(self.log), "ASAN_OPTIONS": "verify_asan_link_order=0"}

    def plug_in(self, number):
        new = self.device.with_name("new")
        new.write_text(str(number))
        new.replace(self.device)

    def events(self):
        return self.log.read_text().splitlines()

    def play(self, code, cycles):
        done = support.tidalc(*QUIET, "--midi=synth=Synth", "--cps=1", f"--cycles={cycles}", "-e", code, env=self.env)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stderr

    def test_a_long_sysex_arrives_whole_and_notes_wait_for_it(self):
        sysex = 'slow 9 $ midicmd "sysex" # array (pure (take 6000 (cycle [0..99])))'
        self.assertEqual(self.play(f'd1 $ stack [{sysex}, n "~ 0 0 0"] # s "synth"', 3), "")
        events = self.events()
        pieces = [event.split()[1] for event in events if event.startswith("sysex")]
        self.assertEqual(bytes.fromhex("".join(pieces)), b"\xf0" + bytes(range(100)) * 60 + b"\xf7")
        self.assertEqual(sorted(events[len(pieces):]), ["on"] * 9 + ["other"] * 9)

    def test_more_than_a_cable_carries_gets_a_warning(self):
        self.assertIn("more than a MIDI cable carries", self.play('d1 $ n "0*1500" # s "synth"', 1))
        self.assertEqual(self.play('d1 $ n "0*400" # s "synth"', 1), "")

    def test_a_device_that_returns_at_once_or_under_another_number_is_connected(self):
        player = self.player(*QUIET, "--midi=synth=Synth:MIDI 1 20:0", env=self.env)
        player.type('d1 $ n "0*16" # s "synth"')
        for number in (20, 24, None):
            before = self.events().count("on")
            wait_for(lambda: self.events().count("on") > before + 2, self.events)
            if number:
                self.plug_in(number)


support.main()
