"""The prompt on a terminal: editing, history, completion, pastes and Ctrl-C."""
import termios

import support
from support import osc
from support.features import needs
from support.playing import PlayingTest
from support.terminal import Terminal


class Prompt(PlayingTest):
    def start(self, **more):
        terminal = Terminal(support.TIDALC, "--out", "none", "--control", "off", **more)
        self.addCleanup(terminal.close)
        terminal.wait("tidal> ")
        return terminal

    def type(self, terminal, keys, shown):
        terminal.send(keys)
        terminal.wait(shown)

    @needs("LIBEDIT")
    def test_history_and_editing(self):
        terminal = self.start()
        self.type(terminal, "111 * 3\r", "333")
        self.type(terminal, "\x1b[A\x7f7\r", "777")
        terminal.send("\x1b[A\r")
        terminal.wait("777", 2)

    @needs("LIBEDIT")
    def test_any_line_end_may_follow_any_other(self):
        terminal, ends = self.start(), ("\r", "\n", "\r\n")
        terms = "".join(f"{first} + 1{second} + 100" for first in ends for second in ends)
        self.type(terminal, ":{\n0" + terms + "\n:}\rnowhere\r", "<input>:22:1")
        self.assertIn("909", terminal.screen)

    @needs("LIBEDIT")
    def test_completion_knows_the_library_and_the_users_names(self):
        terminal = self.start()
        self.type(terminal, "let kaleidoscope = 40 + 2\r:t palind", ":t palind")
        self.type(terminal, "\t", "rome ")
        self.type(terminal, "\r", "palindrome :: Pattern a -> Pattern a")
        self.type(terminal, "kaleid", "> kaleid")
        terminal.send("\t")
        terminal.wait("oscope ", 2)
        self.type(terminal, "\r", "42")
        self.type(terminal, "sometimesBy", "sometimesBy")
        self.type(terminal, "\t", "sometimesBy'")

    def test_a_long_paste_survives_while_a_statement_runs(self):
        numbers = ", ".join(map(str, range(20000)))
        block = f"length [1 .. 10 ^ 6]\r:{{\r\nsum [{numbers}]\r\t+ 5\n" + "  + 1 -- größe\n" * 1000 + ":}\r"
        for echo in (True, False):
            terminal = self.start(echo=echo, kind="xterm" if echo else "dumb")
            self.type(terminal, block, str(sum(range(20000)) + 1005))

    def test_ctrl_c_clears_the_line_or_stops_an_evaluation(self):
        terminal = self.start()
        self.type(terminal, ":{\rnonsense", "nonsense")
        terminal.send("\x03")
        terminal.wait("tidal> ", 2)
        self.type(terminal, 'let spin k = spin k\rputStrLn (reverse "ydaer") >> spin 1\r', "ready")
        self.type(terminal, "\x03", "Interrupted.")
        self.type(terminal, "6 * 7\r", "42")
        self.assertNotIn("error", terminal.screen)

    def test_the_prompt_can_be_set(self):
        terminal = self.start()
        self.type(terminal, ':set prompt "\\ESC[36m\\STXlive\\ESC[m\\STX> "\r', "\x1b[36mlive\x1b[m> ")
        self.type(terminal, ':set prompt-cont "\\46\\46"\r:{\r', "..")

    def test_ending_leaves_the_terminal_as_it_was(self):
        for keys in ("\x04", ":quit\r", None):
            terminal = self.start()
            terminal.send(keys) if keys else terminal.process.terminate()
            self.assertEqual(terminal.process.wait(osc.PATIENCE), 0)
            self.assertEqual(termios.tcgetattr(terminal.slave), terminal.first_modes)

    def test_errors_have_colour_unless_it_is_refused(self):
        for refusal in ("", "1"):
            terminal = self.start(environment={"NO_COLOR": refusal})
            self.type(terminal, "evry\r", "did you mean")
            self.assertEqual("\x1b[1;31m" in terminal.screen, not refusal)


support.main()
