"""Dependencies run one way, the core knows no operating system, and every file says its job."""
import re
import unittest

import support

# A folder may include only itself and those before it.
ORDER = [
    "platform",
    *(f"runtime/{name}" for name in "base value music pattern slots scheduler midi dsp synth draw listen".split()),
    *(f"lang/{name}" for name in "syntax types notation library explain check advice compile reference".split()),
    "lang", "stdlib",
    *(f"devices/{name}" for name in "common net midi samples audio output input picture".split()),
    "cli",
]
TOP_FOLDERS = ["platform", "runtime", "grammar", "lang", "stdlib", "devices", "cli"]
# The insides of a folder, which only its own files may include.
PRIVATE = r"(runtime/pattern)/core/|(runtime/scheduler)/(?!(?:sequencer|change|remote|timeline)\.h)|(platform)/timespec"
CORE = ("runtime/", "grammar/", "lang/", "stdlib/")
STANDARD_C = set("assert ctype errno float inttypes limits math setjmp stdarg stdatomic stdbool stddef stdint stdio "
                 "stdlib string time".split())
CORE_LIBRARIES = {"gc", "gc/gc_inline", "gc/gc_mark", "gmp", "iconv", "kiss_fftr", "utf8proc"}
# What devices and hosts may use besides.
OTHER_LIBRARIES = set("ableton/Link cairo cairo-pdf cairo-svg curses fluidsynth histedit jansson libserialport lo/lo "
                      "portaudio rtmidi_c sanitizer/lsan_interface smf sndfile".split())


def sources():
    for folder in TOP_FOLDERS:
        for path in sorted((support.ROOT / folder).rglob("*")):
            is_generated = folder == "grammar" and any(path.with_suffix(kind).exists() for kind in (".y", ".re"))
            if path.suffix in (".y", ".re", ".tidalc") or (path.suffix in (".c", ".h", ".cpp") and not is_generated):
                yield str(path.relative_to(support.ROOT)), path.read_text()


def layer(path):
    path = re.sub("^grammar/notation", "lang/notation/", re.sub("^grammar/language", "lang/syntax/", path))
    return next(i for i, folder in enumerate(ORDER) if path.startswith(folder + "/"))


class Layers(unittest.TestCase):
    def test_includes_run_one_way(self):
        found = [(path, name) for path, text in sources() for name in re.findall(r'#include "(.*/.*)"', text)]
        self.assertGreater(len(found), 500)
        self.assertEqual([(path, name) for path, name in found if layer(name) > layer(path)], [])
        for path, name in found:
            if inside := re.match(PRIVATE, name):
                self.assertTrue(path.startswith(inside[inside.lastindex]), f"{path} includes {name}")

    def test_only_the_platform_knows_the_system(self):
        faults = []
        for path, text in sources():
            if not path.startswith("platform/"):
                allowed = STANDARD_C | CORE_LIBRARIES | (set() if path.startswith(CORE) else OTHER_LIBRARIES)
                headers = re.findall(r"#include <(.*)\.h(?:pp)?>", text)
                faults += [(path, name) for name in headers if name not in allowed]
                faults += [(path, name) for name in re.findall(r"__(?:linux|APPLE|GLIBC|EMSCRIPTEN)__|_WIN32", text)]
        self.assertEqual(faults, [])

    def test_every_file_says_its_job(self):
        silent = [path for path, text in sources() if not text.startswith(("// ", "-- Topic: "))]
        self.assertEqual(silent, [])


support.main()
