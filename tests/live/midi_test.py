"""MIDI at real JACK ports, both ways: bytes, order, stuck notes, controllers and the clock."""
import os
import select
import signal
import statistics
import time

import support
from support import jack
from support.features import needs
from support.midi_peer import Peer
from support.osc import wait_for
from support.playing import PlayingTest

QUIET = ("--out", "none", "--control", "off")
SYNTH = ("--midi", "synth=PEER:i")
DRONE = 'd1 $ slow 1000 $ n "[0,4]" # s "synth"'
DRONE_ON, DRONE_OFF = ["90 3c 32", "90 40 32"], ["80 3c 32", "80 40 32"]
PULSE = "f8"
WALTZ = "out <- startTidal superdirtTarget defaultConfig {cBeatsPerCycle = 3, cVerbose = False}"


def counted(messages):
    """The messages, with each run of pulses as its length."""
    result = []
    for message in messages:
        if message == PULSE and result and isinstance(result[-1], int):
            result[-1] += 1
        else:
            result.append(1 if message == PULSE else message)
    return result


@needs("RTMIDI")
class JackTest(PlayingTest):
    @classmethod
    def setUpClass(cls):
        cls.server = cls.enterClassContext(jack.Server())

    def setUp(self):
        self.plug_in()

    def plug_in(self):
        self.peer = Peer(self.server)
        self.addCleanup(self.peer.close)

    def start(self, *options):
        return self.player(*QUIET, *options, env=self.server.environment)

    def run_tidalc(self, *options, code=""):
        return support.tidalc(*QUIET, *options, "-e", code, env=self.server.environment)

    def play(self, code, *options, cycles=1, warnings=0):
        done = self.run_tidalc("--cps", 2, "--cycles", cycles, "--latency", 0.2, *(options or SYNTH), code=code)
        self.assertEqual((done.returncode, len(done.stderr.splitlines())), (0, warnings), done.stderr)
        return self.peer.messages()

    def start_drone(self, *options):
        player = self.start(*SYNTH, *options)
        player.type(DRONE)
        self.peer.wait_for(DRONE_ON[-1])
        return player

    def assert_all_notes_end(self):
        down = set()
        for message in self.peer.messages():
            key = message[1:5]
            self.assertEqual(key in down, message[0] == "8", self.peer.messages())
            down ^= {key}
        self.assertEqual(down, set())


