"""The built-in engine, playing through the sound servers of Linux desktops."""
import subprocess
import time
import unittest

import support
from support import audio, jack, namespace, osc, sound_servers
from support.features import needs
from support.stalls import Stalls

CLICKS = 80
CLICK, GAP, TOLERANCE = 480, 3000, 96  # in frames: 16 clicks of 10 ms a second, within 2 ms
PERIOD = 1024  # a server that is kept waiting loses whole periods


@needs("PORTAUDIO", "SNDFILE")
class Desktop(unittest.TestCase):
    def song(self, server):
        audio.write_sample(server.folder / "samples" / "pip" / "0.wav", [0.9] * CLICK)
        (server.folder / "song.tidalc").write_text('setcps 2\n\nd1 $ s "pip*8" # pan 0')
        return server.folder / "song.tidalc"

    def faults_of_a_recording(self, server):
        recorder = server.record(server.folder / "heard.wav")
        with Stalls() as stalls:
            done = support.tidalc("--control", "off", "--out", "audio", "--cycles", 10, self.song(server), env=server.environment)
            time.sleep(0.3)
            ended = time.monotonic()
            jack.end(recorder)
        self.assertEqual(done.returncode, 0, done.stderr)
        heard = audio.Sound(server.folder / "heard.wav")
        rises = heard.ticks()  # a click that starts between two frames also rings at its end
        clicks = [now for before, now in zip([-GAP] + rises, rises) if now - before > CLICK + TOLERANCE]

        def stalled(frame):
            """Frames that stalls may have cost. tidalc returns to its timeline up to 0.5 s after one."""
            at = ended - heard.seconds + frame / heard.rate
            return sum(seconds * heard.rate + PERIOD for seconds in stalls.between(at - 0.7, at + 0.1))

        faults = [f"a gap of {b - a} frames" for a, b in zip(clicks, clicks[1:]) if abs(b - a - GAP) > TOLERANCE + stalled(b)]
        return faults + [f"{len(clicks)} clicks"] * (len(clicks) != CLICKS) + done.stderr.splitlines()

    def assert_steady(self, server):
        """A long stall of the machine may swallow a click, but too short a buffer spoils every recording."""
        server.start()
        faults = []
        while len(faults) < 6 and all(faults):
            faults.append(self.faults_of_a_recording(server))
        self.assertFalse(faults[-1], faults)

    def test_pipewire(self):
        self.assert_steady(self.enterContext(sound_servers.PipeWire()))

    def test_pipewire_at_a_quantum_of_1024(self):
        self.assert_steady(self.enterContext(sound_servers.PipeWire(1024)))

    def test_pipewires_jack_at_a_quantum_of_2048(self):
        server = self.enterContext(sound_servers.PipeWire(2048))
        server.offer_jack()
        self.assert_steady(server)
        self.assertRegex(support.tidalc("devices", env=server.environment).stdout, r"\(JACK.*the default")

    def test_pulseaudio(self):
        self.assert_steady(self.enterContext(sound_servers.PulseAudio()))

    def assert_sounds(self, server):
        def clicks():
            recorder = server.record(server.folder / "heard.wav")
            time.sleep(0.5)
            jack.end(recorder)
            return audio.Sound(server.folder / "heard.wav").ticks()
        jack.wait_for(clicks, "sound")

    def play(self, server):
        said = server.folder / "said"
        with open(said, "w", encoding="utf-8") as file:
            server.processes.append(subprocess.Popen([support.TIDALC, "--control", "off", self.song(server)],
                                                     env=server.environment, stdin=subprocess.DEVNULL, stderr=file))
        return lambda text: jack.wait_for(lambda: text in said.read_text(), said.read_text)

    def test_auto_takes_up_a_device_that_appears_later(self):
        server = self.enterContext(sound_servers.PipeWire())
        wait_until_said = self.play(server)
        wait_until_said("there is no audio device")
        server.start()
        wait_until_said("the built-in engine plays")
        self.assert_sounds(server)

    def test_auto_falls_back_when_superdirt_stops_but_keeps_its_port(self):
        server = self.enterContext(sound_servers.PipeWire())
        server.start()
        dirt = self.enterContext(osc.Receiver(57120, buses=[0]))
        wait_until_said = self.play(server)
        wait_until_said("playing through SuperDirt")
        dirt.wait(4)
        dirt.buses = None
        wait_until_said("the built-in engine plays")
        self.assert_sounds(server)
        dirt.buses = [0]
        dirt.wait(len(dirt.plays()) + 4)


sound_servers.unpack()  # which downloads, so it cannot be done in the private network
namespace.enter()  # `--out auto` asks for SuperDirt on its usual port
support.main()
