"""The file of options."""
import support
from support import osc
from support.features import needs
from support.home import HomeCase


class Options(HomeCase):
    def write(self, text):
        self.path = self.home / "config/tidalc/options"
        self.path.parent.mkdir(parents=True, exist_ok=True)
        self.path.write_bytes(text.encode())

    def tempo(self, *options):
        done = self.tidalc(*options, stdin="getcps\n")
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout.replace("tidal>", "").strip()

    def test_format_1_is_read_in_all_its_spellings(self):
        for line in ("--cps 0.25", "--cps=0.25", "cps 0.25", " cps = '0.25'\t# slow", 'cps "0.25"\r'):
            with self.subTest(line):
                self.write(f"\ufeff# my rig\nformat 1\n\n--out none\n--control off\n--keep-going\n{line}\n")
                self.assertEqual(self.tempo(), "1 % 4")

    def test_the_command_line_wins(self):
        self.write("--cps 0.25\n--out nowhere\n--control off\n")
        self.assertEqual(self.tempo("--cps=2", "--out=none"), "2 % 1")
        self.assertEqual(self.tempo("--no-options-file", "--out=none", "--control=off"), "23 % 40")

    def test_a_mistake_is_located(self):
        for line, column, words in (
                ("--latncy 0.1", 1, "did you mean --latency?"), ("--latency", 1, "needs a value"),
                ("--link yes", 8, "takes no value"), ("--latency soon", 11, "needs a number"),
                ("--latency 99", 11, "must be from"), ("--out loud", 7, "--out takes"),
                ("-e hush", 1, "only for the command line"), ("format 2", 8, "only format 1"),
                ("--", 1, "there is no option"), ("=", 1, "there is no option")):
            with self.subTest(line):
                self.write(f"--control off\n{line}\n--out none\n")
                done = self.tidalc(timeout=osc.PATIENCE)
                self.assertEqual(done.returncode, 1)
                self.assertTrue(done.stderr.startswith(f"{self.path}:2:{column}: error: "), done.stderr)
                self.assertIn(words, done.stderr)

    def test_any_line_end_counts_as_one_and_utf16_is_named(self):
        for end in ("\r", "\r\n"):
            self.write(f"# a rig{end}--latncy 0.1{end}")
            self.assertIn(f"{self.path}:2:1: error: ", self.tidalc().stderr)
        self.path.write_text("--out none\n", encoding="utf-16")
        self.assertIn("save it as UTF-8", self.tidalc().stderr)

    def test_a_mistake_on_the_command_line_is_not_blamed_on_the_file(self):
        self.write("--latency 0.1\n--out none\n")
        done = self.tidalc("--latency=soon")
        self.assertEqual(done.returncode, 2)
        self.assertNotIn(str(self.path), done.stderr)

    @needs("SNDFILE")
    def test_other_commands_take_only_the_places_of_sounds(self):
        self.tick("my #1 kit/a/0.wav", 0.2)
        self.tick("my #1 kit/b/0.wav", 0.4)
        self.tick("other/b/0.wav", 0.6)
        self.write('--samples "~/my #1 kit"\n--cycles 99\n--link\n--nonsense\n')
        self.assertEqual(self.levels('s "a b"'), [0.2, 0.4])
        self.assertEqual(self.levels('s "a b"', "--samples=other"), [0.2, 0.6])


support.main()