class OutputTest(JackTest):
    def test_notes_controls_and_commands_in_order(self):
        self.assertEqual(self.play(
            'd1 $ fastcat [n "[0,7]" # gain 1.2 # midichan 1, cc "74:64" # progNum 3 # midibend 8193,'
            ' nrpnn 130 # nrpnv 5, midicmd "sysex" # array (pure [240, 125, 1, 247]), midicmd "stop"] # s "synth"'
        ), [
            "91 3c 69", "91 43 69", "81 3c 69", "81 43 69", "b0 4a 40", "c0 03", "e0 01 40",
            "b0 63 01", "b0 62 02", "b0 06 00", "b0 26 05", "b0 65 7f", "b0 64 7f", "f0 7d 01 f7", "fc",
        ])

    def test_bad_values_warn_once_each(self):
        heard = self.play('d1 $ fastcat [n "200 201", ccv "300 400" # ccn 1] # s "synth"', warnings=2)
        self.assertEqual(heard, ["b0 01 7f"] * 2)

    def test_overlapping_notes_of_one_pitch_under_two_names(self):
        heard = self.play('d1 $ s "synth other synth other" # n 0 # legato 3', *SYNTH, "--midi", "other=PEER:i")
        self.assertEqual(heard, ["90 3c 32", "80 3c 32"] * 4)

    def test_an_offset_delays_one_name(self):
        heard = self.play('d1 $ s "late synth" # ccn 1 # ccv "1 2"', *SYNTH, "--midi", "late=peer:in@0.6")
        self.assertEqual(heard, ["b0 01 02", "b0 01 01"])

    def test_a_flood_is_thinned_and_leaves_no_note_on(self):
        done = self.run_tidalc(*SYNTH, "--cps", 2, "--cycles", 1, code='d1 $ fast 100 $ n (run 60) # s "synth"')
        self.assertIn("messages a second", done.stderr)
        self.assertGreater(len(self.peer.messages()), 1000)
        self.assert_all_notes_end()

    def test_messages_sent_out_of_order_are_no_flood(self):
        heard = self.play('nudgeAll 0.3 >> d1 (ccv "1 ~ ~ ~" # ccn 0 # s "synth")'
                          ' >> once (ccv "~ 2 ~ ~" # ccn 0 # s "synth")')
        self.assertEqual(heard, ["b0 00 02", "b0 00 01"])

    def test_hush_ends_notes(self):
        self.start_drone().type("hush")
        self.peer.wait_for(DRONE_OFF[-1])
        self.assertEqual(self.peer.messages(), DRONE_ON + DRONE_OFF)

    def test_every_way_out_ends_notes(self):
        script = self.file("-- Only here so that Ctrl-C exits.\n")
        for number in (signal.SIGINT, signal.SIGTERM, None):
            self.peer.heard.clear()
            player = self.start_drone(*([script] if number else []))
            if number:
                player.process.send_signal(number)
            player.finish()
            self.assertEqual(self.peer.messages(), DRONE_ON + DRONE_OFF, number)

    def test_a_reload_and_an_error_leave_no_note_on(self):
        script = self.file('d1 $ n "0*8" # s "synth" # legato 3')
        player = self.start(*SYNTH, "--cps", 2, script)
        self.peer.wait_for("90 3c 32", 2)
        script.write_text('d2 $ n "1*8" # s "synth" # legato 3')
        self.peer.wait_for("90 3d 32", 2)
        script.write_text('d3 $ n (fmap (\\x -> if x > 0 then error "no" else 2) (segment 8 $ cF 0 "x"))'
                          ' # s "synth" # legato 3')
        self.peer.wait_for("90 3e 32", 2)
        player.type('setF "x" 1')
        player.wait_error("error")
        wait_for(lambda: sum(1 if message[0] == "9" else -1 for message in self.peer.messages()) == 0, "silence")
        self.assert_all_notes_end()

    def test_the_virtual_port_is_made_on_first_use(self):
        player = self.start("--latency", 1.5)
        player.type('d2 $ s "bd"')
        player.run()
        self.assertEqual([port for port in self.server.ports() if "tidalc" in port], [])
        player.type('once $ n "3" # s "midi" # sustain 0.01')
        self.peer.listen_to("tidalc:tidalc")
        self.peer.wait_for("80 3f 32")
        self.assertEqual(self.peer.messages(), ["90 3f 32", "80 3f 32"])

    def test_an_unplugged_port_is_picked_up_and_its_notes_ended(self):
        player = self.start_drone()
        self.peer.close()
        player.wait_error("has gone")
        self.plug_in()
        player.wait_error("is connected")
        player.type('once $ ccn 1 # ccv 2 # s "synth"')
        self.peer.wait_for("b0 01 02")
        self.assertEqual(self.peer.messages(), DRONE_OFF + ["b0 01 02"])

    def test_the_server_may_restart_under_dense_playing(self):
        player = self.start(*SYNTH, "--midi-in", "peer:out")
        player.type('d1 $ fast 4000 $ ccn 1 # ccv 2 # s "synth"')
        self.peer.wait_for("b0 01 02")
        self.peer.close()
        self.server.stop()
        player.wait_error("has gone")
        self.server.start()
        self.plug_in()
        self.peer.wait_for("b0 01 02")
        self.peer.wait_for_listener()
        self.assertEqual(player.finish(), 0)
        self.assertEqual([line for line in player.errors.splitlines() if not line.startswith("tidalc: ")], [])

    def test_a_frozen_server_holds_up_no_other_output(self):
        ends = os.openpty()
        for end in ends:
            self.addCleanup(os.close, end)
        player = self.start(*SYNTH, "--serial", f"lamp={os.ttyname(ends[1])}")
        player.type('d1 $ fast 15000 $ ccn 1 # ccv 2 # s "synth"')
        self.peer.wait_for("b0 01 02")
        self.server.process.send_signal(signal.SIGSTOP)
        try:
            player.type('once $ s "lamp" # nudge 0.6')
            self.assertTrue(select.select(ends[:1], [], [], 30)[0])
        finally:
            self.server.process.send_signal(signal.SIGCONT)
        self.peer.wait_for("bf 7b 00")

    def test_ports_are_listed_when_asked_and_on_a_miss(self):
        listed = support.output_of("devices", env=self.server.environment)
        self.assertIn("MIDI outputs:\n  peer:in\nMIDI inputs:\n  peer:out\n", listed)
        done = self.run_tidalc("--midi", "synth=volca")
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertRegex(done.stderr, r'^tidalc: .*"volca".*\nMIDI outputs:\n  peer:in\n$')

    def test_wrong_calls(self):
        for options in (["--midi", "synth"], ["--midi", "=peer"], ["--midi", "a="], ["--midi", "a=peer@99"],
                        ["--midi-in", ""], ["--link", "--midi-clock-in", "peer"]):
            self.assertEqual(self.run_tidalc(*options).returncode, 2, options)

    def test_with_no_midi_system_it_says_so_once(self):
        done = support.tidalc(*QUIET, "--cps", 4, "--cycles", 3, "-e", 'd1 $ n "0*8" # s "midi"',
                              env=jack.environment_for("tidalc-test-absent"))
        self.assertEqual(done.returncode, 0)
        self.assertRegex(done.stderr, r"^tidalc: .*neither the ALSA sequencer nor a JACK server.*\n$")


