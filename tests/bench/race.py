"""tidalc against Debian's Tidal, on the same work: queries, starting, editing and memory.

Tidal's side of the queries is compiled with -O2, which is faster than the GHCi that people play with.
"""
from __future__ import annotations

import math
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from timing import GRID, HERE, WHOLE, Cost, Figure, Querying, costs, indented, querying, read_pieces, run

PEER = """{-# LANGUAGE OverloadedStrings, FlexibleContexts #-}
import Prelude hiding ((<*), (*>))
import Control.DeepSeq
import Data.List (foldl')
import qualified Data.Map.Strict as Map
import Sound.Tidal.Context
import System.Environment
default (Integer, Rational, Double)
pieces :: [ControlPattern]
pieces = [
%s
  ]
main :: IO ()
main = do
  [i, top, bottom, cycles] <- map read <$> getArgs
  let pat = pieces !! fromInteger i
      step = top %% bottom
      onsets k = filter eventHasOnset (queryArc pat (Arc (fromInteger k * step) (fromInteger (k + 1) * step)))
      tally total e = (whole e, value e) `deepseq` total + 1
  print (foldl' tally (0 :: Int) (concatMap onsets [0 .. cycles * bottom `div` top - 1]))
"""
GHCI = ["ghci", "-v0", "-ignore-dot-ghci"]
GHCI_BOOT = ":set -XOverloadedStrings\nimport Sound.Tidal.Context\n"
TIME = "/usr/bin/time"
EDITS, RUNS = 200, 9
# Pieces with functions of the user's own, which run in the interpreter for every event.
INTERPRETED = HERE / "pieces_interpreted"


def require_tidal() -> None:
    if not (shutil.which("ghc") and shutil.which(TIME) and subprocess.run(
            ["ghc", "-e", "import Sound.Tidal.Context"], capture_output=True, check=False).returncode == 0):
        sys.exit("The race needs GHC, Tidal and GNU time: apt-get install ghc libghc-tidal-dev time\n"
                 "The other sections run without them: make bench BENCH='growth live'")


def peer_querying(peer: Path, index: int, step: str) -> Querying:
    top, bottom = Fraction(step).as_integer_ratio()
    return lambda cycles: [str(peer), *map(str, (index, top, bottom, cycles))]


def require_same_onsets(name: str, theirs: Cost, ours: Cost) -> None:
    """The two sides ran for different numbers of cycles and make other random choices, so their
    onsets a cycle may differ by chance. This allows five standard deviations of a Poisson count."""
    deviation = math.sqrt(max(theirs.onsets, ours.onsets) * (1 / theirs.cycles + 1 / ours.cycles))
    if abs(theirs.onsets - ours.onsets) > 5 * deviation:
        sys.exit(f"{name}: Tidal makes {theirs.onsets:.2f} onsets a cycle and tidalc {ours.onsets:.2f}, "
                 "so they are not doing the same work")


def queries(tidalc: str, folder: Path, seconds: float) -> Iterator[Figure]:
    pieces = read_pieces(folder)
    ratios: dict[str, list[float]] = {GRID: [], WHOLE: []}
    print(f"\n{folder.name + ', µs a cycle':28}{'on the grid':>19}{'by whole cycles':>27}{'onsets a cycle':>18}")
    print(f"{'':20}" + f"{'Tidal':>11}{'tidalc':>8}{'ratio':>8}" * 2 + f"{'Tidal':>10}{'tidalc':>8}")
    with tempfile.TemporaryDirectory() as scratch:
        peer = Path(scratch) / "peer"
        peer.with_suffix(".hs").write_text(PEER % "\n  ,\n".join(map(indented, pieces.values())), encoding="utf-8")
        run(["ghc", "-O2", "-w", f"{peer}.hs", "-o", str(peer)])
        for index, (name, code) in enumerate(pieces.items()):
            row = f"{name:20}"
            for step, found in ratios.items():
                theirs, ours = costs([peer_querying(peer, index, step), querying(tidalc, code, step)], seconds)
                require_same_onsets(name, theirs, ours)
                found.append(theirs.microseconds / ours.microseconds)
                row += f"{theirs.microseconds:11.0f}{ours.microseconds:8.2f}{found[-1]:8.0f}"
            print(f"{row}{theirs.onsets:10.1f}{ours.onsets:8.1f}", flush=True)
    mean = statistics.geometric_mean
    grid_mean, grid_slowest, whole_mean = (10, 3, None) if folder == INTERPRETED else (50, 20, 20)
    yield Figure(f"{folder.name}: on the grid, geometric mean", mean(ratios[GRID]), "x", least=grid_mean)
    yield Figure(f"{folder.name}: on the grid, the slowest", min(ratios[GRID]), "x", least=grid_slowest, goal=100)
    yield Figure(f"{folder.name}: by whole cycles, geometric mean", mean(ratios[WHOLE]), "x", least=whole_mean)
    yield Figure(f"{folder.name}: by whole cycles, the slowest", min(ratios[WHOLE]), "x")


def ask(code: str) -> str:
    return f":{{\nlength $ queryArc (\n{code}\n  ) (Arc 0 0.01)\n:}}\n"


def best_times(prompts: list[tuple[list[str], str]], script: str) -> list[float]:
    """Of each command, given its boot text and then the script. The commands take turns, so that a slow
    period of the machine affects both, and the best time counts, as such a period only adds to it."""
    rounds = [[run(command, boot + script).wall for command, boot in prompts] for _ in range(RUNS)]
    return [min(times) for times in zip(*rounds)]


def peak_kilobytes(command: list[str], script: str) -> int:
    with tempfile.NamedTemporaryFile("r") as report:
        run([TIME, "-f", "%M", "-o", report.name, *command], script)
        return int(report.read())


def prompts(tidalc: str, folder: Path) -> Iterator[Figure]:
    pieces = list(read_pieces(folder).values())
    both = [(GHCI, GHCI_BOOT), ([tidalc, "--out", "none", "--control", "off"], "")]
    script = "".join(ask(pieces[i % len(pieces)]) for i in range(EDITS))
    firsts = best_times(both, ask('s "bd sn"'))
    edits = [max(whole - first, 1e-9) / EDITS for whole, first in zip(best_times(both, script), firsts)]
    peaks = [peak_kilobytes(command, boot + script) for command, boot in both]
    print()
    for name, first, edit, peak in zip(("GHCi", "tidalc"), firsts, edits, peaks):
        print(f"{name}: first answer {first * 1e3:.1f} ms, {edit * 1e3:.2f} ms an edit, peak {peak / 1024:.1f} MB")
    start, edit, memory = (theirs / ours for theirs, ours in (firsts, edits, peaks))
    yield Figure("from launch to the first answer", start, "x", least=25, goal=60)
    yield Figure("one edit", edit, "x", least=30, goal=60)
    yield Figure("peak memory", memory, "x", least=6, goal=20)
