"""Measures tidalc's speed, and says which targets it meets. A ratio is of two timings in this run."""
from __future__ import annotations

import argparse
import os
import sys
from pathlib import Path

import growth
import live
import race
from timing import HERE, Figure

SECTIONS = ["queries", "prompt", "growth", "live"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tidalc")
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)} (all)")
    parser.add_argument("--seconds", type=float, default=0.2, help="the length of one timing (0.2)")
    parser.add_argument("--pieces", type=Path, action="append", metavar="DIR",
                        help="a folder of pieces to race; may repeat, and the first serves the other sections")
    given = parser.parse_intermixed_args()
    sections = given.sections or SECTIONS
    folders = given.pieces or [HERE / "pieces", HERE / "more_pieces", race.INTERPRETED]
    if not set(sections) <= set(SECTIONS):
        parser.error(f"the sections are {', '.join(SECTIONS)}")
    for folder in folders:
        if not any(folder.glob("*.tidalc")):
            parser.error(f"{folder} holds no .tidalc files")
    if "queries" in sections or "prompt" in sections:
        race.require_tidal()

    load = os.getloadavg()[0]
    figures: list[Figure] = []
    for folder in folders if "queries" in sections else []:
        figures += race.queries(given.tidalc, folder, given.seconds)
    if "prompt" in sections:
        figures += race.prompts(given.tidalc, folders[0])
    if "growth" in sections:
        figures += growth.figures(given.tidalc, folders[0], given.seconds)
    if "live" in sections:
        figures += live.figures(given.tidalc, folders[0], given.seconds)
    print("", *figures, sep="\n")
    print(f"\nThe load was {load:.1f} before and {os.getloadavg()[0]:.1f} after, on {os.cpu_count()} processors.")
    sys.exit(0 if all(figure.is_met() for figure in figures) else 1)


if __name__ == "__main__":
    main()
