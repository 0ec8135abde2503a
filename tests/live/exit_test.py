"""Leaving: after `--cycles`, on signals, and while a device is frozen."""
import signal
import subprocess
import time
import unittest

import support
from support import jack, namespace, osc
from support.features import needs
from support.playing import PlayingTest


class Cycles(PlayingTest):
    def test_cycle_0_waits_for_the_first_typed_pattern(self):
        player, dirt = self.play("--cycles", 1)
        time.sleep(0.4)
        player.type('d1 $ s "a*4"')
        self.assertEqual(player.finish(), 0)
        self.assert_on_grid(dirt.wait(4), 4, 4)

    def test_it_ends_with_nothing_to_play(self):
        player, _ = self.play("--cycles", 1)
        self.assertEqual(player.finish(), 0)


class Signals(PlayingTest):
    def test_under_nohup_it_plays_on_after_a_hang_up(self):
        before = signal.signal(signal.SIGHUP, signal.SIG_IGN)
        self.addCleanup(signal.signal, signal.SIGHUP, before)
        player, dirt = self.play(self.file('d1 $ s "a*4"'))
        dirt.wait()
        player.process.send_signal(signal.SIGHUP)
        dirt.wait(len(dirt.plays()) + 16)

    def test_ctrl_c_stops_a_boot_file_or_code_on_the_command_line(self):
        code = 'putStrLn "ready" >> print (let spin k = spin k in spin 1 :: Int)'
        for options in (("-e", code), ("--boot", self.file(code, "boot.hs"))):
            player, _ = self.play(*options, "--time-limit", 60)
            player.wait_output("ready")
            player.process.send_signal(signal.SIGINT)
            player.wait_error("Interrupted.")


@needs("PORTAUDIO")
class Exit(unittest.TestCase):
    def test_a_second_interrupt_ends_it_though_the_sound_server_is_frozen(self):
        with jack.Server(period=1024) as server:
            player = server.spawn(support.TIDALC, "--control", "off", "--out", "audio", "-e", 'd1 $ s "bd"',
                                  stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            server.wait_for_port(":out_0")
            server.process.send_signal(signal.SIGSTOP)
            try:
                osc.wait_for(lambda: player.send_signal(signal.SIGINT) or player.poll() is not None, "it to exit", 14)
            finally:
                server.process.send_signal(signal.SIGCONT)
        self.assertIn(player.returncode, (0, 1))


namespace.enter()
support.main()
