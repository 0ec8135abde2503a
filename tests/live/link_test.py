"""Ableton Link between tidalc processes and a plain peer, on a private network."""
import subprocess
import time

import support
from support import namespace
from support.features import needs
from support.osc import wait_for
from support.playing import PlayingTest

BEATS = 'd1 $ s "bd*4"'
AGREEMENT = 0.001


class PlainPeer:
    def __init__(self, bpm, beats_to_a_bar):
        self.process = subprocess.Popen([support.BUILD / "tests/support/link_peer", str(bpm), str(beats_to_a_bar)],
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def read(self, set_bpm=0):
        """The count of peers, the tempo in cycles a second, and when a bar began."""
        print(set_bpm, file=self.process.stdin, flush=True)
        peers, bpm, bar = map(float, self.process.stdout.readline().split())
        return peers, bpm / 240, bar

    def close(self):
        if self.process.returncode is None:
            self.process.communicate(timeout=30)


def next_bar(dirt, cps):
    """The next cycle start to be sent, once two beats have been played at that tempo."""
    seen = len(dirt.plays())

    def found():
        plays = [play for play in dirt.plays()[seen:] if abs(play["cps"] - cps) < 1e-3]
        return next((play for play in plays[2:] if play["cycle"] % 1 == 0), None)
    return wait_for(found, f"a bar at {cps} cps")


@needs("LINK")
class LinkTest(PlayingTest):
    def plain_peer(self, bpm, beats_to_a_bar=4):
        peer = PlainPeer(bpm, beats_to_a_bar)
        self.addCleanup(peer.close)
        peer.read()
        return peer

    def assert_in_time(self, peer, cps, *receivers):
        times = [next_bar(dirt, cps).timetag for dirt in receivers]
        _, peer_cps, bar = peer.read()
        self.assertAlmostEqual(peer_cps, cps, delta=1e-4)
        offsets = [0] + [(due - bar + 0.5 / cps) % (1 / cps) - 0.5 / cps for due in times]
        self.assertLess(max(offsets) - min(offsets), AGREEMENT, offsets)

    def assert_no_beat_lost_or_doubled(self, dirt):
        cycles = [play["cycle"] for play in dirt.plays()]
        self.assertEqual(cycles, [beat / 4 for beat in range(len(cycles))])

    def test_three_peers_share_phase_and_tempo_and_come_and_go(self):
        first, first_dirt = self.play("--link", cps=2)
        first.type(BEATS)
        # Of two sessions that start within half a second of each other, Link may keep either.
        first_dirt.wait(8)
        peer = self.plain_peer(100)
        second, second_dirt = self.play("--link", self.file(f"setcps 0.3\n\n{BEATS}"))
        both = (first_dirt, second_dirt)
        self.assert_in_time(peer, 2, *both)

        first.type("setcps 2.5")
        self.assert_in_time(peer, 2.5, *both)
        second.type("setcps 3")
        self.assert_in_time(peer, 3, *both)
        peer.read(set_bpm=540)
        self.assert_in_time(peer, 2.25, *both)

        second.close()
        self.assert_in_time(peer, 2.25, first_dirt)
        peer.close()
        first.wait_error("Link: 0 peers")
        next_bar(first_dirt, 2.25)
        for dirt in both:
            self.assert_no_beat_lost_or_doubled(dirt)

    def test_it_is_off_until_enabled_and_keeps_to_the_bar_until_disabled(self):
        peer = self.plain_peer(600)
        player, dirt = self.play(cps=2)
        player.type(BEATS)
        dirt.wait(8)
        self.assertEqual(peer.read()[:2], (0, 2.5))
        player.type("enableLink")
        self.assert_in_time(peer, 2.5, dirt)

        player.run("setCycle 100")
        dirt.wait(cycle=101)
        self.assert_in_time(peer, 2.5, dirt)
        (first,), (second,) = dirt.plays(cycle=100), dirt.plays(cycle=101)
        self.assertAlmostEqual(second.timetag - first.timetag, 0.4, delta=AGREEMENT)

        player.run("disableLink", "setcps 3")
        next_bar(dirt, 3)
        wait_for(lambda: peer.read()[0] == 0, "the peer to be left alone")
        self.assertAlmostEqual(peer.read()[1], 2.5, delta=1e-4)

    def test_a_boot_file_sets_the_beats_to_a_cycle_and_to_a_bar(self):
        peer = self.plain_peer(600, beats_to_a_bar=6)
        boot = self.file("out <- startTidal superdirtTarget {oLatency = 0}"
                         " defaultConfig {cBeatsPerCycle = 3, cQuantum = 6, cEnableLink = True}", "Boot.hs")
        time.sleep(1)  # so that Link keeps the peer's session, as the older
        player, dirt = self.play("--boot", boot, self.file(BEATS))
        for cycle in (0, 101):
            due = dirt.wait(cycle=cycle)[0].timetag - cycle * 0.3
            self.assertAlmostEqual((due - peer.read()[2] + 0.3) % 0.6, 0.3, delta=AGREEMENT)
            player.run("setCycle 101" if cycle == 0 else "setbpm 450")
        wait_for(lambda: abs(peer.read()[1] * 240 - 450) < 0.01, "the new tempo")
        next_bar(dirt, 2.5)

    def test_alone_it_keeps_the_scripts_tempo_within_links_range(self):
        player, dirt = self.play("--link", self.file(f"setcps 3\n\n{BEATS}"))
        self.assert_on_grid(dirt.wait(8), 4, 3)
        player.type("setcps 10")
        next_bar(dirt, 999 / 240)
        player.wait_error("Link keeps cps between")

    def test_a_patterned_tempo_loses_no_beat(self):
        player, dirt = self.play("--link", self.file(f'{BEATS} # cps "2 4 3 2.5"'))
        dirt.wait(12)
        player.close()
        self.assert_no_beat_lost_or_doubled(dirt)

    def test_a_tempo_typed_before_any_music_reaches_the_peers(self):
        player, _ = self.play("--link")
        player.run()
        peer = self.plain_peer(100)
        player.wait_error("Link: 1 peer")
        player.type("setcps 1.5")
        wait_for(lambda: abs(peer.read()[1] - 1.5) < 1e-4, "the new tempo")


if __name__ == "__main__":
    namespace.enter()
    support.main()
