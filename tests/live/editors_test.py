"""Each editor plugin's start-up and framing, replayed; and Vim and Emacs themselves."""
import json
import re
import subprocess
from pathlib import Path

import support
from support import namespace, osc
from support.playing import PlayingTest
from support.terminal import Terminal

FOLDER = support.BUILD / "editor"
BOOT = support.ROOT / "tests/cases/boot"
CLASSIC, MODERN = BOOT / "classic.hs", BOOT / "modern.hs"
BLOCK = ["d1", '  $ s "bd*16"', "  # n 3"]


def wrapped(*lines, end="\n"):
    return end.join([":{", *lines, ":}", ""])


class Editors(PlayingTest):
    def setUp(self):
        self.dirt = self.receiver(57120, buses=range(128))

    def piped(self, *command):
        process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                                   bufsize=0)
        self.addCleanup(process.kill)
        return process

    def terminal(self, *command, **more):
        made = Terminal(*command, **more)
        self.addCleanup(made.close)
        return made

    def assert_plays_then_stops(self, send, stop):
        """The block is heard, and after `stop` a later `once` is the only sound."""
        self.assertEqual(self.dirt.wait(2, s="bd")[0].controls.items() & {("n", 3), ("orbit", 0)}, {("n", 3), ("orbit", 0)})
        send(stop)
        end = self.dirt.wait(2, s="end")
        self.assertEqual([p for p in self.dirt.plays(s="bd") if p.timetag > end[0].timetag + 0.1], [])

    def assert_pipe_session(self, process, start, stop):
        process.stdin.write(start.encode())
        self.assert_plays_then_stops(lambda text: process.stdin.write(text.encode()), stop + wrapped('once $ s "end*4"'))
        output, errors = process.communicate(timeout=osc.PATIENCE)
        self.assertEqual(process.returncode, 0)
        self.assertNotIn(b"error", errors)
        self.assertIn(b"SuperDirt", output)

    def test_emacs_plugin(self):
        self.assertEqual(support.output_of("--numeric-version"), "9.0.2\n")
        terminal = self.terminal(support.TIDALC, kind="dumb", echo=False)
        terminal.send(f":script {CLASSIC}\n" + wrapped("", *BLOCK, ""), piece=64)
        self.assert_plays_then_stops(terminal.send, wrapped(" mapM_ ($ silence) [d1]") + 'once $ s "end*4"\n')
        self.assertNotIn("error", terminal.screen)

    def test_vim_tidal_in_a_terminal(self):
        terminal = self.terminal(support.TIDALC, f"-ghci-script={CLASSIC}")
        terminal.send(":{\nd2\n  silence\n:}\r")
        terminal.send("\n".join([":{", *BLOCK, ":}\r"]))
        self.assert_plays_then_stops(terminal.send, 'd1 silence\ronce $ s "end*4"\r')
        self.assertNotIn("error", terminal.screen)

    def test_vim_tidal_in_tmux(self):
        data = json.loads(support.output_of("-e", "Paths_tidal.getDataDir"))
        terminal = self.terminal(support.TIDALC, "-ghci-script", Path(data) / "BootTidal.hs", kind="screen")
        terminal.send(wrapped(*BLOCK, end="\r"))
        self.assert_plays_then_stops(terminal.send, 'hush\ronce $ s "end*4"\r')
        self.assertNotIn("error", terminal.screen)

    def test_tidal_nvim_and_its_fork(self):
        process = self.piped(support.TIDALC, "-XOverloadedStrings", f"-ghci-script={MODERN}", "-v0")
        process.stdin.write((wrapped('putStrLn "LOCK_REPL_START"') + "1 + 1\n" + wrapped('putStrLn "LOCK_REPL_END"')).encode())
        process.stdin.write(wrapped(*BLOCK).encode())
        self.assert_plays_then_stops(lambda text: process.stdin.write(text.encode()), 'hush\nonce $ s "end*4"\n')
        self.assertIn(b"\nLOCK_REPL_START\n2\nLOCK_REPL_END\n", process.communicate(timeout=osc.PATIENCE)[0])

    def test_vs_code_2(self):
        answer = subprocess.check_output([FOLDER / "ghc-pkg", "field", "tidal", "data-dir"], text=True)
        own_boot = (Path(re.fullmatch(r"data-dir: (.*)\n", answer)[1]) / "BootTidal.hs").read_text()
        start = own_boot + CLASSIC.read_text().replace("\n", "\r\n").rstrip() + wrapped(*(line + "\r" for line in BLOCK))
        self.assert_pipe_session(self.piped(FOLDER / "ghci"), start, wrapped("mute 1"))

    def test_vs_code_1(self):
        boot = "".join(line + "\n" for line in CLASSIC.read_text().splitlines() if line)
        self.assert_pipe_session(self.piped(support.TIDALC, "-XOverloadedStrings", "-v0"), boot + wrapped(*BLOCK), wrapped("hush"))

    def test_pulsar_with_highlights(self):
        marks = self.receiver(6013)
        block = wrapped('d1 $ s (deltaContext 7 3 "bd*16") # n 3')
        self.assert_pipe_session(self.piped(FOLDER / "ghci"), f":script {MODERN}\n" + block, "mute 1\n")
        self.assertIn([8, 4, 10, 4], [mark.arguments[3:] for mark in marks.messages("/editor/highlights")])

    def test_pulsar_with_a_boot_file_in_chunks(self):
        start = ""
        for chunk in CLASSIC.read_text().split("\n\n"):
            lines = [line for line in chunk.splitlines() if line not in (":{", ":}")]
            start += "\n".join(lines) + "\n" if ":set" in chunk or len(lines) == 1 else wrapped(*lines)
        self.assert_pipe_session(self.piped(FOLDER / "ghci"), start + wrapped(*BLOCK), wrapped("hush"))

    def test_pulsar_browses_without_sending_anything(self):
        listing = subprocess.run([FOLDER / "ghci"], input=":browse Sound.Tidal.Context\n:browse Sound.Tidal.Boot\n",
                                 capture_output=True, text=True, check=True).stdout.splitlines()
        self.assertIn("Sound.Tidal.Context.gain :: Pattern Double -> ControlPattern", listing)
        self.assertIn("(Sound.Tidal.Context.<~) :: Pattern Time -> Pattern a -> Pattern a", listing)
        self.assertTrue(all(" :: " in line for line in listing))
        self.dirt.close()
        self.assertEqual(self.dirt.received, [])

    def test_only_errors_go_to_standard_error_and_they_have_ghcis_name_for_the_input(self):
        process = self.piped(FOLDER / "ghci")
        process.stdin.write((":script /BootTidal.hs\n" + wrapped(*BLOCK) + "nowhere\n").encode())
        self.dirt.wait(2, s="bd")
        output, errors = process.communicate(timeout=osc.PATIENCE)
        self.assertIn(b"playing through SuperDirt", output)
        self.assertTrue(errors.startswith(b"<interactive>:7:1: error"), errors)
        self.assertNotIn(b"tidalc:", errors)

    def test_flok(self):
        process = self.piped(support.TIDALC, "-ghci-script", CLASSIC)
        self.assert_pipe_session(process, wrapped(*BLOCK) + "\n", wrapped("hush") + "\n")

    def test_vim_itself_through_a_terminal_buffer(self):
        song = self.file("\n".join([*BLOCK, "", "hush", 'once $ s "end*4"']), "song.tidal")
        setup = self.file("\n".join([
            f"let g:repl = term_start(['{support.TIDALC}', '-ghci-script={CLASSIC}'], {{'term_rows': 10}})",
            "wincmd p",
            r'''nnoremap B :call term_sendkeys(g:repl, join([':{'] + getline(1, 3) + [':}'], "\n") . "\r")<CR>''',
            r'''nnoremap L :call term_sendkeys(g:repl, getline('.') . "\r")<CR>''',
        ]), "setup.vim")
        vim = self.terminal("vim", "-u", "NONE", "-i", "NONE", "-n", "-N", "-S", setup, song)
        vim.wait("tidal>")
        vim.send("B")
        self.assert_plays_then_stops(vim.send, "5GL6GL")
        vim.send(":qa!\r")
        self.assertEqual(vim.process.wait(osc.PATIENCE), 0)

    def test_emacs_itself_through_comint(self):
        lines = [*BLOCK, "  # gain (" + " + ".join(["0.0005"] * 2000) + ")"]
        program = self.file(f"""
            (require 'comint)
            (require 'seq)
            (make-comint "tidal" "{support.TIDALC}")
            (defun send (text)
              (dolist (piece (seq-partition text 64)) (comint-send-string "*tidal*" piece)))
            (defun await (text)
              (with-current-buffer "*tidal*"
                (while (not (string-search text (buffer-string))) (accept-process-output nil 0.05))))
            (send {json.dumps(f":script {CLASSIC}" + chr(10) + wrapped(*lines))})
            (send "putStrLn (reverse \\"ydaer\\") >> print (let spin k = spin k in spin 1 :: Int)\\n")
            (await "ready")
            (with-current-buffer "*tidal*" (comint-interrupt-subjob))
            (await "Interrupted.")
            (read-string "")
            (send "hush\\nonce $ s \\"end*4\\"\\n")
            (read-string "")
        """, "drive.el")
        emacs = self.piped("emacs", "-Q", "--batch", "-l", program)
        self.assert_plays_then_stops(lambda text: emacs.stdin.write(text.encode()), "\n")
        self.assertAlmostEqual(self.dirt.plays(s="bd")[0]["gain"], 1, places=5)
        emacs.communicate(b"\n", timeout=osc.PATIENCE)
        self.assertEqual(emacs.returncode, 0)


namespace.enter()
support.main()
