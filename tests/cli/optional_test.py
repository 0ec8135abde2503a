"""What needs an optional library works in a build that has it, and says what it lacks in any other."""
import os
import tempfile
import unittest

import support
from support.features import HAVE


class Optional(unittest.TestCase):
    def test_a_file_is_written_or_the_library_is_named(self):
        for library, command, name in (("SNDFILE", "render", "a.wav"), ("SMF", "render", "a.mid"), ("CAIRO", "draw", "a.svg")):
            with self.subTest(library), tempfile.TemporaryDirectory() as folder:
                done = support.tidalc(command, "-e", 's "bd"', "-o", name, cwd=folder)
                self.assertEqual((done.returncode, os.listdir(folder)), (0, [name]) if HAVE[library] else (1, []))
                self.assertEqual(library in done.stderr.upper(), not HAVE[library], done.stderr)

    def test_the_list_of_devices_names_what_is_lacking(self):
        listing = support.output_of("devices").upper()
        for library in ("PORTAUDIO", "RTMIDI", "SERIALPORT"):
            lines = [line for line in listing.splitlines() if "THIS BUILD" in line and library in line]
            self.assertEqual(len(lines), 0 if HAVE[library] else 1, listing)

    def test_an_option_that_cannot_work_is_refused(self):
        options = {"PORTAUDIO": "--out=audio", "RTMIDI": "--midi-in=x", "LINK": "--link", "NCURSES": "--view"}
        self.assertLessEqual(options.keys(), HAVE.keys())
        for library, option in options.items():
            if not HAVE[library]:
                done = support.tidalc("--control=off", "--cycles=1", option, support.ROOT / "samples/hello.tidalc")
                self.assertEqual(done.returncode, 1, done.stderr)
                self.assertRegex(done.stderr.upper(), f"THIS BUILD .*{library}")


support.main()
