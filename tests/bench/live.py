"""Playing against the clock, to a port on loopback: the share of a core, and the most onsets."""
from __future__ import annotations

import itertools
import socket
import struct
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from timing import Figure, costs, indented, querying, read_pieces

SLOTS = 16
CPS = 0.575
FLOOD_CYCLES = 3  # at one a second
PATIENCE = 15
FROM_1900 = 2208988800
SO_TIMESTAMP = 29  # Linux's, which Python does not name


@contextmanager
def playing(tidalc: str, script: str, *options: str) -> Iterator[tuple[subprocess.Popen[str], socket.socket]]:
    """A tidalc that has been given a script, and the socket that it plays to."""
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as dirt:
        dirt.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 24)
        dirt.setsockopt(socket.SOL_SOCKET, SO_TIMESTAMP, 1)
        dirt.bind(("127.0.0.1", 0))
        command = [tidalc, "-e", script, "--out", f"dirt:127.0.0.1:{dirt.getsockname()[1]}", "--control", "off", *options]
        with subprocess.Popen(command, stdin=subprocess.PIPE, text=True) as player:
            try:
                yield player, dirt
            finally:
                player.kill()


def in_slots(pieces: list[str]) -> str:
    """One block, which fills the slots with the pieces in turn."""
    chosen = zip(range(1, SLOTS + 1), itertools.cycle(pieces))
    return "do\n" + "\n".join(f"  d{slot} (\n{indented(code)}\n    )" for slot, code in chosen)


def busy_seconds(player: subprocess.Popen[str]) -> float:
    threads = Path(f"/proc/{player.pid}/task").iterdir()
    return sum(int((thread / "schedstat").read_text().split()[0]) for thread in threads) / 1e9


def percent_of_core(player: subprocess.Popen[str], seconds: float) -> float:
    """For the whole process, once it has settled."""
    time.sleep(2)
    before, start = busy_seconds(player), time.perf_counter()
    time.sleep(seconds)
    return 100 * (busy_seconds(player) - before) / (time.perf_counter() - start)


def await_music(dirt: socket.socket) -> None:
    dirt.settimeout(PATIENCE)
    deadline = time.monotonic() + PATIENCE
    while b"/dirt/play" not in dirt.recv(2048):
        if time.monotonic() > deadline:
            sys.exit("nothing was played")


def overflowed(dirt: socket.socket) -> int:
    """The packets that came while the socket's buffer was full."""
    address = f"0100007F:{dirt.getsockname()[1]:04X}"
    rows = (line.split() for line in Path("/proc/net/udp").read_text().splitlines())
    return next(int(row[-1]) for row in rows if row[1] == address)


def keeps_up(tidalc: str, rate: int) -> bool:
    """Whether every onset reaches the port before its timetag, by the kernel's clock. This script may
    be too slow to read them all, so one that overflows counts as arriving with the next that is read."""
    piece = f's "bd*{rate // SLOTS}" # n "0 1 2 3" # gain 0.9 # pan sine'
    stamps = []
    with playing(tidalc, in_slots([piece]), "--cps", "1", "--cycles", str(FLOOD_CYCLES)) as (player, dirt):
        dirt.settimeout(0.5)
        deadline = time.monotonic() + PATIENCE
        while time.monotonic() < deadline:
            try:
                start, ancillary, _, _ = dirt.recvmsg(16, 64)
            except TimeoutError:
                if player.poll() is not None:
                    break
                continue
            if start.startswith(b"#bundle"):
                stamps.append((start[8:], ancillary[0][2]))
        unread = overflowed(dirt)
    if not stamps:
        sys.exit("nothing was played")
    due = [seconds - FROM_1900 + part / 2**32 for seconds, part in (struct.unpack(">II", tag) for tag, _ in stamps)]
    came = [seconds + part / 1e6 for seconds, part in (struct.unpack("ll", clock) for _, clock in stamps)]
    margin = min(a - b for a, b in zip(due, came[1:] + came[-1:]))
    missing = max(0, rate * FLOOD_CYCLES - len(stamps) - unread)
    print(f"{rate:9,} onsets a second: {missing:,} missing, {unread:,} unread, least margin {margin * 1e3:.1f} ms", flush=True)
    return missing == 0 and margin >= 0


def most_onsets(tidalc: str) -> int:
    """The rate rises by about two fifths at a time, and a stall of the machine is forgiven once at each."""
    print()
    best = 0
    for rate in (base << doublings for doublings in range(6) for base in (16000, 24000)):
        if not (keeps_up(tidalc, rate) or keeps_up(tidalc, rate)):
            break
        best = rate
    return best


def figures(tidalc: str, folder: Path, seconds: float) -> Iterator[Figure]:
    block = in_slots(list(read_pieces(folder).values()))
    (cost,) = costs([querying(tidalc, block)], seconds)
    yield Figure("sixteen pieces: share of a core in queries", cost.microseconds * CPS / 1e4, "%", most=1)
    with playing(tidalc, block, "--cps", str(CPS)) as (player, dirt):
        await_music(dirt)
        yield Figure("sixteen pieces: all of the process, live over OSC", percent_of_core(player, 7), "%")
        print("hush", file=player.stdin, flush=True)
        yield Figure("after hush: all of the process", percent_of_core(player, 3), "%", most=0.05)
    yield Figure("onsets a second over OSC with none late", most_onsets(tidalc), "")
