"""Listening to a player at a real JACK port."""
import json
import signal
import subprocess
import time

import support
from support import jack
from support.features import needs
from support.midi_peer import Peer
from support.osc import wait_for
from support.playing import PlayingTest
from support.terminal import Terminal

STEP = 0.125
FIGURE = [(0, 36), (2, 42), (3, 36), (4, 38), (6, 42)]


def turns(notes):
    """A stall may make the listener start again from any step."""
    return [sorted(((at - turn) % 8, key) for at, key in notes) for turn in range(8)]


@needs("RTMIDI", "SMF")
class LiveListenTest(PlayingTest):
    @classmethod
    def setUpClass(cls):
        cls.server = cls.enterClassContext(jack.Server())

    def setUp(self):
        self.peer = self.plug_in("peer")

    def plug_in(self, name):
        peer = Peer(self.server, name)
        self.addCleanup(peer.close)
        return peer

    def drum(self):
        """Play the figure for a minute; give the messages, and the Unix time of the first."""
        self.peer.wait_for_listener()
        start, sent = time.monotonic() + 0.1, []
        for repeat in range(60):
            for at, key in FIGURE:
                for status, later in (("90", 0), ("80", 0.05)):
                    sent.append(f"{status} {key:02x} 64")
                    self.peer.send(sent[-1], at=start + (8 * repeat + at) * STEP + later)
        return sent, start - time.monotonic() + time.time()

    def test_notes_pass_through_and_gain_layers_and_lights(self):
        pads = self.plug_in("pads")
        player = self.player("listen", "--json", "--midi-in", "peer:out", "--midi-out", "peer:in",
                             "--launchpad", "pads:in", env=self.server.environment)
        sent, _ = self.drum()
        self.peer.wait_for("91 24 64")
        pads.wait_for("90 24 1d")
        player.process.send_signal(signal.SIGINT)
        self.assertEqual(player.finish(), 0)

        found = json.loads(player.output.splitlines()[0])
        self.assertIn(sorted((at, int(key)) for key, places in found["notes"].items() for at in places), turns(FIGURE))
        through = [message for message in self.peer.messages() if message[1] == "0"]
        self.assertEqual(through, sent[:len(through)])
        wait_for(lambda: all(status == "8" for status in {m[1:5]: m[0] for m in self.peer.messages()}.values()))
        self.assertEqual(next(message for message in pads.messages() if message[3:5] == "24"), "90 24 1c")
        wait_for(lambda: set({m[3:5]: m[6:] for m in pads.messages()}.values()) == {"0c"})

    def test_a_terminal_shows_levels_and_the_take_is_saved(self):
        saved = self.file("", "take.mid")
        terminal = Terminal(support.TIDALC, "listen", "--midi-in", "peer:out", "-o", saved,
                            environment={**self.server.environment, "NO_COLOR": ""})
        self.addCleanup(terminal.close)
        terminal.wait("listening")
        self.drum()
        for text in ("setcps", "8 steps  ", " fs3 ", "\N{FULL BLOCK}"):
            terminal.wait(text)
        terminal.send("\x03")
        self.assertEqual(terminal.process.wait(30), 0)
        self.assertIn("Note_on_c, 0, 38, 100", subprocess.check_output(["midicsv", saved], text=True))

    def hear(self, cps):
        """Ten notes of `heard` once its level has risen, and when the drummer began."""
        dirt = self.receiver()
        song = self.file('d1 $ heard # s "echo" # pan heardLevel')
        self.player("--out", f"dirt:127.0.0.1:{dirt.port}", "--control", "off", "--cps", cps,
                    "--listen", "peer:out", song, env=self.server.environment)
        _, start = self.drum()
        wait_for(lambda: sum(play["pan"] > 0.1 for play in dirt.plays()) >= 10)
        plays = dirt.plays()
        self.assertEqual(plays[0]["pan"], 0)
        return plays[-10:], start

    def test_a_script_plays_along_with_a_drummer_who_is_in_time(self):
        plays, start = self.hear(cps=0.5)
        for play in plays:
            self.assertAlmostEqual(play["cycle"] * 16, round(play["cycle"] * 16), delta=0.01)
            at = (play.timetag - start) / STEP
            apart = min(abs((at - step + 4) % 8 - 4) for step, key in FIGURE if key == play["note"] + 60)
            self.assertLess(apart, 0.9)

    def test_a_figure_at_another_tempo_fills_whole_cycles(self):
        plays, _ = self.hear(cps=1.15)
        self.assertIn(sorted({(round(play["cycle"] * 8, 2) % 8, play["note"] + 60) for play in plays}), turns(FIGURE))

    def test_a_missing_port_is_an_error(self):
        for call in (["listen", "--midi-in", "nowhere"], ["--out", "none", "--listen", "nowhere"]):
            done = support.tidalc(*call, env=self.server.environment)
            self.assertEqual(done.returncode, 1)
            self.assertIn("peer:out", done.stderr)


if __name__ == "__main__":
    support.main()
