"""The manual: its code runs, and its links and paths lead somewhere."""
import re
import unittest

import support

PAGES = [support.ROOT / "README.md", *sorted((support.ROOT / "docs").glob("*.md"))]


class Manual(unittest.TestCase):
    def assert_runs(self, code):
        with self.subTest(code):
            done = support.tidalc("query", "--count", "--to", 4, "-", stdin=code)
            self.assertEqual(done.returncode, 0, done.stderr)
            self.assertNotIn("warning", done.stderr)

    def test_every_example_runs(self):
        examples = [code for page in PAGES for code in re.findall(r"^```tidal\n(.*?)^```", page.read_text(), flags=re.M | re.S)]
        self.assertGreater(len(examples), 20)
        for code in examples:
            self.assert_runs(code)

    def test_every_equivalent_of_strudel_runs(self):
        rows = re.findall(r"^\| `.*?[^\\]\| (.*?[^\\])\|", (support.ROOT / "docs/from-strudel.md").read_text(), flags=re.M)
        self.assertGreater(len(rows), 20)
        for code in re.findall(r"`(.*?)`", "".join(rows)):
            self.assert_runs(code.replace("\\|", "|"))

    def test_every_link_leads_to_a_file_and_every_page_is_in_the_readme(self):
        for page in PAGES:
            for target in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
        for page in PAGES[1:]:
            self.assertIn(f"(docs/{page.name})", PAGES[0].read_text())

    def test_every_source_that_is_named_exists(self):
        tops = "cli|debian|docs|grammar|lang|man|runtime|samples|scripts|stdlib|tests"
        named = [(page, path) for page in PAGES for path in re.findall(rf"`((?:{tops})/[\w./*-]*)", page.read_text())]
        self.assertGreater(len(named), 30)
        lost = [f"{page.name}: {path}" for page, path in named if not any(support.ROOT.glob(re.sub("[A-Z]{4,}", "*", path)))]
        self.assertEqual(lost, [])


support.main()
