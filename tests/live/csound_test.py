"""The Csound sample, played into a real Csound on a private network."""
import re
import subprocess
import tempfile

import support
from support import jack, namespace
from support.osc import wait_for
from support.playing import PlayingTest

SAMPLE = support.ROOT / "samples/csound"


class CsoundTest(PlayingTest):
    def test_the_script_plays_the_orchestra(self):
        log = self.enterContext(tempfile.NamedTemporaryFile("r"))
        with open(log.name, "w", encoding="utf-8") as writer:
            csound = subprocess.Popen(["csound", "-+rtaudio=null", "-+msg_color=0", SAMPLE / "chimes.csd"],
                                      stdin=subprocess.DEVNULL, stdout=writer, stderr=writer)
        self.addCleanup(jack.end, csound)

        def printed(pattern):
            log.seek(0)
            return re.findall(pattern, log.read())

        wait_for(lambda: printed("listening"), "Csound to start")
        support.output_of("--cps", 1, "--cycles", 1, SAMPLE / "chimes.tidalc")
        wait_for(lambda: len(printed("bell|bass")) >= 13, "the notes")
        jack.end(csound)
        self.assertEqual(printed(r"bass (\S+)"), ["-24"] * 3)
        self.assertEqual(sorted(map(int, printed(r"bell (\S+)"))), [0, 3, 5, 7, 10, 12, 15, 17, 19, 22])
        self.assertTrue(0.05 < float(printed(r"overall amps: +(\S+)")[0]) < 1)


if __name__ == "__main__":
    namespace.enter()
    support.main()