class InputTest(JackTest):
    def test_controllers_bend_and_notes_reach_patterns(self):
        player = self.start(*SYNTH, "--midi-in", "peer:o", "--cps", 8)
        self.peer.wait_for_listener()
        self.peer.send("b3 4a 7f", "b0 01 40", "b0 02 20", "e0 00 40", "90 43 10", "90 10 00", "80 11 05", "c0 01")
        readings = ['cF 0 "74"', '"^1"', "in2", 'cF 0 "bend"', 'cF 0 "key"', 'cF 0 "velocity"', 'cF 0 "note" / 127']
        for number, reading in enumerate(readings):
            player.type(f'p {number} $ s "synth" # ccn {number} # ccv (0.25 + 127 * {reading})')
        for number, value in enumerate([0x7f, 0x40, 0x20, 63, 0x43, 0x10, 7]):
            self.peer.wait_for(f"b0 {number:02x} {value:02x}")

    def test_an_unplugged_input_is_picked_up(self):
        player = self.start(*SYNTH, "--midi-in", "peer:o", "--cps", 8)
        player.run('d1 $ s "synth" # ccn 1 # ccv (127 * in5)')
        self.peer.close()
        player.wait_error('"peer:o" has gone')
        self.plug_in()
        self.peer.wait_for_listener()
        self.peer.send("b0 05 7f")
        self.peer.wait_for("b0 01 7f")


