"""Every recorded case in tests/cases is a test."""
import os
import unittest
from concurrent.futures import ThreadPoolExecutor

import support
from support import cases

POOL = ThreadPoolExecutor(os.cpu_count())


class Cases(unittest.TestCase):
    pass


for path in sorted((support.ROOT / "tests/cases").glob("*.cases")):
    for number, case in enumerate(cases.read(path)):
        checked = POOL.submit(cases.check, case)
        setattr(Cases, f"test_{path.stem}_{number}_{case.name}", lambda _, checked=checked: checked.result())

try:
    support.main()
finally:
    POOL.shutdown(cancel_futures=True)
