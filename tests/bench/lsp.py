"""Times the language server as an editor sees it: PYTHONPATH=tests python3 tests/bench/lsp.py TIDALC"""
from __future__ import annotations

import statistics
import subprocess
import sys
import time

from support.lsp import CURSOR, URI, Client, position
from timing import HERE, Figure, indented, read_pieces


def script(lines: int) -> str:
    """The benchmark's pieces over and over, each as a definition and a slot that uses it."""
    pieces, text, n = list(read_pieces(HERE / "pieces").values()), [], 0
    while len(text) < lines:
        code = indented(indented(pieces[n % len(pieces)]))
        text += f"let part{n} =\n{code}\n\np {n + 2} $ every 4 (fast 2) $ part{n} # gain 0.9\n\n".splitlines()
        n += 1
    return "\n".join(text) + "\n"


def edit(client: Client, n: int) -> None:
    """Replaces the first line. Every other version is a mistake, with a name that was never used."""
    line = {"start": {"line": 0, "character": 0}, "end": {"line": 1, "character": 0}}
    code = f'd1 $ s "bd*{n}" # gain{n} 1\n' if n % 2 else f'let name{n} = s "bd*{n} sn{n}"\n'
    assert sum(each["severity"] == 1 for each in client.change({"range": line, "text": code})) == n % 2


def milliseconds(work) -> float:
    began = time.perf_counter()
    work()
    return (time.perf_counter() - began) * 1000


def resident_kibibytes(client: Client) -> int:
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(client.process.pid)]))


def figures(tidalc: str) -> list[Figure]:
    client, times = Client(program=tidalc).start(), {}
    for lines in (20000, 2000):
        client.open("\n\n" + script(lines))
        times[lines] = statistics.median(milliseconds(lambda: edit(client, n)) for n in range(21))
    text = script(2000) + 'd1 $ s "bd" # g'
    client.ask("completion", text + CURSOR)
    completion = statistics.median(milliseconds(lambda: client.call(
        "textDocument/completion", textDocument={"uri": URI}, position=position(text))) for _ in range(21))
    client.close()

    client, sizes = Client(program=tidalc).start(), []
    client.open("\n\n" + script(100))
    for n in range(11000):
        edit(client, n)
        if n % 10000 == 999:
            sizes.append(resident_kibibytes(client))
    client.close()
    return [Figure("From an edit to its diagnostics, in 2,000 lines", times[2000], " ms", most=30),
            Figure("The same in 20,000 lines, against that", times[20000] / times[2000], " x", most=12),
            Figure("Completion at the end of 2,000 lines", completion, " ms"),
            Figure("Memory after 10,000 more edits, against that after 1,000", sizes[1] / sizes[0], " x", most=1.1)]


if __name__ == "__main__":
    found = figures(sys.argv[1])
    print(*found, sep="\n")
    sys.exit(0 if all(figure.is_met() for figure in found) else 1)
