#!/usr/bin/env python3
"""Run the given cmocka programs and every tests/*/*_test.py, and count their results."""
from __future__ import annotations

import argparse
import os
import re
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

TESTS = Path(__file__).resolve().parent


@dataclass
class Result:
    passed: int = 0
    failed: int = 0
    skipped: int = 0


def count(output: str) -> Result:
    """Read the lines of the Test Anything Protocol, which cmocka and support.main both print."""
    skipped = len(re.findall(r"^(?:not )?ok .*# SKIP", output, flags=re.M))
    passed = len(re.findall(r"^ok (?!.*# SKIP)", output, flags=re.M))
    failed = len(re.findall(r"^not ok (?!.*# SKIP)", output, flags=re.M))
    return Result(passed, failed, skipped)


def run(path: Path, environment: dict[str, str], seconds: int) -> Result:
    command = [sys.executable, "-B", str(path)] if path.suffix == ".py" else [str(path.resolve())]
    start = time.monotonic()
    try:
        done = subprocess.run(
            command, env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT, timeout=seconds, encoding="utf-8", errors="replace", check=False,
        )
        output, status = done.stdout, done.returncode
    except subprocess.TimeoutExpired:
        output, status = f"no end after {seconds} s\n", 1
    result = count(output)
    if not result.failed and (status or not result.passed + result.skipped):
        result.failed = 1
    details = re.sub(r"^ok (?!.*# SKIP).*\n", "", output, flags=re.M) if result.failed or result.skipped else ""
    verdict = "FAIL" if result.failed else "ok"
    print(f"{details}{verdict:4} {path.parent.name}/{path.name}: {result.passed} of "
          f"{result.passed + result.failed} in {time.monotonic() - start:.1f} s", flush=True)
    return result


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help="the folder that holds tidalc")
    parser.add_argument("--only", default="", help="a regular expression for the paths to run")
    parser.add_argument("--seconds", type=int, default=600, help="the time limit for one file (600)")
    parser.add_argument("programs", nargs="*", type=Path)
    args = parser.parse_args()
    # A shell leaves these ignored for a job in the background, and tests send them.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGQUIT, signal.SIG_DFL)
    environment = {
        **os.environ, "CMOCKA_MESSAGE_OUTPUT": "TAP", "PYTHONPATH": str(TESTS),
        "TIDALC_BUILD": str(args.build.resolve()),
        # The user's own options and packs must not change what the tests see.
        "XDG_CONFIG_HOME": str(args.build.resolve() / "no-config"),
        "XDG_DATA_HOME": str(args.build.resolve() / "no-data"),
    }
    paths = [
        path for path in [*args.programs, *sorted(TESTS.glob("*/*_test.py"))]
        if re.search(args.only, f"{path.parent.name}/{path.name}")
    ]
    # Tests that play against the clock get the machine to themselves.
    live = [path for path in paths if path.parent.name == "live"]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lambda path: run(path, environment, args.seconds), [p for p in paths if p not in live]))
    results += [run(path, environment, args.seconds) for path in live]
    passed, failed = sum(r.passed for r in results), sum(r.failed for r in results)
    skipped = sum(r.skipped for r in results)
    print(f"{passed} passed, {failed} failed" + (f", {skipped} skipped" if skipped else ""))
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main())
