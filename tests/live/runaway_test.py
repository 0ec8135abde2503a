"""Whatever is typed or saved gets a message or works, while d1 keeps time and the prompt answers."""
import os
import re
import subprocess

import support
from support import osc
from support.pulse import PULSE, PulseTest

DENSE, SLOW, MEMORY, TIME = "--onset-limit|in time", "in time", "--memory-limit", "--time-limit"
ANY_LIMIT = "-limit|in time"
ENDLESS = "fromIntegral (length (repeat k))"

LISTED = {
    'd2 $ fast 1e9 $ s "x"': DENSE,
    'd3 $ s "x!999999999"': "the limit is 1000000",
    'd4 $ chop 100000000 $ s "x"': DENSE,
    'd5 $ (1 / "<2 1 0>") <~ s "x*2"': "division by zero",
    'd6 $ every 2 (const undefined) $ s "x"': "`undefined`",
    'd7 $ stack (repeat (s "x"))': MEMORY,
    "d8 $ n (fastFromList [2, 2 .. 3])": ANY_LIMIT,
    "let loop = loop in d9 loop": "in terms of itself",
    "foldr (+) 0 [1 ..]": MEMORY,
    "2 ^ (10 ^ 12)": "78,000 digits",
    "setcps (0 / 0)": "not a number",
    "(" * 50000 + "1" + ")" * 50000: "--nesting-limit",
}


def slots(count, pattern):
    return f"mapM_ (\\i -> p (fromString (show i)) $ {pattern}) [101 .. {100 + count}]"


def on_cue(change):
    """A pattern that is harmless until the control `cue` is set."""
    return f'innerJoin $ (\\k -> if k > 0 then {change} $ s "x" else s "x") <$> cF 0 "cue"'


