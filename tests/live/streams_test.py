"""Boot files' streams: their targets, shapes, schedules and settings, and highlights."""
import support
from support import ROOT, namespace, osc
from support.playing import PlayingTest

BOOT = ROOT / "tests/cases/boot"
TARGET = 'dirtTarget {{oPort = {}, oLatency = {}, oSchedule = {}}}'


def stamp(message):
    return message.arguments[0] + message.arguments[1] / 1e6


class BootFiles(PlayingTest):
    def test_each_plays_through_superdirt_and_hushes(self):
        for name in ("classic", "custom-osc", "modern", "user-defs"):
            with self.subTest(name), osc.Receiver(57120, buses=[0]) as dirt:
                player = self.player("--boot", BOOT / f"{name}.hs")
                player.run('setcps 4 >> d1 (s "a*4") >> d7 (s "b")')
                self.assert_on_grid(dirt.wait(5, s="a", orbit=0, _id_="1"), 4, 4)
                dirt.wait(s="b", orbit=6)
                player.run('hush >> once (s "~ end")')
                end = dirt.wait(s="end")[0]
                self.assertEqual(player.finish(), 0)
                self.assertLess(max(p.timetag for p in dirt.plays() if p is not end), end.timetag - 0.1)
                self.assertEqual(player.errors, "")
                self.assertIn("Connected to SuperDirt.", player.output)

    def test_shapes_schedules_and_latencies_take_effect(self):
        dirt, lamps, plotter = self.receiver(57120, buses=[0]), self.receiver(7401), self.receiver(7402)
        player = self.player("--boot", BOOT / "custom-osc.hs", "--cps", 2)
        player.run('once $ s "a" # lamp "3 4" # level 0.5 # scene "dusk" # penx 0.25 >| zone "stage" ')
        player.run('x1 $ stack [lamp 7 # level 1 # tint "red" # latch "t", lamp 8, level 1]')
        (play,) = dirt.wait()
        lamp = lamps.wait(1, "/zone/stage/lamp/3")[0]
        self.assertEqual((lamp.types, lamp.arguments, lamp.timetag), ("fsfiif", [0.5, "white", 0.25, 1, 0, 0.5], None))
        self.assertGreater(lamp.arrival, play.timetag - 0.001)
        self.assertEqual(lamps.wait(1, "/zone/main/lamp/7")[0].arguments, [1, "red", 0.25, 1, 1, 0.5])
        self.assertEqual(lamps.wait(1, "/scene")[0]["scene"], "dusk")
        self.assertEqual({m.path for m in lamps.received}, {"/zone/stage/lamp/3", "/zone/main/lamp/7", "/scene"})
        (pen,) = plotter.wait(1, "/pen")
        self.assertEqual((pen.types, pen.arguments[2:], pen.timetag), ("iiff", [0.25, 0.5], None))
        self.assertAlmostEqual(stamp(pen), play.timetag, delta=1e-4)
        self.assertIn("Listening for external controls on 127.0.0.1:6011", player.output)

    def test_the_usual_target_goes_where_out_says(self):
        player, dirt = self.play("--boot", BOOT / "classic.hs")
        player.run('d1 $ s "a"')
        dirt.wait(s="a")

    def test_the_usual_targets_latency_is_taken_off_superdirts_timetags(self):
        plain = self.receiver()
        player, dirt = self.play()
        other = TARGET.format(plain.port, 0, "Pre BundleStamp")
        player.run(f"out <- startStream defaultConfig [(t, [superdirtShape]) | t <- [superdirtTarget, {other}]]",
                   'once $ s "a"')
        self.assertAlmostEqual(plain.wait()[0].timetag - dirt.wait()[0].timetag, 0.2, delta=1e-4)


