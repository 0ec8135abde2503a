"""The prompt on a terminal: editing, history, completion, pastes, Ctrl-C and a shell's jobs."""
import shlex
import signal
import termios

import support
from support import audio, osc
from support.features import needs
from support.playing import PlayingTest
from support.terminal import Terminal


class Prompt(PlayingTest):
    def start(self, *arguments, **more):
        terminal = Terminal(support.TIDALC, "--out", "none", "--control", "off", *arguments, **more)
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

    @needs("LIBEDIT")
    def test_completion_knows_commands_and_files_and_offers_a_name_once(self):
        terminal, kit = self.start(), self.file('let palindrome = 40 + 2\n', "größe kit.hs")
        for typed, added in ((":scr", "ipt "), (f"{kit.parent}/grö", "ße kit.hs"), ("\rpalindr", "ome ")):
            self.type(terminal, typed, typed[-3:])
            self.type(terminal, "\t", added)
        self.type(terminal, "\r", "42")

    @needs("LIBEDIT")
    def test_completion_knows_the_sounds_of_options_of_set_and_beside_the_script(self):
        song = self.file("")
        for sound in ("samples/zucchini", "kit/zebrafish", "later/zither"):
            audio.write_tick(song.parent / sound / "0.wav")
        terminal = self.start("--samples", song.parent / "kit", song)
        self.type(terminal, f":set samples {song.parent}/later\r6 * 7\r", "42")
        for typed, added in (('s "zu', "cchini"), (" ze", "brafish"), (" zi", "ther")):
            self.type(terminal, typed, typed)
            self.type(terminal, "\t", added)

    @needs("LIBEDIT")
    def test_history_survives_a_kill(self):
        home = self.file("").parent
        kept = home / "tidalc/history"
        terminal = self.start(environment={"XDG_STATE_HOME": str(home)})
        self.type(terminal, 'length "größe" * 111\r', "555")
        terminal.process.send_signal(signal.SIGKILL)
        self.assertEqual(kept.read_text(), 'tidalc history 1\nlength "größe" * 111\n')
        self.type(self.start(environment={"XDG_STATE_HOME": str(home)}), "\x1b[A\r", "555")

    @needs("LIBEDIT")
    def test_a_stored_history_opens_and_is_shortened_but_a_later_version_is_left_alone(self):
        home = self.file("").parent
        kept = home / "tidalc/history"
        kept.parent.mkdir()
        lines = [f"{i} * 2\n" for i in range(2500)]
        kept.write_text("tidalc history 1\n" + "".join(lines))
        self.type(self.start(environment={"XDG_STATE_HOME": str(home)}), "\x1b[A\r", "4998")
        self.assertEqual(kept.read_text(), "tidalc history 1\n" + "".join(lines[-1000:]))
        kept.write_text("tidalc history 2\n1\n")
        self.type(self.start(environment={"XDG_STATE_HOME": str(home)}), "6 * 7\r", "42")
        self.assertEqual(kept.read_text(), "tidalc history 2\n1\n")

    def test_a_paste_is_one_block(self):
        for ending in ("\r", ""):
            terminal = self.start()
            self.type(terminal, 's "bd"\r  -- quieter\r# gain 0.5' + ending, "gain 0.5")
            self.type(terminal, "" if ending else "\r", 'gain: 0.5f, s: "bd"')
            self.assertNotIn('|s: "bd"', terminal.screen)
            self.type(terminal, 'stack [\n  s "a",\n\n  s "b"\n]\n\nx = y + 1\ny = 41\n\nx\n', "42")
            self.assertIn('|s: "b"', terminal.screen)
            self.assertNotIn("error", terminal.screen)

    def test_a_mistake_in_a_paste_costs_only_its_statement(self):
        terminal = self.start()
        self.type(terminal, "111 * 3\rnowhere\r111 * 7\r", "777")
        self.assertIn("333", terminal.screen)
        self.assertEqual(terminal.screen.count("<input>:2:1"), 1)

    def test_an_open_bracket_asks_for_more_until_a_blank_line_or_hush(self):
        terminal = self.start()
        self.type(terminal, "sum [111,\r", "tidal| ")
        self.type(terminal, "222]\r", "333")
        for count, ending in enumerate(("\r", "hush\r"), 1):
            terminal.send("stack [\r")
            terminal.wait("tidal| ", 1 + count)
            terminal.send(ending)
            terminal.wait("error", count)
        self.type(terminal, "6 * 7\r", "42")

    def test_an_editors_lines_stand_alone(self):
        terminal = self.start("-XOverloadedStrings")
        self.type(terminal, "sum [1,\r6 * 7\r", "42")
        self.assertIn("<interactive>:1:", terminal.screen)

    def test_ctrl_c_ends_a_playing_file_only_on_an_empty_line(self):
        terminal = self.start(self.file('d1 $ s "bd"'))
        for typed, shown in (("d2 $ s", "d2 $ s"), ("stack [\r", "tidal| ")):
            self.type(terminal, typed, shown)
            prompts = terminal.screen.count("tidal> ")
            terminal.send("\x03")
            terminal.wait("tidal> ", prompts + 1)
        self.type(terminal, "6 * 7\r", "42\r\ntidal> ")
        terminal.send("\x03")
        self.assertEqual(terminal.process.wait(osc.PATIENCE), 0)

    def test_list_shows_code_and_a_save_says_what_changed(self):
        song = self.file('d1 $ s "bd"\n  # gain 0.9\n\nd2 $ s "sn"\n\nd3 $ s "hh"\n\nmute 2')
        terminal = self.start(song)
        self.type(terminal, "list\r", '1             d1 $ s "bd" # gain 0.9\r\n(2) - muted   d2 $ s "sn"\r\n')
        self.type(terminal, "6 *", "6 *")
        song.write_text('setcps 0.6\n\nd1 $ s "bd*2"\n\nd2 $ s "sn"\n\nd4 $ s "cp"')
        terminal.wait("song.tidalc: 1 changed, 2 unmuted, 3 stopped, 4 started, cps 0.6\r\n")
        self.type(terminal, " 7\r", "42")

    def test_info_takes_several_names(self):
        self.assertEqual(support.output_of("eval", "-e", ":i rev  (#)"),
                         support.output_of("eval", "-e", ":i rev") + support.output_of("eval", "-e", ":i (#)"))
        self.assertIn("needs a name", support.tidalc("eval", "-e", ":i").stderr)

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

    def test_a_terminal_need_not_be_the_controlling_one(self):
        self.type(self.start(is_controlling=False), "6 * 7\r", "42")

    @needs("LIBEDIT")
    def test_a_long_line_is_edited_at_the_terminals_new_width(self):
        terminal = self.start()
        terminal.resize(30)
        self.type(terminal, "1" * 40, "111")
        self.type(terminal, "\x01", "\x1b[A")

    def test_errors_have_colour_unless_it_is_refused(self):
        for refusal in ("", "1"):
            terminal = self.start(environment={"NO_COLOR": refusal})
            self.type(terminal, 'd1 $ evry 2 rev $ s "bd"\r', "did you mean")
            self.assertEqual("\x1b[1;31m" in terminal.screen, not refusal)


