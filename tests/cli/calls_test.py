"""The command line as a whole: help, mistaken commands, and standard streams that fail."""
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import support
from support import output_of
from support.terminal import Terminal

QUIET = "--out none --control off"


def shell(words):
    return subprocess.run(["sh", "-c", f'exec "$0" {words}', support.TIDALC], stdin=subprocess.DEVNULL,
                          capture_output=True, text=True, timeout=20, check=False)


class Help(unittest.TestCase):
    def test_each_group_has_one_column(self):
        for group in output_of("--help").split("\n\n")[1:-1]:
            starts = {re.match(r"  \S+( \S+)?  +", line).end() for line in group.splitlines()[1:]}
            self.assertEqual(len(starts), 1, group)

    def test_commands_are_in_alphabetical_order(self):
        names = re.findall(r"^  ([a-z]+) ", output_of("--help"), flags=re.M)
        self.assertEqual(names, sorted(names))

    def test_it_fits_a_terminal(self):
        terminal = Terminal("sh", "-c", 'stty cols 80; "$0" --help; read line', support.TIDALC)
        self.addCleanup(terminal.close)
        terminal.wait("man tidalc")
        self.assertLessEqual(max(map(len, terminal.screen.splitlines())), 80)
        self.assertEqual(terminal.screen.split(), output_of("--help").split())

    def test_other_ways_to_ask(self):
        for asked, same in (("help", "--help"), ("help draw", "draw --help"), ("help every", "doc every"), ("doc -h", "doc --help")):
            self.assertEqual(output_of(*asked.split()), output_of(*same.split()))


class Mistakes(unittest.TestCase):
    def test_a_word_that_was_meant_for_a_command(self):
        for call, advice in (("rendr a.tidalc -o a.wav", "did you mean `render`?"), ("play a.tidalc", "tidalc FILE"),
                             ("--cps 1 query a.tidalc", "comes before its options")):
            done = shell(call)
            self.assertEqual(done.returncode, 2)
            self.assertIn(advice, done.stderr)

    def test_a_file_of_such_a_name_plays(self):
        with tempfile.TemporaryDirectory() as folder:
            for name in ("help", "play", "rendr"):
                (Path(folder) / name).write_text('putStrLn "played"')
                self.assertEqual(output_of(name, *QUIET.split(), "--cycles", 0.01, cwd=folder), "played\n")


class Streams(unittest.TestCase):
    def test_a_result_that_cannot_be_written_is_a_fault_with_one_reason(self):
        for call in ("--help", "--version", "--numeric-version", "doc rev", "eval -e 1", "draw -e sine",
                     "query -e 'run 2'", "query -e 'run 9000'", "query --count -e 'run 2'", "weave --structure silence"):
            for stream, reason in ((">/dev/full", "No space left on device"), (">&-", "Bad file descriptor")):
                done = shell(f"{call} {stream}")
                self.assertEqual((done.returncode, done.stderr), (1, f"tidalc: error: cannot write the output: {reason}\n"), call)

    def test_closed_input_is_at_its_end(self):
        self.assertEqual(shell(f"{QUIET} <&-").returncode, 0)

    def test_playing_needs_no_stream(self):
        self.assertEqual(shell(f"{QUIET} --cycles 0.1 -e 'print 1 >> d1 (s \"bd\")' <&- >&- 2>&-").returncode, 0)


support.main()
