"""The file is what plays: every rule of saving a script, against a real OSC receiver."""
import os
import signal
import statistics
import time

import support
from support import osc
from support.playing import PlayingTest

TICK = 'd1 $ s "tick*8"\n\n'


class Reload(PlayingTest):
    def start(self, text, *options, cps=4):
        self.path = self.file(TICK + text)
        self.tidalc, self.dirt = self.play(self.path, *options, cps=cps)
        self.dirt.wait(s="tick")

    def save(self, text):
        self.path.write_text(TICK + text, encoding="utf-8")

    def pass_cycles(self, cycles=2):
        """Gives the plays of that many further cycles, after all that was under way."""
        start = self.dirt.wait(len(self.dirt.plays(s="tick")) + 8, s="tick")[-1]["cycle"]
        osc.wait_for(lambda: self.dirt.plays(s="tick")[-1]["cycle"] > start + cycles)
        return [p for p in self.dirt.plays() if start <= p["cycle"] < start + cycles]

    def sounds(self):
        return {play["s"] for play in self.pass_cycles()} - {"tick"}

    def test_a_broken_save_a_good_one_and_a_piped_block(self):
        self.start('d2 $ s "a*8"\n\nd3 $ s "x*8"\n', "--latency", 0.3, cps=2)
        self.save('d2 $ s "b*8"\n\nd3 $ every 3 $ s "y*8"\n')
        self.tidalc.wait_error(f"{self.path}:5:6: error: `every` needs a function")
        self.assertEqual(self.sounds(), {"a", "x"})
        self.save('d2 $ s "b*8"\n\nd3 $ s "y*8"\n')
        self.dirt.wait(s="b")
        self.tidalc.type(":{", "d4", '  $ s "piped"', ":}")
        self.dirt.wait(s="piped")
        for slot in "123":
            self.assert_on_grid(self.dirt.plays(_id_=slot), 8, 2)
        self.assertEqual(self.dirt.plays(s="b")[0]["cycle"], self.dirt.plays(s="y")[0]["cycle"])
        self.assertLess(self.dirt.plays(s="a")[-1]["cycle"], self.dirt.plays(s="b")[0]["cycle"])

    def test_a_save_is_heard_just_after_the_latency_even_at_a_slow_tempo(self):
        self.start('d2 $ s "v0*2000"\n', cps=0.125)
        delays = []
        for version in range(1, 10):
            saved = time.time()
            self.save(f'd2 $ s "v{version}*2000"\n')
            delays.append(self.dirt.wait(s=f"v{version}")[0].timetag - saved)
        self.assertGreaterEqual(min(delays), 0.06)
        self.assertLess(min(delays), 0.1, f"a slice lasts 0.25 s; the median was {statistics.median(delays)}")

    def test_a_slot_that_is_no_longer_set_falls_silent_and_others_are_left_alone(self):
        self.start('d2 $ s "a"\n\nd3 $ s "b"\n')
        self.tidalc.run('d4 $ s "typed"')
        self.save('d3 $ s "c"\n')
        self.dirt.wait(s="c")
        self.assertEqual(self.sounds(), {"c", "typed"})

    def test_another_files_slots_are_left_alone_and_its_uses_follow(self):
        first = self.file(TICK + 'let kit = s "a"\n\nd2 kit\n')
        second = self.file('d3 $ kit # n 1\n\nd4 $ s "own"\n')
        self.tidalc, self.dirt = self.play(first, second)
        self.dirt.wait(s="a", n=1.0)
        first.write_text(TICK + 'let kit = s "b"\n')
        self.dirt.wait(s="b", n=1.0)
        self.assertEqual({(p["_id_"], p["s"]) for p in self.pass_cycles()}, {("1", "tick"), ("3", "b"), ("4", "own")})

    def test_a_save_that_lacked_a_name_plays_once_an_earlier_file_has_it(self):
        first, second = self.file(TICK), self.file('d2 $ s "old"\n')
        self.tidalc, self.dirt = self.play(first, second)
        self.dirt.wait(s="old")
        second.write_text("d2 kit\n")
        self.tidalc.wait_error("`kit`")
        first.write_text(TICK + 'let kit = s "new"\n')
        self.dirt.wait(s="new")

    def test_mutes_and_solos_end_up_as_a_fresh_load_leaves_them(self):
        self.start('d2 $ s "a"\n\nd3 $ s "b"\n\nmute 2\n')
        self.assertEqual(self.sounds(), {"b"})
        self.save('d2 $ s "a"\n\nd3 $ s "b"\n\nsolo 1\nsolo 2\n')
        self.dirt.wait(s="a")
        self.assertEqual(self.sounds(), {"a"})
        self.save('d2 $ s "a"\n\nd3 $ s "c"\n')
        self.dirt.wait(s="c")
        self.assertEqual(self.sounds(), {"a", "c"})

    def test_a_one_off_fires_again_only_if_its_text_or_dependencies_change(self):
        script = 'let hit = s "{}"\n\ndo\n  d2 $ s "{}"\n  once hit {}\n  resetCycles\n'
        self.start(script.format("boom", "a", ""))
        self.dirt.wait(s="boom")
        self.save(script.format("boom", "b", "-- only a comment"))
        self.dirt.wait(s="b")
        self.save(script.format("bang", "b", ""))
        self.dirt.wait(s="bang")
        self.pass_cycles()
        self.assertEqual([len(self.dirt.plays(s=name)) for name in ("boom", "bang")], [1, 1])
        cycles = [play["cycle"] for play in self.dirt.plays(s="tick")]
        self.assertEqual(cycles, sorted(set(cycles)))

    def test_an_unchanged_transition_does_not_start_again(self):
        self.start('d2 $ s "old*8"\n')
        fade = 'd2 $ s "old*8"\n\nxfadeIn 2 1 $ s "new*8"\n\n'
        self.save(fade)
        osc.wait_for(lambda: [p for p in self.dirt.plays(s="new") if p.controls.get("gain", 1) > 0.999])
        self.pass_cycles(1)
        self.save(fade + 'd3 $ s "mark"\n')
        marked = self.dirt.wait(s="mark")[0]["cycle"]
        self.pass_cycles(1)
        gains = [p.controls.get("gain", 1) for p in self.dirt.plays(s="new") if p["cycle"] > marked - 1]
        self.assertGreater(min(gains), 0.999)

    def test_an_unchanged_pattern_keeps_its_state_and_its_trigger_time(self):
        self.start("")
        self.pass_cycles(1)
        kept = 'd2 $ s "count*8" # nCount "k"\n\nd3 $ qtrigger $ s "run" # n (slow 1000 $ run 1000)\n\n'
        self.save(kept)
        self.dirt.wait(3, s="run")
        self.save(kept + 'd4 $ s "mark"\n')
        self.dirt.wait(s="mark")
        self.pass_cycles()
        for name in ("count", "run"):
            numbers = [play["n"] for play in self.dirt.plays(s=name)]
            self.assertEqual(numbers, [numbers[0] + i for i in range(len(numbers))])

    def test_a_definition_in_a_script_file_updates_its_users(self):
        kit = self.file('let kick = s "a"\n', "kit.hs")
        self.start(f':script {kit}\n\nd2 kick\n')
        self.dirt.wait(s="a")
        kit.write_text('let kick = s "b"\n')
        self.dirt.wait(s="b")
        self.assertEqual(self.sounds(), {"b"})

    def test_the_prompt_sees_the_files_definitions(self):
        self.start('let kick = s "a"\n')
        self.tidalc.run("d2 kick")
        self.assertEqual(self.sounds(), {"a"})

    def test_saving_by_rename_by_truncating_and_through_a_link(self):
        real = self.file(TICK + 'd2 $ s "a"\n', "real.tidalc")
        link = self.file("", "unused").with_name("link.tidalc")
        link.symlink_to(real)
        self.tidalc, self.dirt = self.play(link)
        self.dirt.wait(s="a")
        real.with_name("draft").write_text(TICK + 'd2 $ s "renamed"\n')
        os.rename(real.with_name("draft"), real)
        self.dirt.wait(s="renamed")
        with link.open("w") as slowly:
            slowly.write(TICK)
            slowly.flush()
            self.assertEqual(self.sounds(), {"renamed"})
            slowly.write('d2 $ s "truncated"\n')
        self.dirt.wait(s="truncated")
        link.with_name("next").symlink_to(self.file(TICK + 'd2 $ s "relinked"\n'))
        os.rename(link.with_name("next"), link)
        self.dirt.wait(s="relinked")

    def test_a_missing_or_empty_file_changes_nothing(self):
        self.start('d2 $ s "a"\n')
        self.path.unlink()
        self.assertEqual(self.sounds(), {"a"})
        self.path.write_text("")
        self.assertEqual(self.sounds(), {"a"})
        self.save('d2 $ s "b"\n')
        self.dirt.wait(s="b")
        self.assertNotIn("error", self.tidalc.errors)

    def test_nor_does_an_empty_script_file(self):
        kit = self.file('d2 $ s "a"\n', "kit.hs")
        self.start(f":script {kit}\n")
        kit.write_text("")
        self.assertEqual(self.sounds(), {"a"})

    def test_a_script_file_may_be_deleted_with_the_line_that_reads_it(self):
        kit = self.file('d2 $ s "a"\n', "kit.hs")
        self.start(f":script {kit}\n")
        kit.unlink()
        self.save('d2 $ s "b"\n')
        self.dirt.wait(s="b")

    def test_saving_through_a_hard_link(self):
        path = self.file(TICK)
        other = self.file("").with_name("other.tidalc")
        os.link(path, other)
        _, dirt = self.play(path)
        dirt.wait(s="tick")
        other.write_text('d2 $ s "b"\n')
        dirt.wait(s="b")

    def test_a_write_with_no_close_is_noticed(self):
        self.start('d2 $ s "a"\n')
        with self.path.open("a") as held:
            held.write('\nd3 $ s "unclosed"\n')
            held.flush()
            self.dirt.wait(s="unclosed")

    def test_two_files_that_set_one_slot_are_named(self):
        first, second = self.file(TICK + 'd2 $ s "a"\n'), self.file('d2 $ s "b"\n')
        self.tidalc, self.dirt = self.play(first, second)
        warning = f"{second}:1:1: warning: slot 2 is also set at {first}:3"
        self.tidalc.wait_error(warning)
        first.write_text(TICK + 'd2 $ s "c"\n')
        osc.wait_for(lambda: self.tidalc.errors.count(warning) == 2)
        self.assertEqual(self.tidalc.errors.count("also set"), 2)

    def test_hush_and_panic_do_not_wait_for_an_endless_statement(self):
        for stop in (["hush"], [":{", "panic", ":}"]):
            self.tidalc, self.dirt = self.play("--time-limit", 1000)
            self.tidalc.run('d1 $ s "tick*8"', "let spin k = spin k")
            self.dirt.wait(s="tick")
            self.tidalc.type("print (spin 1 :: Int)", 'd2 $ s "before*8"', ":{", "do", "  hush", "  return ()", ":}")
            self.pass_cycles(1)
            self.tidalc.type('d3 $ s "before*8"', *stop, 'd4 $ s "after*8"')
            osc.wait_for(lambda: time.time() > self.dirt.plays(s="tick")[-1].timetag + 0.5)
            if "panic" in stop:
                self.dirt.wait(s="superpanic")
            self.tidalc.process.send_signal(signal.SIGINT)
            start = self.dirt.wait(9, s="after")[4].timetag
            self.assertEqual({play["s"] for play in self.dirt.plays() if play.timetag > start}, {"after"})

    def test_a_folder_that_is_replaced_is_found_again(self):
        self.start('d2 $ s "a"\n')
        self.path.unlink()
        self.path.parent.rmdir()
        self.pass_cycles(1)
        self.path.parent.mkdir()
        self.save('d2 $ s "b"\n')
        self.dirt.wait(s="b")

    def test_an_error_while_running_changes_nothing(self):
        self.start('d2 $ s "a"\n')
        self.save('d2 $ s "b"\n\nd3 $ head []\n')
        self.tidalc.wait_error(":5:6: error: `head`")
        self.assertEqual(self.sounds(), {"a"})

    def test_keep_going_skips_broken_blocks(self):
        self.start('d2 $ s "a"\n\nanother verse\n\nd3 $ s "b"\n', "--keep-going")
        self.assertEqual(self.sounds(), {"a", "b"})
        self.assertIn(":5:1: error", self.tidalc.errors)

    def test_a_file_that_starts_broken_plays_from_cycle_zero_once_mended(self):
        self.path = self.file("d1 $ s [\n")
        self.tidalc, self.dirt = self.play(self.path)
        self.tidalc.wait_error(":1:8: error")
        self.save("")
        self.assertEqual(self.dirt.wait(s="tick")[0]["cycle"], 0)

    def test_it_outlives_its_input_and_ends_on_ctrl_c(self):
        self.start("")
        self.tidalc.process.stdin.close()
        self.pass_cycles(1)
        self.tidalc.process.send_signal(signal.SIGINT)
        self.assertEqual(self.tidalc.finish(), 0)

    def test_cycles_ends_it_after_exactly_that_many(self):
        self.start("setcps 2\n", "--cycles", 2, "--latency", 0.3)
        self.assertEqual(self.tidalc.finish(), 0)
        self.dirt.close()
        self.assertEqual(len(self.dirt.plays()), 16)
        self.assert_on_grid(self.dirt.plays(), 8, 2)


support.main()
