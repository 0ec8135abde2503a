"""Races the sound engine against that of an earlier commit, on the loads of sound.tsv."""
from __future__ import annotations

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from timing import HERE, Figure, run

ROOT = HERE.parents[1]
# Measured against SuperDirt's server, this commit takes 2.2 to 3.9 times less processor time.
BASELINE = "f65200e"
CYCLES, ROUNDS = 12, 5


def build_baseline(folder: Path) -> Path:
    program = folder / "tidalc"
    if not program.exists():
        print(f"building {BASELINE} in {folder}", flush=True)
        folder.mkdir(parents=True, exist_ok=True)
        script = (f'git -C "$0" archive {BASELINE} | tar -x && autoreconf --install && ./configure '
                  f"&& make -j {os.cpu_count()}")
        subprocess.run(["sh", "-c", script, ROOT], cwd=folder, check=True, capture_output=True)
    return program


def race(programs: list[Path], code: str) -> list[float]:
    """The best processor time of each. They take turns, so that a slow period affects both."""
    with tempfile.TemporaryDirectory() as scratch:
        options = ["render", "-e", code, "--cycles", str(CYCLES), "--samples", str(ROOT / "tests/sounds/samples"),
                   "-o", f"{scratch}/out.wav"]
        rounds = [[run([str(program), *options]).cpu for program in programs] for _ in range(ROUNDS)]
    return [min(times) for times in zip(*rounds)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tidalc", type=Path)
    parser.add_argument("baseline", type=Path, help=f"the folder in which {BASELINE} is, or is to be, built")
    given = parser.parse_args()
    programs = [build_baseline(given.baseline.resolve()), given.tidalc.resolve()]
    ratios = []
    print(f"{'seconds':12}{BASELINE:>9}{'now':>9}{'ratio':>9}")
    for line in (HERE / "sound.tsv").read_text(encoding="utf-8").splitlines():
        name, code = line.split("\t")
        before, now = race(programs, code)
        ratios.append(before / now)
        print(f"{name:12}{before:9.2f}{now:9.2f}{ratios[-1]:9.2f}", flush=True)
    figures = [Figure("geometric mean", statistics.geometric_mean(ratios), "x", least=1.8),
               Figure("the slowest", min(ratios), "x", least=1)]
    print("", *figures, sep="\n")
    sys.exit(0 if all(figure.is_met() for figure in figures) else 1)


if __name__ == "__main__":
    main()