class Targets(PlayingTest):
    def start(self, *targets, settings=""):
        wiring = ", ".join(f"({TARGET.format(port, latency, schedule)}, [{shapes}])" for port, latency, schedule, shapes in targets)
        return f"startStream (defaultConfig {{cCtrlListen = False{settings}}}) [{wiring}]"

    def test_latency_is_taken_off_and_events_still_leave_in_time(self):
        near, far = self.receiver(), self.receiver()
        player = self.player("--cps", 8)
        player.run("out <- " + self.start((near.port, "-0.1", "Pre BundleStamp", "superdirtShape"),
                                          (far.port, 0.3, "Pre BundleStamp", "superdirtShape")), 'd1 $ s "a*2"')
        self.assertAlmostEqual(near.wait()[0].timetag - far.wait()[0].timetag, 0.4, delta=1e-4)
        self.assertGreater(max(p.timetag - p.arrival for p in far.wait(8)), 0.06)

    def test_classic_dirt(self):
        dirt = self.receiver(7771)
        self.player("--cps", 2).run("out <- startStream defaultConfig [(dirtTarget, [dirtShape])]", 'd2 $ s "bd:3" # gain 2')
        play = dirt.wait(1, "/play")[0]
        self.assertEqual(play.types, "iifsffffffsffffififfffiffffsfffffi")
        self.assertEqual([play.arguments[i] for i in (2, 3, 16, 29, 33)], [2, "bd", 2, 3, 1])

    def test_a_value_stays_one_piece_of_a_path(self):
        lamps = self.receiver()
        shape = 'OSC "/{s}/{gain}/{x=y}" (ArgList [])'
        self.player().run("out <- " + self.start((lamps.port, 0, "Live", shape)), 'once $ s (pure "a/* {b}") # gain 1')
        self.assertEqual(osc.wait_for(lambda: lamps.received)[0].path, "/a____b_/1.0/y")

    def test_a_second_stream_has_its_own_slots(self):
        lamps = self.receiver()
        player, dirt = self.play()
        player.run('d1 $ s "a"', "out <- " + self.start((lamps.port, 0, "Pre BundleStamp", 'OSC "/x" (Named [])')))
        player.run('streamReplace out 1 $ s "b"')
        lamps.wait(1, "/x")
        player.run("instance Tidally where tidal = out", "hush", 'd2 $ s "c"')
        osc.wait_for(lambda: lamps.received[-1]["s"] == "c")
        dirt.wait(len(dirt.plays()) + 2)
        self.assertEqual({p["s"] for p in dirt.plays()}, {"a"})

    def test_a_saved_script_keeps_its_stream_and_may_move_it(self):
        first, second = self.receiver(), self.receiver()

        def script(port, sound):
            start = self.start((port, 0, "Pre BundleStamp", 'OSC "/x" (Named [])'))
            return f'out <- {start}\n\nstreamReplace out 1 $ s "{sound}*2"\n\nd1 $ s "drum"\n'
        song = self.file(script(first.port, "a"))
        _, dirt = self.play(song)
        first.wait(1, "/x")
        song.write_text(script(first.port, "b"))
        osc.wait_for(lambda: first.received[-1]["s"] == "b")
        song.write_text(script(second.port, "b"))
        second.wait(2, "/x")
        self.assert_on_grid(first.received + second.received, 2, 4)
        self.assertEqual(len({m.sender for m in first.received}), 1)
        self.assert_on_grid(dirt.wait(), 1, 4)

    def test_bad_settings_are_refused_with_their_place(self):
        player = self.player()
        for fields, complaint in (("oPort = 70000", "65535"), ("oLatency = 50", "oLatency"), ('oAddress = ""', "host")):
            player.run(f"out <- startTidal (superdirtTarget {{{fields}}}) defaultConfig")
            player.wait_error(complaint)
        self.assertEqual(player.errors.count("<input>:"), 3)

    def test_offline_a_stream_sends_nothing(self):
        dirt = self.receiver(57120)
        events = support.events('d1 $ s "a"', "--boot", BOOT / "classic.hs")
        dirt.close()
        self.assertEqual((len(events), dirt.received), (1, []))


class Highlights(PlayingTest):
    def test_each_step_is_sent_and_repeated_while_it_lasts(self):
        dirt, editor = self.receiver(57120, buses=[0]), self.receiver(6013)
        player = self.player("--boot", BOOT / "modern.hs", "--cps", 1)
        player.run('d1 $ s (deltaContext 7 3 "bd sn:2") # gain (deltaContext 20 4 "1")')
        plays = dirt.wait(3)
        lit = [m for m in editor.messages("/editor/highlights") if m.arguments[2] < 1]
        self.assertEqual({m.types for m in lit}, {"sffiiii"})
        self.assertEqual({tuple(m.arguments) for m in lit}, {
            ("1", 500000, 0, 8, 4, 10, 4), ("1", 500000, 0.5, 11, 4, 15, 4),
            ("1", 500000, 0, 21, 5, 22, 5), ("1", 500000, 0.5, 21, 5, 22, 5),
        })
        first = [m for m in lit if m.arguments[3] == 8]
        self.assertTrue(5 <= len(first) <= 22, len(first))
        for each in first:
            self.assertAlmostEqual(each.timetag - plays[0].timetag, 0.01, delta=1e-4)
        player.run('hush >> once (s "x")')
        osc.wait_for(lambda: editor.received[-1].arguments[0] == "unknown")


if __name__ == "__main__":
    namespace.enter()
    support.main()