class Jobs(PlayingTest):
    def start(self, ending):
        self.dirt = self.receiver()
        self.shell = Terminal("bash", "--norc", "--noprofile", "+o", "history", environment={"PS1": "sh$ "})
        self.addCleanup(self.shell.close)
        self.addCleanup(self.shell.process.kill)  # it ignores SIGTERM
        command = [support.TIDALC, "--out", f"dirt:127.0.0.1:{self.dirt.port}", "--control", "off", "--cps", "4",
                   "--cycles", "200", str(self.file('d1 $ s "bd*4"'))]
        self.shell.wait("sh$ ")
        self.shell.send(shlex.join(command) + ending)
        self.assert_plays_on()

    def assert_plays_on(self):
        self.dirt.wait(len(self.dirt.plays()) + 6)

    def assert_has_prompt_in_the_foreground(self):
        self.shell.send("echo shell $((6 * 7))\r")
        self.shell.wait("shell 42")
        self.assert_plays_on()
        prompts = self.shell.screen.count("tidal> ")
        self.shell.send("fg\r")
        self.shell.wait("tidal> ", prompts + 1)
        self.assertFalse(termios.tcgetattr(self.shell.slave)[3] & termios.ICANON)
        self.shell.send("111 * 3\r")
        self.shell.wait("333\r\n")
        self.shell.send(":quit\r")

    def test_one_started_in_the_background(self):
        self.start(" &\r")
        self.assert_has_prompt_in_the_foreground()

    def test_one_that_is_stopped_and_sent_there(self):
        self.start("\r")
        self.shell.wait("tidal> ")
        self.shell.send("\x1a")
        self.shell.wait("Stopped")
        self.shell.send("bg\r")
        self.assert_has_prompt_in_the_foreground()


support.main()
