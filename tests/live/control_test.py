"""The control port, and keeping time through runaway code and stalls."""
import signal
import time

import support
from support import osc
from support.playing import PlayingTest


class ControlPort(PlayingTest):
    def setUp(self):
        self.port = osc.free_port()
        self.tidalc, self.dirt = self.play(control=self.port, cps=8)
        self.tidalc.run('d1 (s "a") >> p "x" (s "b")')
        self.marks = 0

    def send(self, *packets):
        """Sends them, and waits until they have been obeyed."""
        self.marks += 1
        for packet in (*packets, osc.encode("/ctrl", "mark", self.marks)):
            osc.send(self.port, packet)
        osc.wait_for(lambda: self.tidalc.run('getState "mark"') == f"Just {self.marks}\n")

    def test_ctrl_sets_what_patterns_read(self):
        self.tidalc.run('d1 $ s (cS "a" "sound") # gain "^7" # cut (cI 0 "group")')
        self.send(osc.bundle(osc.encode("/ctrl", "sound", "z"), osc.bundle(osc.encode("/ctrl", 7, 0.5))),
                  osc.encode("/ctrl", "group", 3))
        self.dirt.wait(s="z", gain=0.5, cut=3)

    def test_mutes_and_solos(self):
        for packet, listed in (
            (("/mute", 1), "(1) - muted\nx\n"), (("/unmute", "1"), "1\nx\n"), (("/solo", "x"), "(1)\nx - solo\n"),
            (("/unsolo", "x"), "1\nx\n"), (("/muteAll",), "(1) - muted\n(x) - muted\n"), (("/unmuteAll",), "1\nx\n"),
            (("/solo", 1), "1 - solo\n(x)\n"), (("/unsoloAll",), "1\nx\n"), (("/mute", "nobody"), "1\nx\n"),
        ):
            self.send(osc.encode(*packet))
            self.assertEqual(self.tidalc.run("list"), listed, packet)

    def test_silence_and_hush(self):
        for packet, left in ((("/silence", "x"), {"a"}), (("/hush",), set())):
            self.send(osc.encode(*packet))
            self.tidalc.run(f'once $ s "from ~ ~ to" # n {self.marks} # nudge 0.001')
            self.tidalc.run(f'once $ s "~ ~ ~ end" # n {self.marks}')
            self.dirt.wait(s="end", n=self.marks)
            start = self.dirt.plays(s="from", n=self.marks)[0].timetag
            if left:
                self.dirt.wait(len(self.dirt.plays(s="a")) + 2, s="a")
            self.assertEqual({p["s"] for p in self.dirt.plays() if p.timetag > start and "_id_" in p.controls}, left)

    def test_tempo_and_position(self):
        self.send(osc.encode("/setcps", 10.0))
        self.dirt.wait(cps=10)
        self.send(osc.encode("/setbpm", 2160.0), osc.encode("/setCycle", 1000.0))
        before = self.dirt.wait(s="a", cycle=1000, cps=9)[0]
        self.send(osc.encode("/nudgeAll", 0.02, types="d"))
        after = self.dirt.wait(len(self.dirt.plays()) + 8)[-1]
        self.assertAlmostEqual(after.timetag - before.timetag, (after["cycle"] - 1000) / 9 + 0.02, delta=1e-4)
        self.send(osc.encode("/resetCycles", "anything"))
        self.dirt.wait(cycle=0, cps=9)

    def test_bad_packets_change_nothing_and_flood_no_log(self):
        bad = [b"", b"hush", b"/hush", osc.bundle(osc.encode("/hush"), b"/x\0\0,i\0\0"), osc.encode("/hush", 1),
               osc.encode("/eval", "hush"), osc.encode("/setcps", float("nan")), osc.encode("/setcps", -1.0),
               osc.encode("/setCycle", 1e30), osc.encode("/nudgeAll", 1.0), osc.encode("/mute"), osc.encode("/\x1b[2J")]
        self.send(*bad, *(osc.encode(f"/unknown{i}") for i in range(100)))
        self.assert_on_grid(self.dirt.wait(len(self.dirt.plays(s="a")) + 2, s="a"), 1, 8)
        self.tidalc.wait_error("Unhandled OSC")
        self.assertLess(len(self.tidalc.errors.splitlines()), 30)
        self.assertNotIn("\x1b", self.tidalc.errors)

    def test_a_busy_port_is_only_a_warning(self):
        second, dirt = self.play(control=f"127.0.0.1:{self.port}")
        second.run('d1 $ s "c"')
        second.wait_error(f"cannot listen for controls on 127.0.0.1:{self.port}")
        dirt.wait(s="c")


class KeepingTime(PlayingTest):
    def test_slots_that_go_wrong_together_cost_the_others_nothing(self):
        # With this much in hand, a beat is lost only if the scheduler itself is held up.
        player, dirt = self.play("--latency", 0.3, cps=2)
        slow = "n (fromIntegral . (\\k -> length [k ..]) <$> run 1)"
        player.run('d1 (s "tick*8") >> forM_ [2 .. 7] (\\i -> p (fromInteger i) '
                   f'$ cat [s "a", [fast 1e9, (# {slow}), (# n (undefined <$> run 2))] !! fromInteger (mod i 3) $ s "x"])')
        osc.wait_for(lambda: player.errors.count("error:") == 6, lambda: player.errors)
        self.assert_on_grid(dirt.wait(32, s="tick"), 8, 2)
        self.assertEqual((len(dirt.plays(s="a")), player.errors.count("error:")), (6, 6))

    def test_after_a_stop_it_resumes_in_time_with_no_burst(self):
        player, dirt = self.play(cps=2)
        player.run('d1 $ s "a*16"')
        first = dirt.wait()[0]
        player.process.send_signal(signal.SIGSTOP)
        time.sleep(1)
        count, resumed = len(dirt.plays()), time.time()
        player.process.send_signal(signal.SIGCONT)
        later = dirt.wait(count + 8)[count:]
        self.assertLessEqual(sum(p.timetag < resumed for p in later), 1)
        self.assertAlmostEqual(later[-1].timetag - first.timetag, later[-1]["cycle"] / 2, delta=1e-4)


if __name__ == "__main__":
    support.main()
