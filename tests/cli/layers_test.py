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
# A folder of the runtime may include only itself and those before it.
RUNTIME_FOLDERS = ["system", "value", "music", "pattern", "clock", "net", "midi", "synth", "output", "input", "draw",
                   "listen"]
# The insides of a folder, which only its own files may include.
PRIVATE = r"(runtime/pattern)/core/|(runtime/clock)/(?:backstage|draft|scheduler|voice)\.h"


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
            if inside := re.match(PRIVATE, name):
                self.assertTrue(path.is_relative_to(inside[inside.lastindex]), f"{path} includes {name}")
            if path.parts[0] == "runtime":
                allowed = RUNTIME_FOLDERS[:RUNTIME_FOLDERS.index(path.parts[1]) + 1]
                self.assertIn(below, allowed, f"{path} includes {name}")

    def test_every_file_says_its_job(self):
        silent = [str(path) for path, text in sources() if not text.startswith(("// ", "-- Topic: "))]
        self.assertEqual(silent, [])


support.main()