class Runaways(PulseTest):
    def expect(self, action, message, times=1):
        start = len(self.tidalc.errors)
        action()
        osc.wait_for(lambda: len(re.findall(f"error: .*({message})", self.tidalc.errors[start:])) >= times,
                     lambda: f"{times} of {message!r} in {self.tidalc.errors[start:][:2000]!r}")

    def refused(self, code, message, times=1):
        self.expect(lambda: self.tidalc.run(code), message, times)

    def accepted(self, *lines):
        before = self.tidalc.errors.count("error:")
        printed = self.tidalc.run(*lines)
        self.assertEqual(self.tidalc.errors.count("error:"), before, self.tidalc.errors[-1000:])
        return printed

    def save(self, *blocks):
        return lambda: self.song.write_text("\n\n".join([PULSE, *blocks]))

    def assert_unharmed(self):
        self.assertEqual(self.tidalc.run("sum [1 .. 200000]"), "20000100000\n")
        self.assert_kept_time()

    def test_the_usual_ones_typed_and_saved(self):
        self.perform("--memory-limit", 24)
        for code, message in LISTED.items():
            self.refused(code, message)
            self.expect(self.save(code), message)
        self.assert_unharmed()

    def test_the_usual_ones_all_in_one_save(self):
        self.perform("--keep-going")
        self.expect(self.save(*LISTED), "", len(LISTED))
        self.assert_unharmed()
        self.assertEqual(self.tidalc.errors.count("error:"), len(LISTED))

    def test_inside_other_commands(self):
        self.perform()
        self.accepted('d2 $ s "x*4" # gain (cF 1 "g")', 'd4 $ s "x"')
        for code, message in {
            "all (fast 1e9)": DENSE,
            "all (const undefined)": "`undefined`",
            'once $ fastcat [s "x", fast 1e9 $ s "x"]': DENSE,
            'jumpIn 4 1 $ fast 1e9 $ s "x"': DENSE,
            'setF "g" (fast 1e9 "1 2")': DENSE,
            "mapM_ (\\i -> setF (show i) 1) [1 ..]": "4096 control names",
            'd5 $ s "x*8" # nCountTo "c" 0': "division by zero",
            f'd6 $ s "x*8" # nTake "t" [0, 1, let k = 1 in {ENDLESS}]': ANY_LIMIT,
            "d9 $ " + 'fix (fast 2) (s "x") $ ' * 20 + 's "x"': ANY_LIMIT,
            "d7 $ " + "jux rev $ " * 24 + 's "x"': ANY_LIMIT,
        }.items():
            self.refused(code, message)
        self.accepted("d10 $ " + "stretch $ " * 16 + 's "x ~ y ~"')
        self.tidalc.run('d8 $ cps "0 -1 1e9"')
        self.tidalc.wait_error("the tempo must be")
        self.assert_unharmed()

    def test_many_that_go_wrong_on_one_cue(self):
        self.perform()
        for i, change in enumerate(["fast 1e9", "chop 100000000", "stack . repeat", "const undefined"] * 4):
            self.accepted(f"p {i + 2} $ {on_cue(change)}")
        self.accepted(slots(200, on_cue(f"(# n (pure ({ENDLESS})))")))
        self.refused('setF "cue" 1', "", 32)
        self.tidalc.wait_error("are not reported")
        self.assert_unharmed()
        self.assertEqual(self.tidalc.errors.count("error:"), 32)

    def test_many_that_turn_to_huge_fractions_on_one_cue(self):
        self.perform()
        changes = ["rotL (1 % 3 ^ 150000) . fast 8", "_fast (8 + 1 % 3 ^ 40000) . rotR (1 % 5 ^ 30000)"]
        for i, change in enumerate(changes * 8):
            self.accepted(f"p {i + 2} $ {on_cue(change)}")
        self.accepted(slots(200, on_cue(changes[0])))
        self.tidalc.run('setF "cue" 1')
        self.pulse.wait(1)
        self.assert_unharmed()

    def test_crowds(self):
        self.perform()
        self.refused(slots(5000, 's "x"'), "1000 slots")
        self.refused('mapM_ (const $ once $ s "x") [1 ..]', "1000 `once`s")
        self.accepted('mapM_ (const $ once $ s "x*4") [1 .. 900]', slots(900, 's "x"'))
        self.pulse.wait(0.3)
        self.refused(slots(40, 'fast 20000 $ s "x"'), SLOW)
        self.assert_unharmed()

    def test_definitions_do_not_keep_what_failed(self):
        self.perform("--memory-limit", 16)
        for i in range(8):
            self.accepted(f"let xs{i} = [1 ..] :: [Int]")
            self.refused(f"xs{i} !! (10 ^ 8)", MEMORY)
        for i in range(60):
            self.assertEqual(self.accepted(f"let ys{i} = [0 ..] :: [Int]", f"ys{i} !! 30000"), "30000\n")
        self.assertEqual(self.accepted("xs0 !! 5"), "6\n")
        self.assert_unharmed()

    def test_a_slot_that_fills_the_heap_slowly(self):
        self.perform("--memory-limit", 8)
        self.accepted("let rows = [let r = [k .. k + 2000] in length r `seq` r | k <- [0 ..]] :: [[Note]]")
        self.refused('d2 $ trigger $ n (segment 16 $ sig (\\t -> head (rows !! floor (t * 16)))) # s "x"', MEMORY)
        self.assert_unharmed()

    def test_what_slots_played_before_is_let_go(self):
        self.perform("--memory-limit", 16)
        for _ in range(20):
            self.accepted('d2 $ let xs = [1 ..] :: [Note] in xs !! 50000 `seq` n ((xs !!) <$> irand 9)')
        self.assert_unharmed()

    def test_huge_values(self):
        self.perform("--memory-limit", 32)
        self.accepted("d2 $ fast 400 $ s (pure (replicate 100000 'x'))")
        self.tidalc.wait_error("too large to be sent")
        self.refused('d3 $ s (pure (cycle "x"))', ANY_LIMIT)
        self.refused("error (replicate 100000 'x')", r"x\.\.\.\n")
        self.tidalc.run('d4 $ pure (1 % 3 ^ 100000) <~ s "x*400"',
                        'd5 $ compressArc (Arc (1 % 3 ^ 9000) (1 - 1 % 5 ^ 7000)) $ s "x"')
        self.pulse.wait(0.5)
        self.assert_unharmed()

    def test_huge_sources(self):
        self.perform("--time-limit", 0.5, "--memory-limit", 32)
        self.refused("length [" + "1," * 2000000 + "1]", ANY_LIMIT)
        self.refused("-- " + "x" * 4200000, "--source-limit")
        self.expect(self.save("-- " + "x" * 4200000), "--source-limit")
        self.expect(self.save("(" * 4000000), ANY_LIMIT)
        self.expect(self.save(*(f"a{i} = {i}" for i in range(200000))), ANY_LIMIT)
        self.tidalc.wait_error("the rest is left unread")
        doubling = "; ".join(f"f{i + 1} x = f{i} (f{i} x)" for i in range(8))
        self.refused(f"let f0 x = (x, x); {doubling}", ANY_LIMIT)
        os.mkfifo(pipe := self.song.with_name("pipe"))
        self.refused(f":script {pipe}", "not an ordinary file")
        self.assert_unharmed()

    def test_endless_printing_to_streams_that_are_blocked_closed_or_full(self):
        for kind in "blocked", "closed", "full":
            reader, writer = os.pipe()
            with open(reader, "rb") as unread, open(writer, "wb") as pipe, open("/dev/full", "wb") as full:
                stream = full if kind == "full" else pipe
                if kind == "closed":
                    unread.close()
                with subprocess.Popen([support.TIDALC, *self.options(), "--time-limit", "0.3"], text=True,
                                      stdin=subprocess.PIPE, stdout=stream, stderr=stream) as process:
                    try:
                        print('putStr (cycle "ab")', PULSE, 'putStr (cycle "ab")', "d2 $ fast 1e9 $ s \"x\"",
                              file=process.stdin, sep="\n", flush=True)
                        self.follow(process)
                        self.pulse.wait(0.3)
                        self.assert_kept_time()
                    finally:
                        process.kill()


if __name__ == "__main__":
    support.main()
