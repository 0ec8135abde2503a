"""How the cost of a query grows: with nesting, with the time asked for, and with a sequence's length."""
from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from timing import Figure, Querying, costs, indented, querying, read_pieces


def nested(layer: str, depth: int) -> str:
    return "".join(layer.format(k=level % 4) + " $ " for level in range(depth)) + 'n "0 1 2 3 0 1 2 3" # s "bd"'


def sequence(steps: int) -> str:
    """Ten onsets a cycle, however long it is."""
    return f'slow {steps // 10} $ n "{" ".join(str(step % 12) for step in range(steps))}"'


def figures(tidalc: str, folder: Path, seconds: float) -> Iterator[Figure]:
    def ratio(larger: Querying, smaller: Querying) -> float:
        high, low = costs([larger, smaller], seconds)
        return high.microseconds / low.microseconds

    for name, layer in ("fix", "fix (|* speed 2) (n {k})"), ("sometimes", "sometimes (|+ n {k})"):
        deep, shallow = (querying(tidalc, nested(layer, depth)) for depth in (16, 8))
        yield Figure(f"16 nested {name} against 8", ratio(deep, shallow), "x", most=2.2)
    together = "stack [\n" + "\n  ,\n".join(map(indented, read_pieces(folder).values())) + "\n  ]"
    far, near = (querying(tidalc, together, start=start) for start in (1000000, 1))
    yield Figure("from cycle 1,000,000 against from cycle 1", ratio(far, near), "x", most=1.2)
    long, short = (querying(tidalc, sequence(steps)) for steps in (10000, 10))
    yield Figure("a slice of 10,000 steps against one of 10", ratio(long, short), "x", most=1.5)
