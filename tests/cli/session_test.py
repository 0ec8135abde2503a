"""Statements, commands and scripts, from a pipe and offline."""
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import support


def piped(text, *options):
    return support.tidalc("--out", "none", "--control", "off", *options, stdin=text)


class Session(unittest.TestCase):
    def file(self, name, text):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        (Path(folder.name) / name).write_text(text)
        return Path(folder.name) / name

    def test_lines_stand_alone_and_errors_do_not_stop_the_input(self):
        done = piped("let x = 2\nx +\n  :{ \r\nx\r\n  * 3\n:}\n:}\n:{\n-- nothing\n:}\nx")
        self.assertEqual((done.stdout, done.returncode), ("6\n2\n", 0))
        self.assertEqual(re.findall(r"<input>:(\d+):\d+: error", done.stderr), ["2", "7"])

    def test_an_open_block_at_the_end_is_a_fault(self):
        done = piped(":{\n1\n")
        self.assertEqual((done.stdout, done.returncode), ("", 1))
        self.assertIn("`:{`", done.stderr)

    def test_quit(self):
        self.assertEqual(piped("1\n:q\n2\n").stdout, "1\n")

    def test_binding_an_actions_result(self):
        self.assertEqual(piped("(a, b) <- return (1, 'x')\nb\na + 1\ngetcps\n").stdout.splitlines()[:2], ["'x'", "2"])

    def test_a_failed_action_defines_nothing(self):
        self.assertEqual(piped("let x = 1\nx <- return (head [])\nx\n").stdout, "1\n")

    def test_type_info_doc_and_help(self):
        lines = piped(":t fast 2\n:type \\x -> (x + 1, show x)\n:t slow\n:i +\n:doc rev\n:help\n").stdout.splitlines()
        self.assertEqual(lines[:3], [
            "fast 2 :: Pattern a -> Pattern a",
            "\\x -> (x + 1, show x) :: (Num a, Show a) => a -> (a, String)",
            "slow :: Pattern Time -> Pattern a -> Pattern a",
        ])
        self.assertIn("infixl 6 +", lines)
        self.assertIn("rev :: Pattern a -> Pattern a", lines)
        self.assertTrue(any(line.lstrip().startswith(":browse") for line in lines))

    def test_script_nests_takes_quoted_paths_and_goes_on_after_errors(self):
        inner = self.file("in ner.hs", "let a = 1\nnonsense\nlet b = a + 1\n")
        outer = self.file("outer.hs", f':script "{inner}"\n:script /no/such/file\nlet c = b + 1\n')
        done = piped(f":script {outer}\nc\n")
        self.assertEqual(done.stdout, "3\n")
        self.assertIn("in ner.hs:2:1: error", done.stderr)
        self.assertIn("/no/such/file", done.stderr)

    def test_a_script_that_loads_itself_ends(self):
        path = self.file("loop.hs", "")
        path.write_text(f":script {path}\n:script {path}\n")
        done = piped(f":script {path}\n1\n")
        self.assertEqual((done.stdout, done.stderr.count("error:")), ("1\n", 1))

    def test_load_takes_a_module_in_any_order(self):
        module = self.file("Main.hs", "module Main where\nimport Data.List\n\nmain = print total\n\ntotal = 1 + 2\n")
        self.assertEqual(piped(f':load "{module}"\nmain\n').stdout, "3\n")

    def test_one_bad_binding_of_a_boot_file_costs_only_what_uses_it(self):
        boot = self.file("boot.hs", "\n".join([
            "import qualified Sound.Tidal.Tempo as T", ":{", "let good = 1", "    getcps = T.cps tempo",
            "    bad = T.timeToCycles 1", "    worse = bad + 1", "    better = good + 1", ":}",
        ]))
        done = piped("better\ngetcps >> print 0\nworse\n", "--boot", boot)
        self.assertEqual(done.stdout, "2\n0\n")
        self.assertIn("<input>:3:1: error: `worse` could not be defined", done.stderr)

    def test_a_missing_boot_file_is_a_fault_unless_ghci_would_skip_it(self):
        self.assertEqual(piped("1\n", "--boot", "/no/such/file").returncode, 1)
        done = piped("1\n", "-ghci-script=/no/such/file", "-package", "tidal", "-Wno-all")
        self.assertEqual((done.stdout, done.stderr, done.returncode), ("1\n", "", 0))

    def test_check_reports_every_broken_block_once_and_runs_nothing(self):
        done = support.tidalc("check", "-", stdin='putStrLn "ran"\n\nlet a = evry\n\nd1 $ fast 2 a\n\nd2 $ s "["\n\nd3 $ (\n')
        self.assertEqual((done.stdout, done.returncode), ("", 1))
        self.assertEqual(re.findall(r"<input>:(\d+):\d+: error", done.stderr), ["3", "7", "9"])

    def test_bad_notation_is_refused_with_the_statement_that_fixes_its_type(self):
        for code, line in [('let f x = x + length [s "a ["]', 1), ('let x = "zz"\n\nlet y = s x\n\nlet z = n x', 1),
                           ('d1 $ ur 4 "a b" [("a", s "hh*2"), ("b", s "cp [")] []', 1)]:
            self.assertRegex(support.tidalc("check", "-", stdin=code).stderr, rf"^<input>:{line}:\d+: error")

    def test_query_keeps_its_output_clean_and_can_keep_going(self):
        script = 'putStrLn "hello"\n\noops\n\nd1 $ s "a"\n'
        self.assertEqual(support.tidalc("query", "-", stdin=script).returncode, 1)
        self.assertEqual([event["value"]["s"] for event in support.events(script, "--keep-going")], ["a"])

    def test_what_could_be_an_action_or_a_pattern_is_a_pattern_only_for_a_query(self):
        self.assertEqual([event["value"] for event in support.events("pure red\n\nreturn ()")], ["#ff0000"])
        self.assertEqual(support.output_of("eval", "-e", "pure 1"), "1\n")

    def test_a_type_of_ones_own_is_not_taken_for_the_librarys(self):
        self.assertEqual(support.events("data Pattern = Plain\n\nPlain"), [])
        self.assertEqual(support.output_of("eval", "-e", 'data Bool = No | Yes\n\n(read "Yes", [No ..]) :: (Bool, [Bool])'),
                         "(Yes,[No,Yes])\n")
        for code in 'data Pattern a = P a\n\n"a b" :: Pattern String', "data Map a b = M a b\n\nM 1 2 <> M 1 2":
            self.assertRegex(support.tidalc("check", "-e", code).stderr, r"^<input>:3:\d+: error")

    def test_a_value_is_printed_again_when_its_own_let_changes(self):
        song = self.file("song.tidalc", "let x = 1 in x\n\n10")
        with subprocess.Popen([support.TIDALC, "--out", "none", "--control", "off", song], text=True,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as playing:
            try:
                self.assertEqual([playing.stdout.readline() for _ in range(2)], ["1\n", "10\n"])
                song.write_text("let x = 2 in x\n\n20\n")
                self.assertEqual(playing.stdout.readline(), "2\n")
            finally:
                playing.terminate()

    def test_only_an_event_over_time_is_called_event(self):
        said = piped(":t head . flip queryArc (Arc 0 1)\n:t Event (Context []) Nothing (Arc 'a' 'b')\n").stdout
        self.assertEqual(re.findall(":: (.*)", said), ["Pattern a -> Event a", "a -> EventF (ArcF Char) a"])

    def test_a_type_declared_again_is_the_same_only_if_its_parts_are(self):
        for again, out, errors in ("Int", "1\n", 0), ("String", "", 1):
            done = piped(f"type A = Int\ndata D = D A\nx = D 1\ntype A = {again}\ndata D = D A\n(\\(D a) -> a) x\n")
            self.assertEqual((done.stdout, done.stderr.count("error:"), done.returncode), (out, errors, 0))

    def test_eval_stops_at_the_first_error(self):
        done = support.tidalc("eval", "-", stdin="1\n\noops\n\n2\n")
        self.assertEqual((done.stdout, done.returncode), ("1\n", 1))

    def test_wrong_calls(self):
        for call in (["--nosuch"], ["query"], ["query", "a", "b"], ["query", "--to", "x", "-"], ["--cps", "0"],
                     ["eval", "--signals", "end", "-"], ["--latency"], ["check"]):
            done = support.tidalc(*call)
            self.assertEqual((done.returncode, done.stdout), (2, ""), call)
            self.assertIn("--help", done.stderr)

    def test_a_missing_file_is_a_fault(self):
        for call in ([], ["query"], ["eval"], ["check"]):
            done = support.tidalc(*call, "/no/such/song.tidalc")
            self.assertEqual(done.returncode, 1)
            self.assertIn("/no/such/song.tidalc", done.stderr)


support.main()
