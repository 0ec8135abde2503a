"""The built-in engine, playing into a JACK server with no sound card."""
import contextlib
import os
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

import support
from support import audio, jack, namespace
from support.features import needs

QUIET = ["--control", "off"]


def child_of(process):
    def parent(status):
        with contextlib.suppress(OSError):
            return int(status.read_text().rpartition(")")[2].split()[1])

    child, = (int(status.parent.name) for status in Path("/proc").glob("[0-9]*/stat") if parent(status) == process.pid)
    return child


@needs("PORTAUDIO", "SNDFILE")
class Audio(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.server = jack.Server(period=1024)
        self.server.start()
        self.addCleanup(self.server.close)
        audio.write_tick(self.folder / "samples" / "tick" / "0.wav")

    def play(self, code, *options):
        (self.folder / "song.tidalc").write_text(code)
        with open(self.folder / "said", "w", encoding="utf-8") as said:
            player = self.server.spawn(support.TIDALC, *QUIET, *options, self.folder / "song.tidalc",
                                       stdin=subprocess.PIPE, stdout=said, stderr=said, text=True)
        self.addCleanup(player.stdin.close)
        self.port = self.server.wait_for_port(":out_0")
        return player

    def said(self):
        return (self.folder / "said").read_text()

    def record(self):
        """A second of the left channel."""
        path = self.folder / "heard.wav"
        self.server.run("jack_rec", "-f", path, "-d", "1", "-b", "16", self.port)
        return audio.Sound(path)

    def test_ticks_are_evenly_spaced_whatever_the_period(self):
        self.play('setcps 1\n\nd1 $ s "tick*20" # pan 0', "--out", "audio")

        # A stall of the machine spoils a recording, but no luck would put ticks 2400 frames apart
        # if they fell on the server's periods. The dummy's clock is out by up to 1%.
        def steady():
            sound = self.record()
            ticks = sound.ticks()
            gaps = [b - a for a, b in zip(ticks, ticks[1:])]
            return len(gaps) >= 18 and all(abs(gap - 2400) <= 24 for gap in gaps) and sound

        self.assertAlmostEqual(jack.wait_for(steady, "even ticks", 90).peak, 0.4, 3)
        self.assertEqual(self.said(), "")

    def test_hush_lets_tails_ring_and_panic_ends_them(self):
        player = self.play('setcps 4\n\nd1 $ s "sine" # sustain 600 # cut 1', "--out", "audio:jack")
        jack.wait_for(lambda: self.record().peak > 0.1, "sound")
        print('hush\nputStrLn "hushed"', file=player.stdin, flush=True)
        jack.wait_for(lambda: "hushed" in self.said(), "the hush")
        self.assertGreater(max(self.record().left[-1000:]), 0.1)
        print("panic", file=player.stdin, flush=True)
        jack.wait_for(lambda: self.record().peak == 0, "silence")

    def test_a_folder_added_while_playing_is_found(self):
        self.play('setcps 4\n\nd1 $ s "late"', "--out", "audio")
        jack.wait_for(lambda: "late" in self.said(), "the warning")
        audio.write_tick(self.folder / "elsewhere" / "0.wav")
        os.rename(self.folder / "elsewhere", self.folder / "samples" / "late")
        jack.wait_for(lambda: self.record().ticks(), "the new sound")
        self.assertEqual(len(self.said().splitlines()), 1, self.said())

    def test_hello_sounds_with_no_options(self):
        self.play((support.ROOT / "samples" / "hello.tidalc").read_text())
        jack.wait_for(lambda: self.record().peak > 0.2, "music")
        self.assertRegex(self.said(), r"\Atidalc: [^\n]*built-in[^\n]*\n\Z")

    def test_the_sound_comes_back_with_the_server(self):
        player = self.play('setcps 4\n\nd1 $ s "tick"\n\nputStrLn "open"', "--out", "audio")
        jack.wait_for(lambda: "open\n" in self.said(), "the stream")  # its ports come before it starts
        for round, rate in enumerate([44100, 48000], 1):
            jack.end(self.server.process)
            jack.wait_for(lambda: self.said().count("audio device has stopped") == round, "the warning")
            self.server.rate = rate
            self.server.start()
            jack.wait_for(lambda: self.said().count("playing again") == round, "the device")
            jack.wait_for(lambda: self.record().ticks(), "the sound")
        jack.end(self.server.process)
        player.terminate()
        self.assertEqual(player.wait(30), 0)
        self.assertEqual([line for line in self.said().splitlines() if not line.startswith("tidalc: ")], ["open"])

    def test_a_frozen_server_holds_nothing_up(self):
        player = self.play('setcps 4\n\nd1 $ s "tick"\n\nputStrLn "open"', "--out", "audio")
        jack.wait_for(lambda: "open\n" in self.said(), "the stream")
        self.server.process.send_signal(signal.SIGSTOP)
        self.addCleanup(self.server.process.kill)  # woken, it would wait for the clients that have gone
        refused = support.tidalc(*QUIET, "--out", "audio", env=self.server.environment, timeout=60)
        self.assertEqual(refused.returncode, 1)
        self.assertRegex(refused.stderr, r"\Atidalc: error: cannot play through --out audio: .*\n\Z")
        jack.wait_for(lambda: "audio device has stopped" in self.said(), "the warning")
        print("6 * 7", file=player.stdin, flush=True)
        jack.wait_for(lambda: "42" in self.said(), "an answer")
        player.terminate()
        self.assertEqual(player.wait(30), 0)

    def test_devices_are_listed_and_a_wrong_one_is_refused(self):
        listed = support.tidalc("devices", env=self.server.environment)
        self.assertRegex(listed.stdout, r"Audio outputs:\n(.*\n)*  \d+  system \(JACK.*48000 Hz, the default\)")
        self.assertEqual(listed.stderr, "")
        refused = support.tidalc(*QUIET, "--out", "audio:no such card", env=self.server.environment)
        self.assertEqual(refused.returncode, 1)
        self.assertRegex(refused.stderr, r"\Atidalc: error: .*no such card.*tidalc devices.*\n\Z")


@needs("PORTAUDIO", "SNDFILE")
class Alsa(unittest.TestCase):
    def run_with(self, configuration, *arguments):
        with tempfile.NamedTemporaryFile("w") as file:
            print(configuration, file=file, flush=True)
            return support.tidalc(*arguments, env={**jack.environment_for("absent"), "ALSA_CONFIG_PATH": file.name})

    def test_no_devices_at_all(self):
        done = self.run_with("", *QUIET, "--out", "audio")
        self.assertEqual(done.returncode, 1)
        self.assertRegex(done.stderr, r"\Atidalc: error: .*there is no audio device\n\Z")

    def test_a_device_by_name(self):
        configuration = "pcm.studio { type null }"
        self.assertRegex(self.run_with(configuration, "devices").stdout, r"Audio outputs:\n  0  studio \(ALSA.*\n(?! )")
        done = self.run_with(configuration, *QUIET, "--out", "audio:stud", "--cycles", "0.1", support.ROOT / "samples" / "hello.tidalc")
        self.assertEqual((done.returncode, done.stderr), (0, ""))

    def test_the_playing_process_is_replaced_and_ends_with_tidalc(self):
        configuration = Path(self.enterContext(tempfile.TemporaryDirectory())) / "alsa.conf"
        configuration.write_text("pcm.studio { type null }")
        player = self.enterContext(subprocess.Popen(
            [support.TIDALC, *QUIET, "--out", "audio:studio"], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
            stderr=subprocess.PIPE, text=True, env={**jack.environment_for("absent"), "ALSA_CONFIG_PATH": str(configuration)}))
        self.addCleanup(player.kill)
        print("6 * 7", file=player.stdin, flush=True)
        self.assertIn("42", player.stdout.readline())
        configuration.write_text("pcm.another { type null }\npcm.studio { type null }")
        os.kill(child_of(player), signal.SIGKILL)
        self.assertIn("audio device has stopped", player.stderr.readline())
        self.assertIn("playing again", player.stderr.readline())
        os.kill(child_of(player), signal.SIGSTOP)  # as if a driver had hung
        player.kill()
        player.communicate(timeout=30)  # the child holds standard error open for as long as it lives


namespace.enter()  # `--out auto` asks for SuperDirt on its usual port
support.main()
