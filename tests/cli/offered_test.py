"""What a release has offered keeps working: its commands, options and library names."""
import re
import unittest

import support


def lines_of(name):
    return [line for line in (support.ROOT / "tests/cases" / name).read_text().splitlines() if line and line[0] != "#"]


class Offered(unittest.TestCase):
    def assert_names_have_types(self, file):
        # Defining a name at a type proves that the library's is at least as general.
        types = [line.split(" :: ", 1) for line in lines_of(file) if " :: " in line]
        self.assertGreater(len(types), 500)
        script = "\n\n".join(f"same :: {written}\nsame = {name}" for name, written in types)
        self.assertEqual(support.tidalc("check", "-", stdin=script).stderr, "")

    def test_every_name_of_tidal_has_its_type(self):
        self.assert_names_have_types("vocabulary.txt")

    def test_every_name_of_a_release_has_its_type(self):
        self.assert_names_have_types("offered-names.txt")

    def test_every_command_has_its_options(self):
        lines = lines_of("offered-options.txt")
        self.assertGreaterEqual(len(lines), 10)
        for words in map(str.split, lines):
            command = [word for word in words[1:] if word[0] != "-"]
            with self.subTest(command):
                listed = re.findall(r"^  (--?[a-z-]+)", support.output_of(*command, "--help"), flags=re.M)
                self.assertLessEqual({word for word in words if word[0] == "-"}, set(listed))


support.main()
