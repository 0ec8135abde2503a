"""The library as a whole: it type-checks, is documented, and its examples run."""
import re
import unittest

import support


def entries():
    """Each entry of the reference, as its lines."""
    return [text.splitlines() for text in support.output_of("doc", "--all").split("\n\n") if text and text[0] != "#"]


class Library(unittest.TestCase):
    def test_it_type_checks(self):
        done = support.tidalc("check", "--library")
        self.assertEqual((done.stderr, done.returncode), ("", 0))

    def test_every_name_has_a_sentence_and_an_example(self):
        lacking = [
            lines[0] for lines in entries()
            if not lines[-1].startswith("  Not supported")
            and not (lines[1].strip()[0] != ">" and any(line.startswith("  > ") for line in lines))
        ]
        self.assertEqual(lacking, [])

    def test_every_example_runs(self):
        examples = [line[4:] for lines in entries() for line in lines if line.startswith("  > ")]
        self.assertGreater(len(examples), 2000)
        done = support.tidalc("eval", "--keep-going", "-", stdin="\n\n".join(examples))
        self.assertEqual(done.stderr, "")

    def test_doc(self):
        self.assertRegex(support.output_of("doc", "every"), r"^every :: Pattern Int -> .*\n  [A-Z].*\n(  .*\n)*  > .*every")
        for name in ("-|", "(-|)"):
            self.assertTrue(support.output_of("doc", name).startswith("(-|) :: Num a => "))
        self.assertTrue(re.search(r"^  Signals +sig sine", support.output_of("doc"), flags=re.M))
        self.assertIn(" tri2", support.output_of("doc", "signals"))
        done = support.tidalc("doc", "evry")
        self.assertEqual(done.returncode, 1)
        self.assertIn("did you mean `every`?", done.stderr)


support.main()
