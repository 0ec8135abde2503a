"""What every Python test needs: where things are, running tidalc, and reporting results.

A test file holds unittest cases and ends by calling `support.main()`. To run one alone:
PYTHONPATH=tests python3 tests/cli/NAME_test.py [PART_OF_A_TEST_NAME]
"""
import json
import os
import subprocess
import sys
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("TIDALC_BUILD", ROOT / "build"))
TIDALC = str(BUILD / "tidalc")


def tidalc(*arguments, stdin="", timeout=120, **more):
    """Run tidalc to its end."""
    return subprocess.run(
        [TIDALC, *map(str, arguments)], input=stdin, capture_output=True, timeout=timeout,
        encoding="utf-8", errors="replace", check=False, **more,
    )


def output_of(*arguments, **more):
    """The standard output of a run that must succeed."""
    done = tidalc(*arguments, **more)
    assert done.returncode == 0, f"exit {done.returncode}: {done.stderr}"
    return done.stdout


def events(code, *options):
    """The objects that `query --json` prints for a script."""
    return [json.loads(line) for line in output_of("query", "--json", *options, "-", stdin=code).splitlines()]


class TapResult(unittest.TestResult):
    def stopTest(self, test):
        super().stopTest(test)
        faults = [text for case, text in self.errors + self.failures if getattr(case, "test_case", case) is test]
        skips = [why for case, why in self.skipped if case is test]
        note = f" # SKIP {skips[0]}" if skips else ""
        print(f"{'not ok' if faults else 'ok'} {self.testsRun} - {test.id()}{note}", flush=True)
        for line in "".join(faults).splitlines():
            print("#", line)


def main():
    loader = unittest.TestLoader()
    loader.testNamePatterns = [f"*{word}*" for word in sys.argv[1:]] or None
    result = TapResult()
    loader.loadTestsFromModule(sys.modules["__main__"]).run(result)
    for case, text in result.errors:
        if not isinstance(case, unittest.TestCase):
            print(f"not ok - {case}\n{text}")
    sys.exit(0 if result.wasSuccessful() else 1)
