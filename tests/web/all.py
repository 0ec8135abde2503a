"""Run the web page's tests, once scripts/web has built it, and count their results."""
from __future__ import annotations

import os
import re
import subprocess
import sys
from pathlib import Path

TESTS = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(TESTS))
from run import count  # noqa: E402

COMMANDS = [
    [sys.executable, "-B", "tests/web/core.py"],
    ["node", "--test-reporter=tap", "tests/web/session.mjs"],
    ["node", "--test-reporter=tap", "tests/web/playing.mjs"],
    ["node", "--test-reporter=tap", "tests/web/editing.mjs"],
]


def main() -> int:
    passed = failed = 0
    for command in COMMANDS:
        done = subprocess.run(command, cwd=TESTS.parent, env={**os.environ, "PYTHONPATH": str(TESTS)},
                              stdout=subprocess.PIPE, encoding="utf-8", errors="replace", check=False)
        result = count(done.stdout)
        if done.returncode or not result.passed:
            result.failed = max(result.failed, 1)
            print(re.sub(r"^ok .*\n", "", done.stdout, flags=re.M))
        print(f"{'FAIL' if result.failed else 'ok':4} {command[-1]}: {result.passed} of "
              f"{result.passed + result.failed}", flush=True)
        passed, failed = passed + result.passed, failed + result.failed
    print(f"{passed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
