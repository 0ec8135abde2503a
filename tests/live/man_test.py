"""The man pages are well formed, agree with the program, and their examples run."""
import os
import re
import subprocess
import tempfile
import unittest

import support
from support import namespace, osc
from support.features import needs

PAGES = [support.BUILD / "man" / name for name in ("tidalc.1", "tidalc.5", "tidalc-patterns.7")]


def rendered(page):
    text = subprocess.check_output(["mandoc", "-T", "utf8", "-O", "width=1000", page], encoding="utf-8")
    return re.sub(r".\x08", "", text).replace("\xa0", " ")


def sections(text):
    """The text under each heading or subheading."""
    pieces = re.split(r"^(?:   )?(\S.*)\n", text, flags=re.M)
    return dict(zip(pieces[1::2], pieces[2::2]))


def options(text, indent):
    """Each option that starts a line, with the name of its value."""
    return set(re.findall(rf"^ {{{indent}}}(--?[a-z-]+(?: (?![A-Z][a-z])\S+)?)(?: |$)", text, flags=re.M))


def examples(page):
    """The blocks of code, as a reader would copy them."""
    marks = {"-": "-", "e": "\\", "&": "", "(aq": "'", "(dq": '"', "(ga": "`", "(ti": "~", "(ha": "^"}
    blocks = re.findall(r"^\.EX\n(.*?)^\.EE", page, flags=re.M | re.S)
    return [re.sub(r"\\(\(..|.)", lambda mark: marks[mark[1]], block) for block in blocks]


class Pages(unittest.TestCase):
    def test_they_are_clean_and_no_markdown_is_left(self):
        done = subprocess.run(["mandoc", "-T", "lint", *PAGES], capture_output=True, text=True, check=False)
        self.assertEqual((done.returncode, done.stdout + done.stderr), (0, ""))
        for page in PAGES:
            self.assertEqual(re.findall(r"^(?:\||#+ |```).*|\]\(\S*\.md|@[a-z]+dir@", page.read_text(), flags=re.M), [])

    def test_each_command_has_the_options_of_its_help(self):
        page = sections(rendered(PAGES[0]))
        commands = ["tidalc"] + [f"tidalc {name}" for name in re.findall(r"^  ([a-z]+) ", support.output_of("--help"), flags=re.M)]
        self.assertCountEqual([title for title in page if title.startswith("tidalc") and "  " not in title], commands)
        for command in commands:
            with self.subTest(command):
                text = page[command] + page["DESCRIPTION"] + (page["SCRIPT OPTIONS"] if "script options" in page[command] else "")
                in_help = options(support.output_of(*command.split()[1:], "--help"), 2)
                self.assertIn("--version", in_help)
                self.assertEqual(options(text, 7), in_help)
                self.assertIn(command.split()[-1], page["SYNOPSIS"])

    def test_the_defaults_are_those_of_the_help(self):
        page = sections(rendered(PAGES[0]))
        for command in (title for title in page if re.fullmatch(r"tidalc( \w+)?", title)):
            entries = (page[command] + "\n" + page["SCRIPT OPTIONS"]).split("\n\n")
            for name, default in re.findall(r"^  (--\S+) .*\(([\d.:/]+)\)$", support.output_of(*command.split()[1:], "--help"), flags=re.M):
                if not name.endswith("-limit"):
                    self.assertIn(f" {default} by default", next(entry for entry in entries if entry.split()[:1] == [name]))

    @needs("SNDFILE", "SMF", "CAIRO")
    def test_the_commands_in_the_examples_run(self):
        script = "".join(examples(PAGES[0].read_text().split(".SH EXAMPLES")[1]))
        with tempfile.TemporaryDirectory() as folder:
            # The stand-in for SuperDirt keeps the example that plays from the loudspeakers.
            with osc.Receiver(57120, buses=range(128)) as dirt:
                done = subprocess.run(["sh", "-ec", script], cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True,
                                      env={**os.environ, "PATH": f"{support.BUILD}:{os.environ['PATH']}"}, timeout=120, check=False)
                self.assertEqual(done.returncode, 0, done.stderr)
                dirt.wait(4, s="bd")
            self.assertCountEqual(os.listdir(folder), ["song.tidalc", "song.svg", "song.wav", "song.mid", "twill.png"])

    def test_the_scripts_in_the_language_page_play(self):
        scripts = examples(PAGES[1].read_text())
        self.assertGreater(len(scripts), 2)
        for script in scripts:
            self.assertTrue(support.events(script), script)

    def test_the_library_page_has_every_name_and_the_examples_as_they_are_tested(self):
        reference, page = support.output_of("doc", "--all"), rendered(PAGES[2])
        shown = {example.rstrip("\n") for example in examples(PAGES[2].read_text())}
        self.assertGreater(len(shown), 1000)
        self.assertLessEqual(shown, set(re.findall(r"^  > (.*)", reference, flags=re.M)))
        told = set(re.findall(r"^ {7}(\S+) :: ", page, flags=re.M))
        told |= set(re.findall(r"\w+", sections(page)["NAMES OF COLOURS"]))
        for stem, first, last in re.findall(r"^ {7}(\S+?)(\d+) :: .*\n.*Likewise up to \D+(\d+)", page, flags=re.M):
            told |= {f"{stem}{number}" for number in range(int(first), int(last) + 1)}
        for name, forms in re.findall(r"^ {7}(\S+) :: .*\n.*Forms: (.*)\.", page, flags=re.M):
            family = [other for other in told if other.rstrip("0123456789") == name[:-1]] if name[-1] == "0" else [name]
            told |= {control + form for control in family for form in forms.split()}
        names = set(re.findall(r"^(\S+) :: .*\n(?!  There is no bus)", reference, flags=re.M))
        self.assertEqual(names - told, set())
        self.assertNotIn("lpfrecv", page)


namespace.enter()
support.main()
