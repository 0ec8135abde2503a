"""Dependencies run one way, and every source file opens by saying its job."""
import re
import unittest

import support

MAY_INCLUDE = {
    "runtime": {"runtime"},
    "grammar": {"grammar", "lang", "runtime"},
    "lang": {"grammar", "lang", "runtime"},
    "stdlib": {"stdlib", "lang", "runtime"},
    "cli": {"cli", "stdlib", "lang", "runtime"},
}
# The lowest folders of the runtime, which know nothing of clocks or devices.
MAY_INCLUDE_OF_RUNTIME = {
    "system": {"system"},
    "value": {"system", "value"},
    "music": {"system", "value", "music"},
    "pattern": {"system", "value", "music", "pattern"},
}


def sources():
    for folder in MAY_INCLUDE:
        for path in sorted((support.ROOT / folder).rglob("*")):
            is_generated = folder == "grammar" and any(path.with_suffix(kind).exists() for kind in (".y", ".re"))
            if path.suffix in (".y", ".re", ".tidalc") or (path.suffix in (".c", ".h", ".cpp") and not is_generated):
                yield path.relative_to(support.ROOT), path.read_text()


class Layers(unittest.TestCase):
    def test_includes_run_one_way(self):
        found = [(path, name) for path, text in sources() for name in re.findall(r'#include "(.*/.*)"', text)]
        self.assertGreater(len(found), 500)
        for path, name in found:
            top, below = name.split("/")[:2]
            self.assertIn(top, MAY_INCLUDE[path.parts[0]], f"{path} includes {name}")
            if path.parts[0] == "runtime" and path.parts[1] in MAY_INCLUDE_OF_RUNTIME:
                self.assertIn(below, MAY_INCLUDE_OF_RUNTIME[path.parts[1]], f"{path} includes {name}")

    def test_every_file_says_its_job(self):
        silent = [str(path) for path, text in sources() if not text.startswith(("// ", "-- Topic: "))]
        self.assertEqual(silent, [])


support.main()
