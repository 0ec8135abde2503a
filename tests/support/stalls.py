"""Noticing when the machine itself stops running programs, as a virtual machine does now and then.

    with Stalls() as stalls:
        ...
    stalls.between(begin, end)
"""
import os
import threading
import time

SLEEP, MIN_STALL, MAX_PROCESSORS = 0.002, 0.008, 8  # times are in seconds


class Stalls:
    """A thread on each processor sleeps again and again, and notes when it wakes much too late."""

    def __enter__(self):
        self.found, self.is_over = [], False
        self.threads = [threading.Thread(target=self.watch, args=[processor])
                        for processor in sorted(os.sched_getaffinity(0))[:MAX_PROCESSORS]]
        for thread in self.threads:
            thread.start()
        return self

    def __exit__(self, *_):
        self.is_over = True
        for thread in self.threads:
            thread.join()

    def watch(self, processor):
        os.sched_setaffinity(0, {processor})
        before = time.monotonic()
        while not self.is_over:
            time.sleep(SLEEP)
            now = time.monotonic()
            if now - before > MIN_STALL:
                self.found.append((before, now))
            before = now

    def between(self, begin, end):
        """The lengths of the stalls that overlap a stretch of time.monotonic()."""
        return [last - first for first, last in self.found if first < end and last > begin]
