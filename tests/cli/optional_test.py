"""What needs an optional library works in a build that has it, and says what it lacks in any other."""
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

import support
from support import osc
from support.features import HAVE, needs
from support.terminal import Terminal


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
            self.assertEqual(bool(re.search(f"THIS BUILD .*{library}", listing)), not HAVE[library], listing)


class LoadedOnFirstUse(unittest.TestCase):
    FILES = dict(re.findall(r'^#define (\w+)_LIBRARY "(.*)"$', (support.BUILD / "config.h").read_text(), flags=re.M))

    def setUp(self):
        if not self.FILES:
            self.skipTest("this build loads no library on first use")
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        (self.folder / "work").mkdir()
        for file in self.FILES.values():
            (self.folder / file).write_text("a damaged library")

    def without_libraries(self, *arguments):
        return support.tidalc(*arguments, cwd=self.folder / "work", env={**os.environ, "LD_LIBRARY_PATH": str(self.folder)})

    def test_none_is_needed_to_start(self):
        needed = subprocess.check_output(["ldd", support.TIDALC], text=True)
        self.assertEqual([file for file in self.FILES.values() if file in needed], [])
        self.assertEqual(self.without_libraries("query", "--count", "-e", 's "bd*3"').stdout, "3\n")

    def test_a_command_names_the_library_that_it_cannot_load(self):
        for library, command, name in (("SNDFILE", "render", "a.wav"), ("SMF", "render", "a.mid"), ("CAIRO", "draw", "a.svg")):
            if HAVE[library]:
                done = self.without_libraries(command, "-e", 's "bd"', "-o", name)
                self.assertEqual((done.returncode, os.listdir(self.folder / "work")), (1, []))
                self.assertIn(self.FILES[library], done.stderr)
        listing = self.without_libraries("devices")
        self.assertEqual(listing.returncode, 0)
        for library in {"PORTAUDIO", "RTMIDI", "SERIALPORT"} & set(self.FILES):
            self.assertIn(self.FILES[library], listing.stdout)

    @needs("LINK")
    def test_link_is_loaded_from_beside_the_program_and_the_music_plays_without_it(self):
        program = shutil.copy(support.TIDALC, self.folder)
        (self.folder / "link.so").write_text("a damaged library")
        done = subprocess.run([program, "--out", "none", "--control", "off"], input="enableLink\n6 * 7\n",
                              capture_output=True, text=True, timeout=osc.PATIENCE, check=False)
        self.assertIn(f"cannot start Ableton Link: {self.folder.resolve()}/link.so", done.stderr)
        self.assertEqual(done.stdout, "42\n")


def refusal(library, option):
    def test(self):
        terminal = Terminal(support.TIDALC, "--control=off", option, support.ROOT / "samples/hello.tidalc")
        self.addCleanup(terminal.close)
        self.assertEqual(terminal.process.wait(osc.PATIENCE), 1)
        osc.wait_for(lambda: re.search(f"THIS BUILD .*{library}", terminal.screen.upper()), lambda: terminal.screen)
    return test


# Where the library is there, its own tests try the option.
for library, option in {"PORTAUDIO": "--out=audio", "RTMIDI": "--midi-in=x", "LINK": "--link", "NCURSES": "--view"}.items():
    if not HAVE[library]:
        setattr(Optional, f"test_without_{library.lower()}_its_option_is_refused", refusal(library, option))

support.main()
