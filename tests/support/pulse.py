"""A tidalc with a steady pulse on d1, and a judge of whether that pulse kept time.

The pulse goes to a socket of its own, stamped on arrival by the kernel, and everything else to one
that nobody reads, so that a flood cannot crowd it out. A beat may be late only by as long as the
system says it kept tidalc's threads, or this one, from running.
"""
import bisect
import re
import socket
import struct
import threading
import time
from pathlib import Path

from support import TIDALC, osc
from support.playing import PlayingTest

BEATS, CPS = 16, 4
PULSE = f'd1 $ s "tick*{BEATS}" # pI "tick" 1'
SO_TIMESTAMPNS = 35
SAMPLING = 0.01
IS_SANITIZED = b"__asan_init" in Path(TIDALC).read_bytes()

BOOT = """let to port = dirtTarget {{oPort = port, oLatency = 0, oBusPort = Nothing, oSchedule = Pre BundleStamp}}
let beat = OSC "/beat" $ ArgList [("cycle", Nothing), ("tick", Nothing)]
stream <- startStream defaultConfig {{cCtrlListen = False}} [(to {0}, [beat]), (to {1}, [superdirtShape])]
"""


def loopback():
    made = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    made.bind(("127.0.0.1", 0))
    return made


class Pulse:
    def __init__(self):
        self.socket, self.sink = loopback(), loopback()
        self.socket.setsockopt(socket.SOL_SOCKET, SO_TIMESTAMPNS, 1)
        self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 22)
        self.socket.setblocking(False)
        self.boot = BOOT.format(self.socket.getsockname()[1], self.sink.getsockname()[1])
        self.beats = []  # number, timetag, arrival
        self.times, self.delays = [time.time()], [0]  # all the delay up to each time
        self.waits = {}
        self.is_open = True

    def start(self, pid):
        self.folder = Path(f"/proc/{pid}")
        self.thread = threading.Thread(target=self.listen, daemon=True)
        self.thread.start()

    def waited(self):
        """The seconds that its threads have spent in the queue for a processor since the last call."""
        before = sum(self.waits.values())
        try:
            for task in (self.folder / "task").iterdir():
                self.waits[task.name] = int((task / "schedstat").read_text().split()[1]) / 1e9
        except OSError:
            pass
        return sum(self.waits.values()) - before

    def listen(self):
        while self.is_open:
            time.sleep(SAMPLING)
            waited, now = self.waited(), time.time()
            self.delays.append(self.delays[-1] + max(waited, now - self.times[-1] - 2 * SAMPLING))
            self.times.append(now)
            try:
                while True:
                    data, stamps, _, _ = self.socket.recvmsg(256, 64)
                    seconds, nanoseconds = struct.unpack("ll", stamps[0][2])
                    beat = osc.decode(data)
                    self.beats.append((round(beat.arguments[0] * BEATS), beat.timetag, seconds + nanoseconds / 1e9))
            except BlockingIOError:
                pass

    def excuse(self, begin, end):
        """A wait is counted when it ends, so the span reaches a little past `end`."""
        first = max(bisect.bisect(self.times, begin) - 1, 0)
        last = min(bisect.bisect(self.times, end) + 1, len(self.times) - 1)
        return self.delays[last] - self.delays[first]

    def wait(self, seconds=0):
        """Until a beat has come that sounds so long after now."""
        until = time.time() + seconds
        osc.wait_for(lambda: self.beats and self.beats[-1][1] > until and self.beats[-1][2] > until - seconds,
                     "the pulse to go on", osc.PATIENCE + seconds)

    def faults(self):
        beats, found = self.beats[:], []
        for (before, due_before, sent_before), (number, due, sent) in zip(beats, beats[1:]):
            excuse = self.excuse(min(sent_before, due_before), sent)
            if number <= before:
                found.append(f"beat {number} came after beat {before}")
            elif number > before + 1 and excuse < 0.2:  # less than that is caught up with
                found.append(f"beats {before + 1} to {number - 1} were lost; the system took {excuse:.3f} s")
            elif abs(due - due_before - (number - before) / BEATS / CPS) > 1e-3:
                found.append(f"beat {number} is off the grid")
            elif sent - due > self.excuse(due - 0.3, sent):
                found.append(f"beat {number} was {sent - due:.3f} s late")
        return found

    def megabytes(self, figure="VmHWM"):
        return int(re.search(rf"{figure}:\s*(\d+)", (self.folder / "status").read_text())[1]) / 1024

    def close(self):
        self.is_open = False
        self.thread.join()
        self.socket.close()
        self.sink.close()


class PulseTest(PlayingTest):
    def options(self):
        """Makes `self.pulse`, and gives the options that play into it."""
        self.pulse = Pulse()
        return ["--out", "none", "--control", "off", "--cps", str(CPS), "--boot", self.file(self.pulse.boot, "Boot.hs")]

    def follow(self, process):
        self.pulse.start(process.pid)
        self.addCleanup(self.pulse.close)
        self.pulse.wait()

    def perform(self, *options, **more):
        """Starts `self.tidalc`, with the pulse in the file `self.song`."""
        self.song = self.file(PULSE)
        self.tidalc = self.player(*self.options(), *options, self.song, **more)
        self.follow(self.tidalc.process)

    def assert_kept_time(self):
        self.pulse.wait(0.1)
        if not IS_SANITIZED:  # which is several times as slow and as large
            self.assertEqual(self.pulse.faults()[:5], [])
            self.assertLess(self.pulse.megabytes(), 512)
