"""Leaving: after `--cycles`, and while a device is frozen."""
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
