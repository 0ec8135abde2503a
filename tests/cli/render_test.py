"""`tidalc render`, from script to file. The engine's laws are measured in tests/unit."""
import json
import os
import pty
import re
import resource
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

import support
from support import audio
from support.features import needs


@needs("SNDFILE")
class Render(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.environment = {**os.environ, "HOME": folder.name, "XDG_DATA_HOME": ""}
        self.script = self.folder / "piece" / "song.tidalc"
        self.out = self.folder / "out" / "song.wav"
        self.out.parent.mkdir()
        audio.write_tick(self.script.parent / "samples" / "tick" / "0.wav")

    def command(self, code, *options):
        self.script.write_text(code)
        return ["render", self.script, "-o", self.out, *options]

    def run_render(self, code, *options, **more):
        return support.tidalc(*self.command(code, *options), env=self.environment, **more)

    def render(self, code, *options):
        done = self.run_render(code, *options)
        self.assertEqual((done.returncode, done.stdout, done.stderr), (0, "", ""))
        return audio.Sound(self.out)

    def assert_fails(self, done, status, words):
        self.assertEqual(done.returncode, status, done.stderr)
        self.assertIn(words, done.stderr)
        self.assertEqual(list(self.out.parent.iterdir()), [])

    def test_it_starts_at_zero_and_lasts_its_cycles(self):
        sound = self.render('setcps 2\n\nd1 $ s "tick*3"', "--cycles", "2")
        self.assertEqual((sound.rate, sound.seconds), (48000, 1))
        self.assertEqual(sound.ticks(), [8000 * beat for beat in range(6)])
        self.assertAlmostEqual(sound.peak, audio.CENTRED, 4)

    def test_a_bare_pattern_plays_eight_cycles(self):
        self.assertEqual(self.render('s "tick"', "--cps", "8").ticks(), [6000 * cycle for cycle in range(8)])

    def test_it_follows_the_tempo(self):
        sound = self.render('d1 $ s "tick*2" # cps "<4 2>"', "--cycles", "3")
        self.assertEqual(sound.ticks(), [0, 6000, 12000, 24000, 36000, 42000])
        self.assertEqual(sound.seconds, 1)

    def test_nudges_go_both_ways(self):
        sound = self.render('d1 $ s "tick*4" # nudge "0 0.01 -0.1 0.5"', "--cycles", "1", "--cps", "1")
        self.assertEqual(sound.ticks(), [0, 12480, 19200, 60000])

    def test_notes_nudged_far_ahead_keep_no_others_out(self):
        done = self.run_render('d1 $ s "tick*4"\n\nd2 $ s "sine*3000" # nudge 100', "--cycles", "4", "--cps", "1")
        self.assertIn("leaving notes out", done.stderr)
        self.assertEqual(audio.Sound(self.out).ticks(), [12000 * beat for beat in range(16)])

    def test_the_tail_rings_out(self):
        code = 'd1 $ s "tick" # delay 1 # delaytime 0.25 # delayfeedback 0.25'
        sound = self.render(code, "--cycles", "1", "--cps", "8")
        self.assertEqual(sound.ticks(), [0, 12000, 24000, 36000])
        self.assertLess(abs(sound.left[-1]), 0.0001)

    def test_a_bus_moves_a_sounding_note(self):
        sound = self.render('d1 $ s "sine" # panbus 1 "0 1"', "--cycles", "1", "--cps", "2")
        self.assertEqual((max(sound.right[:11000]), max(sound.left[16000:])), (0, 0))
        self.assertGreater(min(max(sound.left[:11000]), max(sound.right[16000:])), 0.2)

    def test_later_directories_win(self):
        def level(name, *options):
            return round(self.render(f's "{name}"', "--cycles", "1/8", *options).peak / audio.CENTRED, 2)

        dirt = self.folder / ".local/share/SuperCollider/downloaded-quarks/Dirt-Samples"
        for path, height in [(dirt / "bd", 0.1), (dirt / "tick", 0.2), (self.folder / "a/tick", 0.3), (self.folder / "b/tick", 0.4)]:
            audio.write_tick(path / "0.wav", height)
        self.assertEqual([level("bd"), level("tick")], [0.1, 1])
        self.assertEqual(level("tick", "--samples", self.folder / "a", "--samples", self.folder / "b"), 0.4)

    def test_the_bytes_are_the_same_every_time(self):
        code = 'd1 $ s "bd white*2? supersaw cr" # pan rand # room 0.3'
        for ending, magic in [(".wav", b"RIFF"), (".FLAC", b"fLaC"), (".mid", b"MThd")]:
            self.out = self.out.with_suffix(ending)
            results = []
            for _ in range(2):
                self.assertEqual(self.run_render(code + " # n 1", "--cycles", "1").returncode, 0)
                results.append(self.out.read_bytes())
            self.assertEqual(results[0][:4], magic)
            self.assertTrue(results[0] == results[1], ending)

    def test_flac_holds_the_same_sound(self):
        direct = self.render('s "sn" # pan 0', "--cycles", "1/4")
        self.out = self.script.parent / "samples" / "again" / "0.flac"
        self.out.parent.mkdir()
        self.assertEqual(self.run_render('s "sn" # pan 0', "--cycles", "1/4").returncode, 0)
        self.out = self.folder / "again.wav"
        again = self.render('s "again" # pan 0 # amp 1', "--cycles", "1/4")
        self.assertLess(max(abs(a - b) for a, b in zip(direct.left, again.left)), 1e-6)

    def test_silence_and_unknown_sounds_are_pointed_out(self):
        self.assertIn("nothing was played", self.run_render("x = 1").stderr)
        done = self.run_render('s "tikc*4"')
        self.assertEqual((done.returncode, done.stderr.count('did you mean "tick"')), (0, 1))

    def test_a_control_that_does_nothing_is_pointed_out_once(self):
        done = self.run_render('d1 $ s "bd*4" # sagogo 1 # modwheelbus 1 0.5 # nudge 0.1 # vowel "a" # unit "c" # distort 1')
        self.assertEqual((done.returncode, sorted(re.findall(r"`(.*)` does nothing", done.stderr))), (0, ["modwheel", "sagogo"]))

    def test_wrong_calls(self):
        self.assert_fails(support.tidalc("render", "-e", 's "bd"'), 2, "-o song.wav")
        self.assert_fails(self.run_render('s "bd"', "-o", self.out.with_suffix(".mp3")), 2, ".flac")
        self.assert_fails(self.run_render('s "bd"', "--cycles", "0"), 2, "--cycles")

    def test_a_failure_leaves_no_file(self):
        self.assert_fails(self.run_render('d1 $ s "bd" # oops'), 1, "oops")
        self.assert_fails(self.run_render('d1 $ s "bd" # n (fmap (\\x -> [1] !! x) "<0 0 5>")'), 1, "error")
        self.assert_fails(self.run_render('s "bd"', "--cycles", "1e9"), 1, "4 hours")
        self.assert_fails(self.run_render('s "bd"', "--samples", self.folder / "absent"), 1, "absent")
        self.assert_fails(self.run_render('s "bd"', "-o", self.out.parent / "absent" / "a.wav"), 1, "cannot write")

    def test_a_full_disk_leaves_no_file(self):
        def limit_files():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (50000, 50000))

        self.assert_fails(self.run_render('s "bd"', preexec_fn=limit_files), 1, "cannot write")

    def test_a_read_only_file_is_kept(self):
        self.out.write_text("old")
        self.out.chmod(0o444)
        # Root may write to anything, until it gives up that right.
        humbled = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
        done = subprocess.run([*humbled, support.TIDALC, *self.command('s "bd"')], capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 1)
        self.assertIn("Permission denied", done.stderr)
        self.assertEqual([path.read_text() for path in self.out.parent.iterdir()], ["old"])

    def test_progress_shows_and_an_interruption_keeps_the_old_file(self):
        for ending in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
            with self.subTest(ending.name):
                self.interrupt_with(ending)

    def interrupt_with(self, ending):
        self.out.write_text("old")
        terminal, other_end = pty.openpty()
        self.addCleanup(os.close, terminal)
        command = [support.TIDALC, *self.command('s "supersaw*64" # legato 64', "--cycles", "2000")]
        with subprocess.Popen(command, stderr=other_end, env={**self.environment, "TERM": "xterm", "NO_COLOR": ""},
                              preexec_fn=lambda: signal.signal(ending, signal.SIG_DFL)) as process:
            os.close(other_end)
            shown, limit = b"", time.monotonic() + 60
            while b"%" not in shown and time.monotonic() < limit:
                shown += os.read(terminal, 100)
            process.send_signal(ending)
        self.assertRegex(shown, rb"rendering: \d+%")
        self.assertEqual([path.read_text() for path in self.out.parent.iterdir()], ["old"])

    def test_every_sound_in_the_manual_exists(self):
        manual = (support.ROOT / "docs" / "sound.md").read_text()
        tables = manual[manual.index("## Built-in sounds"):manual.index("## Samples")]
        rows = [line.split("|") for line in tables.splitlines() if line.startswith("| `")]
        names = [name for row in rows for name in re.findall(r"`(\w+)`", row[1] + (row[-2] if len(row) == 6 else ""))]  # the fourth column has other names
        self.assertGreater(len(names), 100)
        # An unknown name would warn.
        sound = self.render(f's (listToPat {json.dumps(names)}) # legato 1', "--cycles", "1")
        self.assertGreater(sound.peak, 0.1)

    def test_every_sample_piece_sounds_and_stays_clear_of_the_limiter(self):
        pieces = sorted((support.ROOT / "samples").glob("*.tidalc"))
        self.assertGreaterEqual(len(pieces), 12)
        for piece in pieces:
            with self.subTest(piece.name):
                sound = self.render(piece.read_text(), "--cycles", "1/2")
                self.assertTrue(0.05 < sound.peak < 0.99, sound.peak)


support.main()
