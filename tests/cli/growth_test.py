"""Ten times the input costs about ten times the processor time and memory, and not a hundred."""
import os
import subprocess
import tempfile
import unittest

import support

MOST = 30


def each(form, count, between):
    return between.join(form.format(i=i, j=i + 1) for i in range(count))


def definitions(count, between):
    return 'a0 = s "a"' + between + each("a{j} = rev a{i}", count, between)


# Each gives a script of a size, with the size at which it takes about a hundredth of a second.
SCRIPTS = {
    "script": (300, lambda n: each('d1 $ every 3 rev $ s "bd*2 sn" # n {i}', n, "\n\n")),
    "block": (300, lambda n: each('d1 $ s "bd*2 sn" # n {i}', n, "\n")),
    "stack": (500, lambda n: "d1 $ stack [" + each('s "a b" # n {i}', n, ", ") + "]"),
    "sequence": (10000, lambda n: 'd1 $ n "' + each("{i}", n, " ") + '"'),
    "do": (500, lambda n: "do\n" + each('  d1 $ s "a" # n {i}', n, "\n")),
    "chain": (500, lambda n: 'd1 $ s "a b"' + each(" # n {i}", n, "")),
    "definitions": (500, lambda n: definitions(n, "\n\n") + f"\n\nd1 a{n}"),
    "one_let": (500, lambda n: "let " + definitions(n, "\n    ") + f"\n\nd1 a{n}"),
    "local_let": (500, lambda n: "d1 $ let " + definitions(n, "\n         ") + f"\n  in a{n}"),
    "slots": (500, lambda n: each('p {i} $ s "a b"', n, "\n\n")),
    "failing_slots": (500, lambda n: each('p {i} $ (1 / "1 0") <~ s "a b"', n, "\n\n")),
    "errors": (500, lambda n: each('d1 $ s "a [{i}"', n, "\n\n")),
    "unknown_names": (100, lambda n: each("name{i} = 1\n\nd1 $ other{i}", n, "\n\n")),
}


def cost(script):
    """Whether it exited, what it said, its seconds of processor time, and its most memory."""
    with tempfile.TemporaryFile("w+") as source, tempfile.TemporaryFile("w+") as said:
        source.write(script)
        source.seek(0)
        with subprocess.Popen([support.TIDALC, "query", "--count", "--time-limit", "100", "-"],
                              stdin=source, stdout=subprocess.DEVNULL, stderr=said) as process:
            _, status, used = os.wait4(process.pid, 0)
        said.seek(0)
        return os.WIFEXITED(status), said.read(), used.ru_utime + used.ru_stime, used.ru_maxrss


class Growth(unittest.TestCase):
    def check(self, name):
        size, script = SCRIPTS[name]
        fails = name in ("failing_slots", "errors", "unknown_names")
        # A busy machine slows a run now and then, but never makes a quadratic one pass.
        for _ in range(3):
            *_, small_time, small_memory = cost(script(size))
            ended, said, time, memory = cost(script(10 * size))
            self.assertTrue(ended)
            self.assertEqual(bool(said), fails, said[:500])
            self.assertNotIn("-limit", said)
            if time < MOST * small_time:
                break
        self.assertLess(time / small_time, MOST)
        self.assertLess(memory / small_memory, 12)


for kind in SCRIPTS:
    setattr(Growth, f"test_{kind}", lambda self, name=kind: self.check(name))

if __name__ == "__main__":
    support.main()
