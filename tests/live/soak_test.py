"""Playing for a while against the real clock (SOAK_SECONDS), and going on after being stopped."""
import os
import signal
import time

import support
from support.pulse import BEATS, CPS, IS_SANITIZED, PULSE, PulseTest

SECONDS = int(os.environ.get("SOAK_SECONDS", 4))


def song(take):
    slots = (f'd{i} $ every {2 + take % 3} (fast 2) $ jux rev $ n (run {i} |+ lift) # s "x" # pan rand'
             for i in range(2, 17))
    return "\n\n".join([f'lift = "<{take} 7>" :: Pattern Note', PULSE, *slots, f"{take} :: Int"])


class Soak(PulseTest):
    def test_a_save_every_second(self):
        self.perform()
        sizes = []
        for take in range(SECONDS):
            self.song.write_text(song(take))
            self.tidalc.wait_output(f"{take}\n")
            self.pulse.wait(1)
            sizes.append(self.pulse.megabytes("VmRSS"))
        self.assert_kept_time()
        self.assertNotIn("error", self.tidalc.errors)
        beats = self.pulse.beats[:]
        (first, start, _), (last, end, _) = beats[0], beats[-1]
        self.assertAlmostEqual(end - start, (last - first) / BEATS / CPS, delta=1e-3)
        self.assertTrue(IS_SANITIZED or sizes[-1] < sizes[SECONDS // 2] + 8, sizes)
        print(f"# {len(beats)} beats, {last - first + 1 - len(beats)} lost,",
              f"{sum(sent > due for _, due, sent in beats)} late, by {max(sent - due for _, due, sent in beats):.3f} s at most;",
              f"{sizes[SECONDS // 2]:.1f} MB half-way, {sizes[-1]:.1f} MB at the end")

    def test_it_resumes_on_the_grid_with_no_burst(self):
        self.perform()
        self.tidalc.process.send_signal(signal.SIGSTOP)
        time.sleep(1.5)
        resumed = time.time()
        self.tidalc.process.send_signal(signal.SIGCONT)
        self.pulse.wait(0.3)
        beats = self.pulse.beats[:]
        for number, due, sent in beats:
            self.assertAlmostEqual(due - beats[0][1], (number - beats[0][0]) / BEATS / CPS, delta=1e-3)
        # It may have been stopped in the middle of sending one.
        self.assertLessEqual(sum(due < resumed <= sent for _, due, sent in beats), 2)
        self.tidalc.wait_error("the computer stalled")


if __name__ == "__main__":
    support.main()
