"""MIDI through the real RtMidi and ALSA libraries, over a simulation of the kernel's sequencer.

real_alsa.py has such tests on the real kernel.
"""
import os
import subprocess
import sys
import tempfile
import unittest
from itertools import dropwhile, takewhile
from pathlib import Path

import support
from support.features import needs
from support.osc import wait_for
from support.playing import PlayingTest

QUIET = ("--out=none", "--control=off", "--latency=0.2")
SYSEX = 'midicmd "sysex" # array (pure (take 6000 (cycle [0..99])))'
REAL_TIME = ("pulse", "continue", "other")
WHOLE = b"\xf0" + bytes(range(100)) * 60 + b"\xf7"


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

    def sysex(self):
        """The pieces up to the first message that would end a sysex."""
        events = dropwhile(lambda event: not event.startswith("sysex"), self.events())
        pieces = takewhile(lambda event: event.startswith("sysex"), (event for event in events if event not in REAL_TIME))
        return bytes.fromhex("".join(piece.split()[1] for piece in pieces))

    def play(self, code, *options):
        done = support.tidalc(*QUIET, "--midi=synth=Synth", "--cps=1", *options, "-e", code, env=self.env)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stderr

    def test_a_long_sysex_arrives_whole_and_only_the_clock_does_not_wait_for_it(self):
        code = f'd1 $ stack [slow 9 $ {SYSEX}, n "~ 0 0 0"] # s "synth"'
        self.assertEqual(self.play(code, "--cycles=3", "--midi-clock-out=MIDI 1"), "")
        self.assertEqual(self.sysex(), WHOLE)
        events = self.events()
        self.assertEqual([event for event in events if event.startswith(("on", "off"))], ["on 60", "off 60"] * 9)
        self.assertEqual(events[0], "position 0")
        self.assertIn("pulse", events[4:8])

    def test_a_jump_during_a_sysex_keeps_its_order_under_another_name_of_the_port(self):
        player = self.player(*QUIET, "--midi=synth=Synth", "--midi-clock-out=MIDI 1", env=self.env)
        player.type(f'once $ {SYSEX} # s "synth"')
        wait_for(self.sysex, self.events)
        player.type("setCycle 8")
        wait_for(lambda: "continue" in self.events(), self.events)
        player.finish()
        self.assertEqual(self.sysex(), WHOLE)
        events = self.events()
        self.assertRegex(events[events.index("continue") - 1], "position 1..")

    def test_the_exit_waits_for_a_message_that_is_nearly_due(self):
        self.play('once $ ccn 7 # ccv 1 # s "synth"')
        self.assertEqual(self.events(), ["controller 7"])

    def test_the_exit_waits_for_a_long_sysex_also_on_the_virtual_port(self):
        player = self.player(*QUIET, env=self.env)
        player.type('once $ ccn 7 # ccv 1 # s "midi"')
        wait_for(self.events, "the port")
        player.type(f'once $ {SYSEX} # s "midi"')
        player.finish()
        self.assertEqual(self.sysex(), WHOLE)

    def test_what_a_cable_carries_gets_no_warning(self):
        self.assertEqual(self.play('d1 $ n "0*400" # s "synth"', "--cycles=1"), "")
        self.assertEqual(self.events(), ["on 60", "off 60"] * 400)

    def test_more_gets_a_warning_and_then_hush_and_the_exit_send_all_notes_off(self):
        player = self.player(*QUIET, "--midi=synth=Synth", "--cps=1", env=self.env)
        for stop in (lambda: player.type("hush"), player.finish):
            self.log.write_text("")
            player.type('d1 $ n "0*2000" # s "synth"')
            wait_for(lambda: "lost" in self.events(), "a full buffer")
            stop()
            wait_for(lambda: self.events()[-16:] == ["controller 123"] * 16, lambda: self.events()[-20:])
        self.assertIn("more than a MIDI cable carries", player.errors)

    def test_a_device_that_returns_at_once_or_under_another_number_is_connected(self):
        player = self.player(*QUIET, "--midi=synth=Synth:MIDI 1 20:0", env=self.env)
        player.type('d1 $ n "0*16" # s "synth"')
        for number in (20, 24, None):
            before = self.events().count("on 60")
            wait_for(lambda: self.events().count("on 60") > before + 2, self.events)
            if number:
                self.plug_in(number)


support.main()
