"""--serial, on a pty."""
import os
import select
import tempfile
import time
from pathlib import Path

import support
from support.osc import wait_for
from support.playing import PlayingTest

QUIET = ("--out", "none", "--control", "off")


class SerialTest(PlayingTest):
    def setUp(self):
        self.path = Path(self.enterContext(tempfile.TemporaryDirectory())) / "usb-0:1.0-port"
        self.plug_in()
        self.addCleanup(self.unplug)

    def plug_in(self):
        self.ends, self.received = os.openpty(), b""
        self.path.symlink_to(os.ttyname(self.ends[1]))

    def unplug(self):
        self.path.unlink()
        for end in self.ends:
            os.close(end)

    def lines(self):
        while select.select(self.ends[:1], [], [], 0)[0]:
            self.received += os.read(self.ends[0], 65536)
        return self.received.decode("ascii").split("\n")[:-1]

    def start(self, *options):
        return self.player(*QUIET, "--serial", f"robot={self.path}", *options)

    def test_a_line_an_event_with_text_kept_as_text(self):
        support.output_of(
            *QUIET, "--serial", f"robot={self.path}:9600", "--cps", 4, "--cycles", 1, "-e",
            'p "arm" $ fastcat [s "robot:3" # pF "angle" (-22.5), s "bd", s "robot" # array (pure [0, 200])'
            ' # pS "say so" (pure "a=b\\n100% \\233") # pF "delta" 9]')
        wait_for(lambda: len(self.lines()) >= 2, "two lines")
        self.assertEqual(self.lines(), [
            "angle=-22.5 cps=4 cycle=0 delta=0.083333 n=3 s=robot",
            "array=0,200 cps=4 cycle=0.666667 delta=9 s=robot say%20so=a%3Db%0A100%25%20%C3%A9",
        ])

    def test_numbers_that_are_not_finite_or_round_to_nothing(self):
        support.output_of(*QUIET, "--serial", f"robot={self.path}", "--cps", 4, "--cycles", 1, "-e",
                          'p 1 $ s "robot" # pF "a" (0/0) # pF "b" (-1/0) # pF "c" (-1e-9)')
        self.assertEqual(wait_for(self.lines, "a line"), ["a=nan b=-inf c=0 cps=4 cycle=0 delta=0.25 s=robot"])

    def test_lines_put_off_for_days_leave_room_for_others(self):
        player = self.start("--cps", 4)
        player.run('d2 $ fast 3000 $ s "robot" # nudge 1e6 # pS "text" (pure (replicate 900 \'x\'))')
        player.wait_error("not taking lines")
        player.run('hush >> once (s "robot" # pS "text" (pure (replicate 950 \'y\')))')
        self.assertIn("yyy", wait_for(self.lines, "a line", 10)[0])

    def test_a_line_waits_until_it_is_due(self):
        player = self.start("--latency", 0.7)
        player.run()
        asked = time.monotonic()
        player.type('once $ s "robot"')
        wait_for(self.lines, "a line")
        self.assertGreater(time.monotonic() - asked, 0.7)

    def test_a_device_that_stops_reading_blocks_nothing_and_tears_no_line(self):
        other = os.openpty()
        for end in other:
            self.addCleanup(os.close, end)
        player = self.start("--serial", f"lamp={os.ttyname(other[1])}")
        player.type(f'd1 $ s "robot*1000" # pS "text" (pure "{"x" * 700}")')
        player.wait_error("not taking lines")
        player.type('once $ s "lamp"')
        self.assertTrue(select.select(other[:1], [], [], 30)[0])
        stuck = len(self.lines())
        wait_for(lambda: len(self.lines()) > stuck + 20, "more lines")
        for line in self.lines():
            self.assertRegex(line, r"^cps=\S+ cycle=\S+ delta=\S+ orbit=0 s=robot text=x{700}$")
        time.sleep(0.3)
        self.assertEqual(player.finish(), 0)

    def test_an_unplugged_device_is_picked_up(self):
        player = self.start()
        player.type('d1 $ s "robot*32"')
        wait_for(self.lines, "a line")
        self.unplug()
        player.wait_error("has gone")
        self.plug_in()
        wait_for(self.lines, "a line on the new device")

    def test_refusals(self):
        plain = self.path.with_name("notes.txt")
        plain.write_text("mine")
        for device, status, words in ((f"a={plain}", 1, "not a serial device"), (f"a={plain}x", 1, "No such file"),
                                      (f"a={self.path}:0", 2, "speed"), ("a", 2, "NAME=DEVICE")):
            done = support.tidalc(*QUIET, "--serial", device)
            self.assertEqual(done.returncode, status, device)
            self.assertIn(words, done.stderr)
        self.assertEqual(plain.read_text(), "mine")


if __name__ == "__main__":
    support.main()
