"""GHCi's commands as boot files and libraries use them: modules, folders, `it` and `:set`."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import support

LIB = "module Lib where\nimport Sound.Tidal.Context\n\nanswer = half * 2\n\nhalf = 21 :: Int\n"


class Session(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def typed(self, text, *flags):
        return support.tidalc("--out", "none", "--control", "off", *flags, stdin=text, cwd=self.folder)

    def assert_prints(self, text, output, *flags):
        done = self.typed(text, *flags)
        self.assertEqual((done.stdout, done.stderr), (output, ""))


class Loading(Session):
    def test_cd_moves_load_script_and_import(self):
        self.write("my lib/Lib.hs", LIB)
        self.write("my lib/deeper/lines.hs", "let more = 7\n")
        self.assert_prints(":cd my lib\n:load Lib.hs\n:cd deeper\n:script lines.hs\nanswer + more\n", "49\n")
        self.assert_prints(':cd "my lib/deeper"\n:cd ..\nimport Lib\nanswer\n', "42\n")
        self.assertIn("<input>:1:1: error: there is no folder nowhere", self.typed(":cd nowhere\n").stderr)

    def test_a_boot_files_cd_lasts_but_a_scripts_does_not(self):
        self.write("lib/Lib.hs", LIB)
        self.assert_prints("import Lib\nanswer\n", "42\n", "--boot", self.write("boot.hs", ":cd lib\n"))
        songs = [self.write(name, ":cd lib\n:load Lib\n\nd1 $ n (fromIntegral answer) # s \"a\"") for name in "ab"]
        self.assertEqual(support.tidalc("check", *songs, cwd=self.folder).returncode, 0)

    def test_load_takes_several_files_and_modules_with_no_extension(self):
        self.write("Lib.hs", LIB)
        self.write("My/Top.hs", "module My.Top where\nimport My.Ops\n\ntop = 1 +++ 2 * 3\n")
        self.write("My/Ops.hs", "module My.Ops where\ninfixl 8 +++\na +++ b = a * 10 + b\n")
        self.write("two words.hs", "spaced = 5\n")
        self.assert_prints(':load *Lib My.Top "two words.hs"\n(answer, top, spaced, Lib.half)\n', "(42,36,5,21)\n")
        self.assert_prints(":l two words.hs\n:add My/Top\n(top, spaced)\n", "(36,5)\n")
        self.assertIn("<input>:1:11: error", self.typed(":load Lib Missing\n").stderr)

    def test_reload_reads_the_files_and_their_imports_again(self):
        self.write("Top.hs", "module Top where\nimport Lib\ntop = answer\n")
        self.write("Other.hs", "other = 1\n")
        self.write("Lib.hs", LIB)
        with subprocess.Popen([support.TIDALC, "--out", "none"], cwd=self.folder, text=True, stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE) as process:
            print(":load Top\n:add Other\n(top, other)", file=process.stdin, flush=True)
            self.assertEqual(process.stdout.readline(), "(42,1)\n")
            self.write("Lib.hs", LIB.replace("21", "4"))
            self.write("Other.hs", "other = 2\n")
            self.assertEqual(process.communicate(":r\n(top, other)\n", timeout=60)[0], "(8,2)\n")

    def test_a_fifo_is_refused(self):
        os.mkfifo(self.folder / "Pipe.hs")
        for line in (":script Pipe.hs", ":load Pipe", "import Pipe"):
            done = support.tidalc("check", "-e", line, cwd=self.folder, timeout=20)
            self.assertEqual(done.returncode, 1)
            self.assertIn("not an ordinary file", done.stderr)


class Imports(Session):
    def test_a_module_is_found_beside_the_file_or_in_an_import_folder(self):
        self.write("set/Lib.hs", LIB)
        song = self.write("set/song.tidal", "import Lib\n\nanswer\n")
        self.assertEqual(support.output_of("eval", song), "42\n")
        self.assert_prints("import Lib\nanswer\n", "42\n", "-inowhere:set")
        self.assert_prints(":set -iset\n:m + Lib\nanswer\n", "42\n")
        self.assertIn("error", self.typed("import Lib\nanswer\n").stderr)

    def test_qualified_names_and_lists_of_names(self):
        self.write("Lib.hs", "module Lib (one, two) where\none = 1\ntwo = 2\nreverse = 3\n")
        self.assert_prints("import qualified Lib as L\nlet one = 5\n(one, L.one)\n", "(5,1)\n")
        self.assert_prints("import Lib\nreverse [one, two]\n", "[2,1]\n")
        for line in ("import Lib (one)", "import Lib hiding (two)"):
            self.assert_prints(f"let two = 9\n{line}\n(one, two)\n", "(1,9)\n")

    def test_a_module_does_not_see_the_prompts_definitions(self):
        self.write("Lib.hs", "module Lib where\nback = reverse [1, 2]\n")
        self.assert_prints("let reverse = id\nimport Lib\nback\n", "[2,1]\n")

    def test_two_modules_share_the_types_of_a_third(self):
        self.write("T.hs", "module T where\ndata Drum = Kick | Snare deriving (Show, Eq)\n")
        self.write("A.hs", "module A where\nimport T\na = Kick\n")
        self.write("B.hs", "module B where\nimport T\nb x = x == Kick\n")
        self.assert_prints("import A\nimport B\nb a\n", "True\n")

    def test_mistakes_are_located_in_the_module_and_its_other_names_work(self):
        self.write("Lib.hs", LIB + "\nbad = nowhere\n")
        done = self.typed("import Lib\nanswer\n")
        self.assertEqual((done.stdout, done.stderr.count("error")), ("42\n", 1))
        self.assertIn("Lib.hs:8:7: error", done.stderr)
        self.write("A.hs", "module A where\nimport B\n")
        self.write("B.hs", "module B where\nimport A\n")
        self.assertIn("B.hs:2:8: error: the module A imports itself", self.typed("import A\n").stderr)


class AtThePrompt(Session):
    def test_it_is_the_latest_result(self):
        self.assert_prints("1 + 2\nit / 2 :: Double\nit * it\nreturn [1, 2] :: IO [Int]\nlength it\n",
                           "3\n1.5\n2.25\n[1,2]\n2\n")
        self.assert_prints('s "bd"\nfast 1 it\n', '(0>1)|s: "bd"\n' * 2)
        self.assert_prints("7\nscale 2 4 0.5\nit\n", "7\n" + "(0>1)|3 % 1\n" * 2)
        self.assertEqual(self.typed("7\nnowhere\nhead []\nit\n").stdout, "7\n7\n")

    def test_a_users_own_it_stays(self):
        self.assert_prints("1\nlet it = 5\nit + 1\nit + 1\n", "1\n6\n6\n")

    def test_multi_line_mode(self):
        text = ":set +m\nlet a = b + 1\n    b = 2\n\ndo\n  print a\n  print b\nlet c = 4 in c\n:unset +m\nlet d = 5\n  d\n"
        self.assert_prints(text, "3\n2\n4\n5\n")
        self.assert_prints(f":script {self.write('lines.hs', text)}\n", "3\n2\n4\n5\n")

    def test_what_is_ignored_gets_a_warning_if_it_matters(self):
        for line in (":def again (\\_ -> return \":r\")", ":def! x y", ":set -XRebindableSyntax", ":set +t", ":set colour on"):
            self.assertRegex(self.typed(line + "\n").stderr, r"^<input>:1:\d+: warning", line)
        self.assert_prints(":set -XOverloadedStrings -Wno-all -package tidal\n:set editor vi\n:m + Data.List\n", "")

    def test_printed_patterns_hold_no_terminal_escapes(self):
        for code in ('s (pure "\\ESC]2;x\\a")', 'pS "\\ESC[2J" "x"', 'drawLine (pure \'\\ESC\')', 'print (s (pure "\\155"))'):
            printed = support.output_of("eval", "-e", code)
            self.assertIn("?", printed)
            self.assertNotRegex(printed, "[\x1b\x07\x9b]")


support.main()
