"""A tidalc that plays against the clock, with pipes to type into and read from."""
import subprocess
import tempfile
import threading
import unittest
from pathlib import Path

from support import TIDALC, osc


class Player:
    """`output` and `errors` hold all that it has written so far."""

    def __init__(self, *arguments, **more):
        self.process = subprocess.Popen(
            [TIDALC, *map(str, arguments)], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
            stderr=subprocess.PIPE, encoding="utf-8", errors="replace", **more,
        )
        self.output = self.errors = ""
        self.marks = 0
        self.readers = [threading.Thread(target=self.read, args=pair, daemon=True)
                        for pair in ((self.process.stdout, "output"), (self.process.stderr, "errors"))]
        for reader in self.readers:
            reader.start()

    def read(self, pipe, name):
        with pipe:
            for line in pipe:
                setattr(self, name, getattr(self, name) + line)

    def type(self, *lines):
        self.process.stdin.write("".join(line + "\n" for line in lines))
        self.process.stdin.flush()

    def run(self, *lines):
        """Type the lines, wait until they have been evaluated, and give what they printed."""
        self.marks += 1
        mark, before = f"mark {self.marks}\n", len(self.output)
        self.type(*lines, f'putStrLn "{mark.strip()}"')
        self.wait_output(mark)
        return self.output[before:self.output.index(mark)]

    def wait_output(self, text):
        osc.wait_for(lambda: text in self.output, lambda: f"{text!r} in {self.output!r}; errors: {self.errors}")

    def wait_error(self, text):
        osc.wait_for(lambda: text in self.errors, lambda: f"{text!r} in {self.errors!r}")

    def finish(self):
        """End its input, wait for it to exit, and give its status."""
        self.process.stdin.close()
        status = self.process.wait(osc.PATIENCE)
        for reader in self.readers:
            reader.join()
        return status

    def close(self):
        self.process.terminate()
        try:
            self.finish()
        finally:
            self.process.kill()


class PlayingTest(unittest.TestCase):
    """What these methods make is cleaned up after the test."""

    def receiver(self, port=0, buses=None):
        made = osc.Receiver(port, buses)
        self.addCleanup(made.close)
        return made

    def player(self, *arguments, **more):
        made = Player(*arguments, **more)
        self.addCleanup(made.close)
        return made

    def file(self, text, name="song.tidalc"):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        path = Path(folder.name) / name
        path.write_text(text, encoding="utf-8")
        return path

    def play(self, *arguments, cps=4, control="off"):
        """A player and the receiver that stands in for its SuperDirt, on a port of its own."""
        dirt = self.receiver()
        options = ["--out", f"dirt:127.0.0.1:{dirt.port}", "--control", control, "--cps", cps]
        return self.player(*options, *arguments), dirt

    def assert_on_grid(self, plays, each_cycle, cps, first_cycle=0):
        """Every onset of a steady pulse came once, in order, within 0.1 ms of its ideal time."""
        self.assertTrue(plays)
        for i, play in enumerate(plays):
            self.assertAlmostEqual(play["cycle"], first_cycle + i / each_cycle, delta=1e-4)
            self.assertAlmostEqual(play.timetag - plays[0].timetag, i / each_cycle / cps, delta=1e-4)
