"""Dependencies run one way, the core knows no operating system, and every file says its job."""
import re
import unittest

import support

# A folder may include only itself and those before it.
ORDER = [
    "platform",
    *(f"runtime/{name}" for name in "base value music pattern slots scheduler midi synth draw listen".split()),
    "lang", "stdlib",
    *(f"devices/{name}" for name in "common net midi samples audio output input picture".split()),
    "cli",
]
TOP_FOLDERS = ["platform", "runtime", "grammar", "lang", "stdlib", "devices", "cli"]
# The insides of a folder, which only its own files may include.
PRIVATE = r"(runtime/pattern)/core/|(runtime/scheduler)/(?:internal|draft|scheduler|track)\.h"


def sources():
    for folder in TOP_FOLDERS:
        for path in sorted((support.ROOT / folder).rglob("*")):
            is_generated = folder == "grammar" and any(path.with_suffix(kind).exists() for kind in (".y", ".re"))
            if path.suffix in (".y", ".re", ".tidalc") or (path.suffix in (".c", ".h", ".cpp") and not is_generated):
                yield str(path.relative_to(support.ROOT)), path.read_text()


def layer(path):
    path = re.sub("^grammar/", "lang/", path)
    return next(i for i, folder in enumerate(ORDER) if path.startswith(folder + "/"))


class Layers(unittest.TestCase):
    def test_includes_run_one_way(self):
        found = [(path, name) for path, text in sources() for name in re.findall(r'#include "(.*/.*)"', text)]
        self.assertGreater(len(found), 500)
        self.assertEqual([(path, name) for path, name in found if layer(name) > layer(path)], [])
        for path, name in found:
            if inside := re.match(PRIVATE, name):
                self.assertTrue(path.startswith(inside[inside.lastindex]), f"{path} includes {name}")

    def test_every_file_says_its_job(self):
        silent = [path for path, text in sources() if not text.startswith(("// ", "-- Topic: "))]
        self.assertEqual(silent, [])


support.main()
