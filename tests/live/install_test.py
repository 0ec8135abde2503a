"""An installed tidalc, away from its sources: it plays, renders, and is found by editors and shells.

It tries the prefix in TIDALC_PREFIX, or else installs the build in a temporary folder.
"""
import os
import re
import subprocess
import tempfile
import wave
from pathlib import Path

import support
from support import namespace, osc
from support.features import needs
from support.playing import PlayingTest
from support.terminal import Terminal

PREFIX = Path(os.environ.get("TIDALC_PREFIX", ""))


def run(*command, **more):
    done = subprocess.run(command, capture_output=True, text=True, timeout=300, check=False, **more)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def make(target, folder):
    # The make that runs the tests keeps its jobs and its variables to itself.
    run("make", "-C", support.BUILD, target, f"DESTDIR={folder}", env={**os.environ, "MAKEFLAGS": ""})


def setUpModule():
    global PREFIX, STAGE
    STAGE = tempfile.TemporaryDirectory()
    if "TIDALC_PREFIX" not in os.environ:
        make("install", STAGE.name)
        PREFIX = next(Path(STAGE.name).rglob("bin/tidalc")).parents[1]
    os.environ["PATH"] = f"{PREFIX}/bin:{os.environ['PATH']}"
    os.environ["HOME"] = STAGE.name
    os.chdir(STAGE.name)


class Program(PlayingTest):
    def test_it_plays_a_sample_piece(self):
        dirt = self.receiver(57120, buses=range(128))
        run(PREFIX / "bin/tidalc", "--cycles", "1", PREFIX / "share/doc/tidalc/samples/hello.tidalc", input="")
        self.assertEqual([play["cycle"] for play in dirt.wait(2, s="cp")], [0.25, 0.75])

    @needs("SNDFILE")
    def test_it_renders(self):
        run(PREFIX / "bin/tidalc", "render", PREFIX / "share/doc/tidalc/samples/hello.tidalc", "--cycles", "1", "-o", "hello.wav")
        with wave.open("hello.wav") as sound:
            self.assertGreater(sound.getnframes(), 2 * 48000)
            self.assertGreater(max(byte for byte in sound.readframes(48000)[2::3] if byte < 128), 8)

    def test_it_serves_an_editor_that_starts_ghci(self):
        dirt, folder = self.receiver(57120, buses=range(128)), PREFIX / "libexec/tidalc"
        data = Path(re.fullmatch(r"data-dir: (.*)\n", run(folder / "ghc-pkg", "field", "tidal", "data-dir"))[1])
        self.assertEqual(data, (PREFIX / "share/tidalc").resolve())
        editor = Terminal(folder / "ghci", f"-ghci-script={data}/BootTidal.hs")
        self.addCleanup(editor.close)
        editor.wait("tidal>")
        editor.send(':{\nd1\n  $ s "bd*8" # n 3\n:}\n')
        self.assertEqual(dirt.wait(2, s="bd")[0]["n"], 3)

    def test_the_pages_and_the_licence_are_there(self):
        for page in ("man1/tidalc.1", "man5/tidalc.5", "man7/tidalc-patterns.7"):
            self.assertTrue(list(PREFIX.glob(f"share/man/{page}*")), page)
        manual = PREFIX / "share/doc/tidalc"
        self.assertIn("GNU GENERAL PUBLIC LICENSE", (manual / "COPYING").read_text())
        for name in ("README.md", "docs/install.md", "docs/images/pianoroll.png", "samples/csound/chimes.csd"):
            self.assertTrue((manual / name).is_file(), name)

    @needs("LINK")
    def test_it_finds_its_library_for_link(self):
        done = subprocess.run(["tidalc", "--link", "--out", "none", "--control", "off"], input="6 * 7\n",
                              capture_output=True, text=True, timeout=60, check=False)
        self.assertEqual((done.returncode, done.stdout), (0, "42\n"), done.stderr)

    def test_uninstalling_leaves_no_file(self):
        with tempfile.TemporaryDirectory() as folder:
            make("install", folder)
            make("uninstall", folder)
            self.assertEqual([path for path in Path(folder).rglob("*") if not path.is_dir()], [])


class FileTypes(PlayingTest):
    def test_vim(self):
        plugin = self.file("let b:current_syntax = 'plugin'\n", "tidal.vim")
        (plugin.parent / "syntax").mkdir()
        plugin.rename(plugin.parent / "syntax/tidal.vim")
        for folders, expected in (([], "tidal haskell"), ([plugin.parent], "tidal plugin")):
            for site in ("vim/vimfiles", "nvim/site"):
                run("vim", "-es", "-N", "-u", "NONE", "-i", "NONE", *(f"+set rtp^={each}" for each in [PREFIX / "share" / site, *folders]),
                    "+syntax on", f"+edit {self.file('hush')}", "+call writefile([&filetype . ' ' . b:current_syntax], 'type')", "+quit")
                self.assertEqual(Path("type").read_text().strip(), expected)

    def test_emacs(self):
        plugin = self.file("(define-derived-mode tidal-mode text-mode \"Tidal\") (provide 'tidal)", "tidal.el")
        visit = f'(progn (require \'tidalc) (find-file "{self.file("hush")}") (princ major-mode))'
        for options, expected in (([], "prog-mode"), (["-L", plugin.parent], "tidal-mode")):
            self.assertEqual(run("emacs", "-Q", "--batch", "-L", PREFIX / "share/emacs/site-lisp", *options, "--eval", visit), expected)


class Completion(PlayingTest):
    maxDiff = None
    COMPLETED = {
        "ren": "render", "--quan": "--quantize", "--midi-clock-o": "--midi-clock-out", "my": "my song.tidalc",
        "query --fra": "query --fragments", "render -o my": "render -o my song.tidalc", "eval --samples k": "eval --samples kits",
        "draw --style sp": "draw --style spiral", "draw --style=pi": "draw --style pianoroll", "--signals m": "--signals midpoint",
        "--out d": "--out dirt", "--out n": "--out none", "--control o": "--control off", "listen --method p": "listen --method published",
        "doc palindr": "doc palindrome", "query --json my": "query --json my song.tidalc", "query --cps my": "query --cps my",
        "weave --quan": "weave --quan", "check ren": "check ren",
    }

    def assert_completes(self, shell, start):
        folder = self.file("hush", "my song.tidalc").parent
        (folder / "kits").mkdir()
        (folder / "keep.tidalc").touch()
        terminal = Terminal(*shell)
        self.addCleanup(terminal.close)
        self.addCleanup(terminal.process.kill)  # a shell on a terminal ignores SIGTERM
        terminal.send(f"cd {folder}; {start}; words() {{ shift; echo \"<<$*>>\"; }}; echo START''ED\n")
        terminal.wait("STARTED")
        for count, typed in enumerate(self.COMPLETED, 1):
            terminal.send(f"tidalc {typed}\t\x01words \n")
            osc.wait_for(lambda count=count: len(re.findall(r"<<[^$]*?>>", terminal.screen)) >= count, lambda: terminal.screen[-2000:])
        found = [line.replace("=", " ").strip(" /") for line in re.findall(r"<<([^$]*?)>>", terminal.screen)]
        self.assertEqual(dict(zip(self.COMPLETED, found)), self.COMPLETED)

    def test_bash(self):
        self.assert_completes(["bash", "--norc", "--noprofile"], f". {PREFIX}/share/bash-completion/completions/tidalc")

    def test_zsh(self):
        self.assert_completes(["zsh", "-f"], f"bindkey -e; fpath=({PREFIX}/share/zsh/* $fpath); autoload compinit; compinit -uD")


namespace.enter()
support.main()
