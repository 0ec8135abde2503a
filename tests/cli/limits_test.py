"""Each limit gives a message that names it, and its flag moves it."""
import tempfile
import unittest
from pathlib import Path

import support

ENDLESS = "(fromIntegral . length . repeat <$> run 1)"


class Limits(unittest.TestCase):
    def refused(self, code, message, *options, command="query"):
        done = support.tidalc(command, *options, "-", stdin=code)
        self.assertEqual(done.returncode, 1, done.stderr)
        self.assertIn(message, done.stderr)
        return done

    def test_each_flag_moves_its_limit(self):
        for flag, low, code in [
            ("--source-limit", 0.01, "-- " + "x" * 20000),
            ("--nesting-limit", 5, "(" * 9 + "1" + ")" * 9),
            ("--nesting-limit", 5, 's "' + "[" * 9 + "a" + "]" * 9 + '"'),
            ("--time-limit", 0.01, "print $ length [1 .. 1000000]"),
            ("--memory-limit", 8, "print $ length $ reverse [1 .. 1000000]"),
            ("--memory-limit", 8, "print $ foldr (+) 0 [1 .. 50000]"),
            ("--onset-limit", 100, 'd1 $ s "a*101"'),
        ]:
            self.refused(code, flag, flag, low)
            support.output_of("query", "-", stdin=code)

    def test_the_defaults(self):
        self.refused("-- " + "x" * (4 << 20), "4 MiB")
        self.refused("(" * 1001 + "1" + ")" * 1001, "1000 deep")
        self.refused('d1 $ fast 1000001 $ s "a"', "1000000 onsets a cycle", "--count")
        self.assertEqual(support.output_of("query", "--count", "-e", 'd1 $ fast 1000000 $ s "a"'), "1000000\n")

    def test_the_fixed_ones(self):
        for code in 's "a!1000001"', 'n "0 .. 1000001"', 's "a(3,1000001)"', "n \"c'maj'1000001\"":
            self.refused(code, "the limit is 1000000")
        self.refused("print (10 ^ 80000)", "78,000 digits")
        self.refused("mapM_ (\\i -> setF (show i) 1) [1 ..]", "4096 control names")
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder) / "self.tidalc").write_text(f":script {path}")
            self.refused(path.read_text(), "16 deep")

    def test_each_fixed_bound_is_allowed_and_no_more(self):
        def items(count):
            return "(" + ", ".join(f"a{i}" for i in range(count)) + ")"
        for code, bound, beyond, message in [
            ("let f {} = 1", items(15), items(16), "15 things"),
            ("let f = ({})", "," * 14, "," * 15, "15 things"),
            ("let f = ({}1)", "," * 14, "," * 15, "15 things"),
            ("type T = ({}Int)", "Int, " * 14, "Int, " * 15, "15 things"),
            ("setcps {}", 1000, 1001, "to 1000 cycles"),
            ("setcps {}", "0.000001", "0.0000009", "from 0.000001"),
            ("setCycle ({})", -10 ** 9, -10 ** 9 - 1, "cycle 1000000000"),
            ("nudgeAll ({})", -10, -10.1, "up to 10"),
            ("void $ startTidal superdirtTarget {{oLatency = {}}} defaultConfig", 10, 10.1, "up to 10"),
            ("replicateM_ {} $ startTidal superdirtTarget defaultConfig", 64, 65, "64 streams"),
        ]:
            support.output_of("query", "-e", code.format(bound))
            self.refused(code.format(beyond), message)

    def test_names_cannot_be_made_for_ever(self):
        code = "let long = replicate 4000 'x'\n\nmapM_ (\\i -> pF (show i ++ long) 1 `seq` return ()) [1 ..]"
        self.refused(code, "64 MiB of them", "--time-limit", 100)

    def test_only_sixteen_slots_that_fail_together_are_reported(self):
        code = "mapM_ (\\i -> p (fromInteger i) $ n (([] !!) <$> run 1)) [1 .. 40]"
        done = self.refused(code, "not reported")
        self.assertEqual(done.stderr.count("error:"), 16)

    def test_a_slot_remembers_sixteen_patterns(self):
        played = support.events("".join(f"d1 $ n {i}\n\n" for i in range(30)) + "histpan 1 99 $ n 30")
        self.assertEqual(sorted(event["value"]["n"] for event in played), [*range(30 - 16, 30), 30])

    def test_a_slow_slot_ends_with_a_message_and_spares_the_rest(self):
        for runaway in f"n {ENDLESS}", "fast 1e12 $ degradeBy 1 $ s \"x\"":
            done = self.refused(f'd1 $ s "a*8"\n\nd2 $ {runaway}', "-limit", "--count", "--time-limit", 0.2)
            self.assertEqual(done.stdout, "8\n")

    def test_a_slot_that_fills_the_heap_slowly_goes_alone(self):
        code = """rows = [let r = [k .. k + 500] in length r `seq` r | k <- [0 ..]] :: [[Note]]

d1 $ s "a"

d2 $ n (segment 4 $ sig (\\t -> head (rows !! floor (t * 4))))"""
        done = self.refused(code, "--memory-limit", "--to", 1000, "--memory-limit", 8)
        self.assertEqual(done.stdout.count('"a"'), 1000)
        self.assertEqual(done.stderr.count("error:"), 1)

    def test_what_was_only_returned_can_be_forgotten(self):
        code = "xs <- return [1 ..]\n\nxs !! (10 ^ 8)\n\nlength (reverse [1 .. 60000])"
        done = support.tidalc("eval", "--keep-going", "--memory-limit", 16, "-", stdin=code)
        self.assertEqual((done.stdout, done.stderr.count("--memory-limit")), ("60000\n", 1))

    def test_a_loop_round_slices_meets_its_own_limit(self):
        self.refused('mapM_ (const $ once $ s "a") [1 ..]', "-limit", "--time-limit", 0.2)

    def test_a_script_of_runaways_is_given_up(self):
        done = self.refused("print (length [1 ..])\n\n" * 100, "left unread", "--keep-going", "--time-limit", 0.1)
        self.assertLess(done.stderr.count("error:"), 9)

    def test_an_endless_value_is_placed_after_many_collections(self):
        self.refused('repeat "a"', "<input>:1:1: error: this needs more", "--memory-limit", 16, command="eval")

    def test_errors_far_into_a_long_script_are_placed(self):
        self.refused("-- é\n" * 5000 + "{- " + "é" * 3000 + " -} nonesuch", "<input>:5001:3008:", command="check")


if __name__ == "__main__":
    support.main()
