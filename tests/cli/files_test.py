"""Scripts as people save them, and as they arrive from web pages, mean what a clean one does."""
import codecs
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import support

SCRIPT = '''-- Café “Größe”, for €2
let größe = -2
    chord = "c'maj -1 ~"

do
        print (größe - 1, "é" :: String)
        print $ map value $ queryArc (chord :: Pattern Note) (Arc 0 1)

print (length [1,

  2])
'''


def respelt(*pairs):
    """The script with replacements made in all but its first line."""
    comment, code = SCRIPT.split("\n", 1)
    for old, new in pairs:
        assert old in code
        code = code.replace(old, new)
    return f"{comment}\n{code}".encode()


VARIANTS = {
    "byte-order mark": codecs.BOM_UTF8 + SCRIPT.encode(),
    "UTF-16LE": codecs.BOM_UTF16_LE + SCRIPT.replace("\n", "\r\n").encode("utf-16-le"),
    "UTF-16BE": codecs.BOM_UTF16_BE + SCRIPT.encode("utf-16-be"),
    "UTF-16LE unmarked": SCRIPT.encode("utf-16-le"),
    "UTF-16BE unmarked": SCRIPT.encode("utf-16-be"),
    "Windows-1252": SCRIPT.encode("cp1252"),
    "CRLF": SCRIPT.replace("\n", "\r\n").encode(),
    "CR": SCRIPT.replace("\n", "\r").encode(),
    "a tab beside spaces": respelt(("        print $", "\tprint $")),
    "no final newline": SCRIPT.rstrip().encode(),
    "spaces at line ends": respelt(("\n", " \t\n")),
    "non-breaking spaces": respelt((" ", "\u00a0"), ("\n\n", "\n\u00a0\n")),
    "ideographic spaces": respelt((" ", "\u3000")),
    "zero-width spaces": respelt((" ", "\u200b "), ("print", "pr\u200bint")),
    "curly quotes": respelt((' "', " \u201c"), ('"', "\u201d"), ("'", "\u2019")),
    "minus signs": respelt(("-", "\u2212")),
    "en dashes": SCRIPT.replace("--", "-").replace("-", "\u2013").encode(),
    "an em dash for a comment": SCRIPT.replace("--", "\u2014").encode(),
    "#! line": b"#!/usr/bin/env tidalc\n" + SCRIPT.encode(),
    "other scripts": "-- 太鼓 طبل 🥁\nlet 音 = 1\n\n".encode() + SCRIPT.encode(),
}


class Files(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path = Path(folder.name) / "chanson d’été 曲.tidal"

    def run_on(self, command, contents, **more):
        self.path.write_bytes(contents)
        return support.tidalc(command, self.path, **more)

    def test_variants_mean_the_same(self):
        clean = self.run_on("eval", SCRIPT.encode())
        self.assertEqual(clean.stderr, "")
        lines = clean.stdout.splitlines()
        self.assertEqual((len(lines), lines[0], lines[2]), (3, '(-3,"\\233")', "2"))
        for name, contents in VARIANTS.items():
            with self.subTest(name):
                done = self.run_on("eval", contents)
                self.assertEqual((done.returncode, done.stderr, done.stdout), (0, "", clean.stdout))

    def test_the_locale_does_not_reach_numbers_or_text(self):
        folder = self.path.parent
        subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", folder / "de_DE"], check=True)
        german = {**os.environ, "LOCPATH": str(folder), "LC_ALL": "de_DE"}
        self.assertEqual(subprocess.check_output(["locale", "decimal_point"], env=german), b",\n")
        script = 'let é = 0.5 :: Double\n\nmap ((+ é) . value) $ queryArc "1.25" (Arc 0 1)'.encode()
        for environment in german, {**os.environ, "LC_ALL": "C"}:
            self.assertEqual(self.run_on("eval", script, env=environment).stdout, "[1.75]\n")

    def test_errors_are_located_alike(self):
        broken = '-- é\n\nd1 $ s "é" # n (1\n'
        for contents in broken.encode("utf-16"), broken.replace("\n", "\r").encode("cp1252"):
            done = self.run_on("check", contents)
            self.assertEqual(done.returncode, 1)
            self.assertEqual(done.stderr.splitlines()[0], f"{self.path}:3:16: error: this `(` is never closed")

    def test_a_binary_file_gets_one_line(self):
        done = self.run_on("check", b"RIFF\x24\x08\0\0WAVEfmt " + bytes(range(256)) * 8)
        self.assertEqual(done.returncode, 1)
        self.assertEqual(len(done.stderr.splitlines()), 1)
        self.assertIn("is not a text file", done.stderr)

    def test_limits_name_their_flags(self):
        for contents, flag in (b"(" * 50000, "--nesting-limit"), (b" " * (5 << 20), "--source-limit"):
            done = self.run_on("check", contents)
            self.assertEqual(done.returncode, 1)
            self.assertIn(flag, done.stderr)


if __name__ == "__main__":
    support.main()
