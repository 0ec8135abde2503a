"""Recording a set, and playing it on the eight outputs of a JACK server."""
import resource
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

import support
from support import audio, jack
from support.features import needs

# Slot k plays at k/10 of full scale, to the left.
SONG = "setcps 2\n\n" + "\n\n".join(f'd{k} $ s "flat*4" # amp 0.{k} # pan 0' for k in range(1, 5))


@needs("PORTAUDIO", "SNDFILE")
class Record(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.server = self.enterContext(jack.Server(period=1024, outputs=8))
        audio.write_sample(self.folder / "samples" / "flat" / "0.wav", [min(1, frame / 50) for frame in range(2400)])
        (self.folder / "song.tidalc").write_text(SONG)

    def play(self, *options, **more):
        with open(self.folder / "said", "w", encoding="utf-8") as said:
            player = self.server.spawn(support.TIDALC, "--control", "off", "--out", "audio", *options, "song.tidalc",
                                       cwd=self.folder, stdin=subprocess.PIPE, stdout=said, stderr=said, text=True, **more)
        self.addCleanup(player.stdin.close)
        return player

    def wait_until_said(self, text):
        said = (self.folder / "said").read_text
        jack.wait_for(lambda: text in said(), said)

    def wait_for_seconds(self, name, seconds):
        path = self.folder / name
        jack.wait_for(lambda: path.exists() and path.stat().st_size > seconds * 48000 * 6, "the recording to grow")

    def heard(self, *outputs):
        ports = [self.server.wait_for_port(f"tidalc:out_{output}") for output in outputs]
        self.server.run("jack_rec", "-f", self.folder / "heard.wav", "-d", "1", "-b", "16", *ports)
        return audio.Sound(self.folder / "heard.wav")

    def test_each_orbit_is_on_its_pair(self):
        def levels(sound):
            return [round(max(channel), 2) for channel in sound.channels]

        expected = [0.1, 0, 0.2, 0, 0.3, 0, 0.4, 0]
        player = self.play("--channels", "8", "--orbit-pairs", "--record", "set.wav")
        jack.wait_for(lambda: levels(self.heard(*range(8))) == expected, "each orbit on its pair")
        player.terminate()
        self.assertEqual(player.wait(30), 0)
        self.assertEqual([[round(value, 2) for value in channel].count(level) > 2000
                          for channel, level in zip(audio.Sound(self.folder / "set.wav").channels, expected, strict=True)], [True] * 8)

    def test_an_earlier_recording_is_kept(self):
        (self.folder / "set.wav").write_text("earlier")
        self.assertEqual(self.play("--record", "set.wav", "--cycles", "2").wait(60), 0)
        self.assertEqual((self.folder / "set.wav").read_text(), "earlier")
        self.assertGreater(audio.Sound(self.folder / "set-2.wav").peak, 0.9)
        self.wait_until_said("recording to set-2.wav")

    def test_a_heavy_slot_loses_notes_and_the_others_do_not(self):
        heavy = ('s "supersaw*64" # n "c\'maj7" # sustain 8 # gain 0.4 # pan 1 # shape 0.3 # vowel "a" # lpf 900 # hpf 90 # krush 1'
                 " # distort 0.2 # fshift 30 # xsdelay 9 # tsdelay 1 # phaserrate 2 # smear 0.3 # enhance 0.5")
        drone = 's "<sine ~!999>" # sustain 600 # pan 0'
        (self.folder / "song.tidalc").write_text(f"setcps 1\n\nd1 $ {drone}\n\nd2 $ {heavy}")
        self.play()
        self.wait_until_said("slot 2 is more than this computer can play")
        jack.wait_for(lambda: self.heard(0).peak > 0.05 and self.heard(1).peak > 0, "the drone of the first slot")
        self.assertNotIn("slot 1", (self.folder / "said").read_text())

    def test_the_prompt_starts_and_stops_it(self):
        player = self.play()
        print(":record one.wav", file=player.stdin, flush=True)
        self.wait_for_seconds("one.wav", 1)
        print(":record off\n:record two.wav", file=player.stdin, flush=True)
        self.wait_for_seconds("two.wav", 0.5)
        first = audio.Sound(self.folder / "one.wav")
        self.assertGreater(first.peak, 0.9)
        self.wait_for_seconds("two.wav", 1.5)
        self.assertEqual(audio.Sound(self.folder / "one.wav").seconds, first.seconds)

    def test_the_file_opens_after_a_kill(self):
        player = self.play("--record", "set.wav")
        self.wait_for_seconds("set.wav", 2.5)
        player.kill()
        player.wait()
        time.sleep(0.2)
        self.assertGreater(audio.Sound(self.folder / "set.wav").seconds, 2)

    def test_the_music_goes_on_when_the_file_cannot_grow(self):
        limit = 2 * 48000 * 6
        self.play("--record", "set.wav", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
        self.wait_until_said("the recording in set.wav has stopped")
        self.assertGreater(audio.Sound(self.folder / "set.wav").seconds, 1.5)
        jack.wait_for(lambda: self.heard(0).peak > 0.9, "the music")
        self.assertNotIn("device", (self.folder / "said").read_text())


support.main()
