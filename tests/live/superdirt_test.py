"""What SuperDirt is sent, the handshake, control buses, and the choice that `--out auto` makes."""
import os
import time
from pathlib import Path

import support
from support import namespace, osc
from support.playing import PlayingTest

NO_AUDIO = {**os.environ, "JACK_NO_START_SERVER": "1", "JACK_DEFAULT_SERVER": "none", "ALSA_CONFIG_PATH": os.devnull}


def bound_addresses():
    """The local end of every UDP socket in this network, as /proc writes it."""
    tables = [Path("/proc/net", name) for name in ("udp", "udp6")]
    return [line.split()[1] for table in tables if table.exists() for line in table.read_text().splitlines()[1:]]


class Messages(PlayingTest):
    def played(self, code, *options, cycles=1, cps=4):
        player, dirt = self.play("--cycles", cycles, *options, self.file(code), cps=cps)
        self.assertEqual(player.finish(), 0, player.errors)
        dirt.close()
        return dirt.plays()

    def test_a_play_message_is_as_tidal_sends_it(self):
        first = self.played('d1 $ s "bd:3 sn"', cps=0.575, cycles=0.1)[0]
        self.assertEqual(first.types, "sssfsfsfsfsiss")
        rounded = [round(a, 5) if isinstance(a, float) else a for a in first.arguments]
        self.assertEqual(rounded, ["_id_", "1", "cps", 0.575, "cycle", 0, "delta", 0.86957, "n", 3, "orbit", 0, "s", "bd"])

    def test_each_kind_of_value_has_its_type_and_keys_are_in_byte_order(self):
        (play,) = self.played('p "x" $ s "a" # pB "Z" "t" # pR "r" "1%4" # note 2 # cut 3 # array (pure [1, 2, 255]) # pF "delta" 7')
        self.assertEqual(play.arguments[::2], ["Z", "_id_", "array", "cps", "cut", "cycle", "delta", "note", "r", "s"])
        self.assertEqual(play.types[1::2], "isbfiffffs")
        self.assertEqual(play.arguments[1::2], [1, "x", b"\1\2\xff", 4, 3, 0, 7, 2, 0.25, "a"])

    def test_every_onset_comes_once_on_the_grid(self):
        plays = self.played('d1 $ s "a*7"\n\nd2 $ n "1 2"', cycles=4)
        self.assertEqual(len(plays), 28)
        self.assert_on_grid(plays, 7, 4)

    def test_events_leave_about_the_latency_ahead(self):
        leads = sorted(p.timetag - p.arrival for p in self.played('d1 $ s "a*16"', "--latency", 0.2, cycles=2))
        self.assertGreaterEqual(leads[len(leads) // 2], 0.2)
        self.assertLess(leads[-1], 0.23)

    def test_nudge_moves_the_timetag(self):
        plays = self.played('d1 $ s "a b c d" # nudge "0 0.01 -0.02 0"')
        for play, nudge in zip(plays, (0, 0.01, -0.02, 0), strict=True):
            self.assertAlmostEqual(play.timetag - plays[0].timetag, play["cycle"] / 4 + nudge, delta=1e-4)

    def test_a_tempo_change_inside_a_slice(self):
        plays = self.played('d1 $ s "hh hh rim*4" # cps "8 8 2"', cycles=2)
        self.assertEqual([p["s"] for p in plays], (["hh"] * 2 + ["rim"] * 4) * 2)
        for play, following in zip(plays, plays[1:]):
            self.assertAlmostEqual(play["delta"], 1 / 24, delta=1e-6)
            self.assertAlmostEqual(following.timetag - play.timetag, 1 / 24, delta=1e-4)

    def test_setcps_in_a_file_holds_from_the_first_cycle(self):
        plays = self.played('d1 $ s "a*4"\n\nsetcps 8', cycles=2)
        self.assertEqual({p["cps"] for p in plays}, {8})
        self.assert_on_grid(plays, 4, 8)

    def test_once_is_sent_whole_even_if_the_input_ends(self):
        player, dirt = self.play(cps=0.1)
        player.type('once $ s "a*4"')
        self.assertEqual(player.finish(), 0)
        self.assert_on_grid(dirt.wait(4), 4, 0.1)

    def test_an_event_too_large_for_a_packet_stops_nothing(self):
        plays = self.played("d1 $ s (fastcat [pure (replicate 70000 'x'), \"b\"])")
        self.assertEqual([p["s"] for p in plays], ["b"])


class Handshake(PlayingTest):
    def test_nothing_is_bound_until_something_plays_and_then_only_loopback(self):
        player = self.player("--out", "dirt")
        player.run("setcps 2", "hush", "1 + 1")
        self.assertEqual(bound_addresses(), [])
        player.run('d1 $ s "bd"')
        self.assertEqual([a.split(":")[0] for a in bound_addresses()], ["0100007F"] * 2)

    def test_buses_follow_the_list_that_superdirt_gives(self):
        dirt, server = self.receiver(57120, buses=[40, 41, 42]), self.receiver(57110)
        player = self.player("--cps", 4, "--cycles", 1, self.file('d1 $ s "a" # lpfbus 4 (segment 4 "100 200") # panrecv 2'))
        self.assertEqual(player.finish(), 0)
        self.assertIn("playing through SuperDirt", player.errors)
        (play,) = dirt.wait()
        self.assertEqual((play["cutoff"], play["pan"]), ("c41", "c42"))
        self.assertFalse([key for key in play.controls if key.startswith("^")])
        sets = server.wait(32, "/c_set")
        self.assertEqual([(m.types, m.arguments) for m in sets], [("if", [41, 100])] * 16 + [("if", [41, 200])] * 16)
        for i, each in enumerate(sets):
            self.assertAlmostEqual(each.timetag - play.timetag, i / 128, delta=1e-4)

    def test_hello_brings_another_handshake(self):
        dirt = self.receiver(57120, buses=[0])
        self.player("--out", "dirt").run('d1 $ s "bd"')
        (request,) = dirt.wait(1, "/dirt/handshake")
        self.assertEqual((request.types, request.timetag), ("", None))
        osc.send(request.sender[1], osc.encode("/dirt/hello"))
        dirt.wait(2, "/dirt/handshake")

    def test_with_no_answer_and_no_audio_it_says_so_and_loses_no_beat(self):
        dirt = self.receiver(57120)
        player = self.player("--cps", 4, "--cycles", 1, self.file('d1 $ s "a*4"'), env=NO_AUDIO)
        self.assertEqual(player.finish(), 0)
        self.assertEqual(len(player.errors.splitlines()), 1, player.errors)
        self.assertIn("no audio device", player.errors)
        self.assert_on_grid(dirt.wait(4), 4, 4)

    def test_superdirt_may_start_late_and_come_and_go(self):
        player = self.player("--cps", 4, env=NO_AUDIO)
        player.run('d1 $ s "a*8"')
        player.wait_error("does not answer")
        with osc.Receiver(57120, buses=[0]) as dirt:
            player.wait_error("playing through SuperDirt")
            before = dirt.wait()[-1]
        time.sleep(0.1)
        after = self.receiver(57120).wait(8)
        self.assert_on_grid(after, 8, 4, after[0]["cycle"])
        self.assertAlmostEqual(after[0].timetag - before.timetag, (after[0]["cycle"] - before["cycle"]) / 4, delta=1e-4)

    def test_out_may_repeat_or_be_none(self):
        one, two = self.receiver(), self.receiver(57120)
        song = self.file('d1 $ s "a"')
        support.output_of("--out", "none", "--cps", 20, "--cycles", 1, song)
        support.output_of("--out", f"dirt:localhost:{one.port}", "--out", "dirt", "--cps", 20, "--cycles", 1, song)
        self.assertEqual((len(one.wait()), len(two.wait())), (1, 1))

    def test_a_wrong_option_is_a_wrong_call(self):
        for wrong in (["--out", "speaker"], ["--out", "dirt:127.0.0.1:0"], ["--out", "dirt:"], ["--control", "x"]):
            done = support.tidalc(*wrong)
            self.assertEqual(done.returncode, 2, wrong)
            self.assertIn(wrong[0], done.stderr)


if __name__ == "__main__":
    namespace.enter()
    support.main()
