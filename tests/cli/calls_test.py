"""The command line as a whole: standard streams that fail."""
import subprocess
import unittest

import support

QUIET = "--out none --control off"


def shell(words):
    return subprocess.run(["sh", "-c", f'exec "$0" {words}', support.TIDALC], stdin=subprocess.DEVNULL,
                          capture_output=True, text=True, timeout=20, check=False)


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
