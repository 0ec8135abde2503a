"""`:set out`, `:set samples`, new packs and SoundFonts, while the music plays."""
import os
import tempfile
from pathlib import Path

import support
from support import audio, jack
from support.features import needs
from support.playing import PlayingTest


class Out(PlayingTest):
    def test_events_move_to_the_new_output_and_a_bad_one_changes_nothing(self):
        player, first = self.play()
        second = self.receiver()
        player.run('d1 $ s "bd*4"')
        first.wait(s="bd")
        player.run(f":set out dirt:127.0.0.1:{second.port}", 'd1 $ s "sn*4"')
        second.wait(s="sn")
        player.run(":set out dirt:0", ":set out loud", 'd1 $ s "cp*4"')
        player.wait_error(":set out takes")
        self.assertIn("needs a port", player.errors)
        second.wait(s="cp")
        self.assertEqual(first.plays(), first.plays(s="bd"))


@needs("PORTAUDIO", "SNDFILE")
class Engine(PlayingTest):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.server = self.enterContext(jack.Server(period=1024))
        self.env = {**os.environ, **self.server.environment, "XDG_DATA_HOME": str(self.folder / "data")}
        self.playing = self.player("--out=none", "--control=off", "--cps=2", env=self.env)
        self.playing.run('d1 $ s "thud*8" # pan 0', ":set out audio")
        self.port = self.server.wait_for_port(":out_0")

    def wait_for_peak(self, low, high):
        def is_heard():
            self.server.run("jack_rec", "-f", self.folder / "heard.wav", "-d", "1", "-b", "16", self.port)
            return low <= audio.Sound(self.folder / "heard.wav").peak <= high
        jack.wait_for(is_heard, f"a peak from {low} to {high}")

    def test_a_new_pack_and_a_new_directory_are_found(self):
        self.playing.wait_error('no sound called "thud"')
        audio.write_tick(self.folder / "pack/thud/0.wav", 0.25)
        audio.write_tick(self.folder / "my loose/thud.wav", 0.75)
        support.output_of("sounds", "add", self.folder / "pack", env=self.env)
        self.wait_for_peak(0.09, 0.11)
        self.playing.run(f":set samples {self.folder}/my loose", ":set samples nowhere", ":set out audio:nothing")
        self.playing.wait_error("cannot play through audio:nothing")
        self.assertIn("cannot look for samples in nowhere", self.playing.errors)
        self.wait_for_peak(0.29, 0.31)
        self.playing.run(":set out none")
        self.wait_for_peak(0, 0)

    @needs("FLUIDSYNTH")
    def test_a_soundfont_plays(self):
        self.playing.run('d1 $ note "c e g c6" # s "gm_marimba"')
        self.wait_for_peak(0.02, 1)
        self.assertEqual(self.playing.finish(), 0)


support.main()
