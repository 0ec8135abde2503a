"""What the benchmark times is what plays: its pieces give the same onsets however they are asked."""
import unittest

import support
from support import onsets


class Pieces(unittest.TestCase):
    def test_all_ways_of_asking_agree(self):
        paths = sorted(support.ROOT.glob("tests/bench/*/*.tidalc"))
        self.assertTrue(paths)
        for path in paths:
            for step in "1/32", "1":
                with self.subTest(path.stem, step=step):
                    options = "--to", 24, "--step", step
                    found = onsets.asked_both_ways(path.read_text(), *options)
                    self.assertEqual(int(support.output_of("query", "--count", *options, path)), len(found))


support.main()
