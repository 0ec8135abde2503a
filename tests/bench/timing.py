"""What the benchmark's sections share: the pieces, timing a command, and the figures found."""
from __future__ import annotations

import resource
import shlex
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
GRID, WHOLE = "1/32", "1"

# The command that queries so many cycles, and prints the number of onsets.
Querying = Callable[[int], list[str]]


@dataclass
class Figure:
    what: str
    amount: float
    unit: str
    least: float | None = None
    most: float | None = None
    goal: float | None = None  # an amount to aim for; a lower one does not fail the benchmark

    def is_met(self) -> bool:
        return (self.least is None or self.amount >= self.least) and (self.most is None or self.amount <= self.most)

    def __str__(self) -> str:
        digits = 0 if self.amount >= 20 or not self.unit else 2
        row = f"{self.what:62}{self.amount:9,.{digits}f}{self.unit:3}"
        if self.least is not None or self.most is not None:
            target = f"at least {self.least:g}" if self.most is None else f"at most {self.most:g}"
            row += f"{target:14}{'met' if self.is_met() else 'MISSED':8}"
        if self.goal is not None:
            row = f"{row:96}goal {self.goal:g}: {'reached' if self.amount >= self.goal else 'NOT REACHED'}"
        return row.rstrip()


@dataclass
class Run:
    cpu: float
    wall: float
    output: str


@dataclass
class Cost:
    """Of one cycle."""
    microseconds: float
    onsets: float
    cycles: int


def read_pieces(folder: Path) -> dict[str, str]:
    return {path.stem: path.read_text(encoding="utf-8").rstrip() for path in sorted(folder.glob("*.tidalc"))}


def indented(code: str) -> str:
    return "\n".join("    " + line for line in code.splitlines())


def run(command: list[str], feed: str = "") -> Run:
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    done = subprocess.run(command, input=feed, capture_output=True, text=True, check=False)
    wall, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode or "error" in done.stderr:
        sys.exit(f"{shlex.join(command)[:300]} failed:\n{done.stderr[:600]}")
    return Run(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, wall, done.stdout)


def querying(tidalc: str, code: str, step: str = GRID, start: int = 0) -> Querying:
    return lambda cycles: [tidalc, "query", "--count", "--step", step, "--from", str(start),
                           "--to", str(start + cycles), "-e", code]


def costs(contenders: Sequence[Querying], seconds: float) -> list[Cost]:
    """Processor time less start-up, the best of three runs of about `seconds`. The contenders take
    turns, so that a slow period of the machine affects all of them."""
    idle = [min(run(contender(1)).cpu for _ in range(3)) for contender in contenders]
    lengths = []
    for contender, start_up in zip(contenders, idle):
        cycles = 32
        while (spent := run(contender(cycles)).cpu - start_up) < seconds / 8:
            cycles *= 4
        lengths.append(max(32, int(cycles * seconds / spent)))
    rounds = [[run(contender(cycles)) for contender, cycles in zip(contenders, lengths)] for _ in range(3)]
    return [Cost((min(one.cpu for one in runs) - start_up) / (cycles - 1) * 1e6, int(runs[0].output) / cycles, cycles)
            for runs, start_up, cycles in zip(zip(*rounds), idle, lengths)]
