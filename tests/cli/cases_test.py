"""Every recorded case in tests/cases is a test."""
import unittest

import support
from support import cases


class Cases(unittest.TestCase):
    pass


for path in sorted((support.ROOT / "tests/cases").glob("*.cases")):
    for number, case in enumerate(cases.read(path)):
        setattr(Cases, f"test_{path.stem}_{number}_{case.name}", lambda _, case=case: cases.check(case))

support.main()