class ClockOutTest(JackTest):
    def test_96_pulses_a_cycle_whatever_the_tempo(self):
        heard = self.play('d1 $ ccv "1 2" # ccn 0 # s "synth" # cps "2 3" # nudge 0.001', *SYNTH,
                          "--midi-clock-out", "PEER:i", cycles=2)
        self.assertEqual(counted(heard), [
            "f2 00 00", "fa", 1, "b0 00 01", 48, "b0 00 02", 48, "b0 00 01", 48, "b0 00 02", 47, "fc"])

    def test_it_survives_hush_follows_setcps_and_tells_of_jumps(self):
        player = self.start("--midi-clock-out", "peer:in", "--cps", 1)
        player.type('d1 $ s "bd"')
        self.peer.wait_for(PULSE, 10)
        player.type("hush", "setcps 2")
        self.peer.wait_for(PULSE, 300)
        times = [when for when, message in self.peer.heard if message == PULSE][-200:]
        self.assertAlmostEqual(statistics.median(b - a for a, b in zip(times, times[24:])), 0.125, delta=0.03)
        player.type("setCycle 8.5")
        self.peer.wait_for("fb")
        player.type("resetCycles")
        self.peer.wait_for("fa", 2)
        player.finish()
        self.assertEqual([message for message in self.peer.messages() if message != PULSE],
                         ["f2 00 00", "fa", "fc", "f2 08 01", "fb", "fc", "f2 00 00", "fa", "fc"])

    def test_after_a_stall_it_gives_its_position_and_no_burst(self):
        player = self.start("--midi-clock-out", "peer:in", "--cps", 1)
        player.type('d1 $ s "bd"')
        self.peer.wait_for(PULSE, 10)
        player.process.send_signal(signal.SIGSTOP)
        time.sleep(1.5)
        player.process.send_signal(signal.SIGCONT)
        self.peer.wait_for("fb")
        _, start, pulses, stop, position, resume = counted(self.peer.messages())[:6]
        self.assertEqual((start, stop, position[:2], resume), ("fa", "fc", "f2", "fb"))
        self.assertGreater(6 * int(position[3:5], 16) - pulses, 96)

    def test_a_stream_may_have_other_beats_to_the_cycle(self):
        heard = self.play(WALTZ + '\n\nsetCycle 1\n\nd1 $ s "bd"', "--midi-clock-out", "peer:in")
        self.assertEqual(counted(heard)[-4:], ["f2 0c 00", "fb", 72, "fc"])


class ClockInTest(JackTest):
    def pulse(self, first, count, cps=1):
        start = time.monotonic() + 0.02
        self.peer.send(*first)
        for number in range(count):
            self.peer.send(PULSE, at=start + number / 96 / cps)
        self.peer.send("fc")
        self.peer.flush()

    def steps(self):
        return [int(message[-2:], 16) for message in self.peer.messages()]

    def assert_plays(self, first, count, steps):
        """Those steps are heard; one more may have been sent ahead when the stop came."""
        self.peer.heard.clear()
        self.pulse(first, count)
        self.peer.wait_for(f"b0 00 {steps[-1]:02x}")
        time.sleep(0.4)
        self.assertIn(self.steps(), (steps, steps + [steps[-1] + 1]))
        return self.steps()[-1]

    def test_start_stop_continue_and_song_position(self):
        player = self.start(*SYNTH, "--midi-clock-in", "peer:out")
        player.type('d1 $ ccv (slow 25 $ run 100) # ccn 0 # s "synth"')
        player.run()
        self.peer.wait_for_listener()
        time.sleep(0.3)
        self.assertEqual(self.steps(), [])
        last = self.assert_plays(["fa"], 174, list(range(8)))
        self.assert_plays(["fb"], 96, list(range(last + 1, 12)))
        self.assert_plays(["f2 00 01", "fb"], 54, [32, 33, 34])
        self.assert_plays(["fa"], 30, [0, 1])

    def test_a_stream_may_have_other_beats_to_the_cycle(self):
        player = self.start(*SYNTH, "--midi-clock-in", "peer:out")
        player.run(WALTZ, 'd1 $ ccv (slow 25 $ run 100) # ccn 0 # s "synth"')
        self.peer.wait_for_listener()
        self.assert_plays(["f2 18 00", "fb"], 130, list(range(8, 16)))


if __name__ == "__main__":
    support.main()
