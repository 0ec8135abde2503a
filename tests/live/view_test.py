"""`tidalc --view`, in a tmux server of the test's own, and on a terminal that misbehaves."""
import itertools
import os
import re
import resource
import shlex
import signal
import subprocess
import termios
import time

import support
from support import osc
from support.features import needs
from support.playing import PlayingTest
from support.terminal import Terminal

SONG = 'd1 $ s "bd sn"\n\nd2 $ s "<hh cp>" -- é\n'
LEAVE_FULL_SCREEN = "\x1b[?1049l"


@needs("NCURSES")
class View(PlayingTest):
    def options(self, cps):
        self.dirt = self.receiver()
        return ["--view", "--out", f"dirt:127.0.0.1:{self.dirt.port}", "--control", "off", "--cps", str(cps)]


class InTmux(View):
    def tmux(self, *arguments):
        return subprocess.run(["tmux", "-u", "-f", os.devnull, "-S", self.song.parent / "tmux", *map(str, arguments)],
                              capture_output=True, encoding="utf-8", check=True).stdout

    def start(self, text=SONG, *more, cps=2, no_colour="1"):
        self.song = self.file(text)
        command = shlex.join(["env", f"NO_COLOR={no_colour}", support.TIDALC, *self.options(cps), str(self.song), *more])
        self.tmux("new-session", "-d", "-x", 100, "-y", 30, "sh", "-c", f"echo before; {command}; echo status $?; read line")
        self.addCleanup(self.tmux, "kill-server")

    def screen(self, *options):
        return self.tmux("capture-pane", "-p", *options)

    def see(self, pattern, *options):
        found = []
        osc.wait_for(lambda: found.append(re.search(pattern, self.screen(*options))) or found[-1],
                     lambda: f"{pattern!r} in\n{self.screen(*options)}")
        return found[-1]

    def see_lit(self, before, step):
        self.see(rf"{before}\x1b\[7m{step}\x1b", "-e")

    def test_it_shows_the_script_the_clock_the_slots_and_a_roll_that_scrolls(self):
        self.start()
        self.see(r'(?s)song.tidalc .* cycle \d+\.\d\d +2 cps.*  3  d2 \$ s "<hh cp>" -- é.*d1 [\d.]+% .*d2 [\d.]+%')
        first = self.see(r" bd .*█▒.*")[0]
        self.see(rf"(?!{re.escape(first)}\n) bd .*█▒.*")
        for before, step in (('"', "bd"), ("bd ", "sn"), ("<", "hh"), ("hh ", "cp")):
            self.see_lit(before, step)
        self.assertNotRegex(self.screen("-e"), r"\x1b\[[34][0-8]")

    def test_only_the_sounding_step_is_lit_in_its_slots_colour(self):
        self.start(cps=0.01, no_colour="")
        self.see(r"\x1b\[4\d[\d;]*mbd\x1b", "-e")
        self.assertNotRegex(self.screen("-e"), r"\x1b\[4[0-8][\d;]*m(sn|cp)")

    def test_it_follows_saves_and_shows_an_error_in_place(self):
        self.start()
        self.see("bd sn")
        self.song.write_text("-- one\n\n" + SONG + "\n" * 40 + 'd3 $ fsat 2 $ s "arpy"\n')
        self.see(r' 46  d3 \$ fsat 2.*\n {10}\^ .*`fsat`.*\n +hint: .*fast')
        self.tmux("send-keys", *["PageUp"] * 5)
        self.see_lit("bd ", "sn")
        self.song.write_text("-- two\n\n" + SONG + '\nd3 $ s "arpy"\n')
        self.see_lit('"', "arpy")
        self.see_lit("bd ", "sn")
        self.see(r"(?s)\A(?!.*error).* d3 [\d.]+%")

    def test_it_scrolls_to_the_latest_edit(self):
        gap = "\n" * 60
        self.start(SONG + gap + 'd3 $ s "arpy"\n')
        self.see("bd sn")
        self.song.write_text(SONG + gap + 'd3 $ s "arpy*2"\n')
        self.see(r' 64  d3 \$ s "arpy\*2"')
        self.song.write_text(SONG.replace("bd sn", "bd cp") + gap + 'd3 $ s "arpy*2"\n')
        self.see(r'  1  d1 \$ s "bd cp"')

    def test_one_q_does_not_quit(self):
        self.start()
        self.see("bd sn")
        for _ in range(2):
            self.tmux("send-keys", "q")
            self.see("press q again")
            self.tmux("send-keys", "Right")
            self.see("qq quit")
        self.dirt.wait(len(self.dirt.plays()) + 4)

    def test_keys_mute_solo_and_hush(self):
        self.start()
        self.see(r"d2 [\d.]+%")
        self.tmux("send-keys", "1")
        self.see(r"(?s)\A(?!.*\n +bd ).*d1 M ")
        heard = len(self.dirt.plays(s="bd"))
        self.dirt.wait(len(self.dirt.plays(s="hh")) + 1, s="hh")
        self.assertEqual(len(self.dirt.plays(s="bd")), heard)
        self.tmux("send-keys", "m", "Right", "s")
        self.see(r"d1 [\d.]+% .*›. d2 S ")
        self.tmux("send-keys", "u")
        self.dirt.wait(len(self.dirt.plays(s="bd")) + 1, s="bd")
        self.tmux("send-keys", "h")
        self.see("d1 silent .*d2 silent")

    def test_it_follows_resizes_and_wraps_long_lines(self):
        self.start('d1 $ s "bd" -- ' + "x" * 40 + "end\n")
        self.see("xend")
        for columns, rows in ((1, 1), (7, 3), (30, 9), (45, 20)):
            self.tmux("resize-window", "-x", columns, "-y", rows)
            self.see(rf"(?m)^─{{{columns}}}$" if rows > 3 else r"\A(?!.*song)")
        self.see(r"x\n +x+end")

    def test_all_and_once_are_in_the_roll(self):
        self.start(SONG + '\nall (# s "changed")\n', cps=0.25)
        self.see(r"(?s)\A(?!.*\n +bd ).*\n +changed .*▒")
        self.song.write_text(SONG + '\nonce $ s "crash*8"\n')
        self.see(r"(?s)\n +crash [^\n]*▒.*\n +bd ")
        self.see_lit('"', "crash")

    def test_tabs_comments_and_slots_are_shown_as_they_are_read(self):
        self.start('{- old\nd3 $ s "x" -}\nd10 $ s "cp"\n\t# n 1\n\nd2 $ s "hh"\n')
        self.see(r"(?s)\n  4 {10}# n 1\n.* d2 [\d.]+% .* d10 ")
        self.see(r'\x1b\[2m[^\x1b]*d3', "-e")

    def test_tab_goes_to_the_next_file(self):
        self.start(SONG, str(self.file('d3 $ s "arpy"\n', "other.tidalc")))
        self.see(r'(?s)other.tidalc.*"arpy"')
        self.tmux("send-keys", "Tab")
        self.see(r'(?s)song.tidalc.*"bd sn"')

    def test_a_dense_slot_and_a_failing_one_leave_the_rest_in_view(self):
        self.start(SONG + '\nd3 $ s "hh*3000"\n\nd4 $ cat [n 1, n (error "\\ESC[2Jslip" <$> run 2)]\n', cps=1)
        self.see(r"(?s)error: \?\[2Jslip")
        self.see(r"d3 (\d+% dense|failed).*d4 failed")
        self.see_lit("bd ", "sn")

    def test_the_reason_for_a_failure_outlasts_later_messages(self):
        failing = SONG + '\nd4 $ cat [n 1, n (error "no luck" <$> run 2)]\n'
        self.start(failing)
        self.see("d4 failed at song.tidalc:5: no luck")
        saves = itertools.count()

        # A save tries the slot again. If it fails at once, that error replaces the message.
        def message_is_shown():
            self.song.write_text(failing + f'\nputStrLn "hello {next(saves)}"\n')
            time.sleep(0.2)
            return "\n hello " in self.screen()

        osc.wait_for(message_is_shown, "a later message")
        self.see("d4 failed at song.tidalc:5: no luck")
        self.song.write_text(SONG + "\nd4 $ n 1\n")
        self.see(r"(?s)\A(?!.*failed).* d4 [\d.]+%")

    def test_quitting_gives_the_screen_back_with_the_messages(self):
        for keys in (["q", "q"], ["C-c"]):
            self.start(SONG + '\nputStrLn "hello"\n')
            self.see(r"(?m)^ hello$[\s\S]*quit")
            self.see(r"cycle [1-9]")
            self.tmux("send-keys", *keys)
            self.see(r"\Abefore\nhello\nstatus 0\n")
            self.doCleanups()


class OnABareTerminal(View):
    def start(self, *arguments):
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        terminal = Terminal(support.TIDALC, *self.options(4), *arguments)
        self.addCleanup(terminal.close)
        return terminal

    def status_once_restored(self, terminal):
        status = terminal.process.wait(osc.PATIENCE)
        self.assertEqual(termios.tcgetattr(terminal.slave), terminal.first_modes)
        return status

    def test_any_signal_restores_the_terminal(self):
        for number in (signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT, signal.SIGABRT, signal.SIGSEGV):
            terminal = self.start(self.file(SONG))
            terminal.wait("d2")
            self.assertNotEqual(termios.tcgetattr(terminal.slave), terminal.first_modes)
            terminal.process.send_signal(number)
            terminal.wait(LEAVE_FULL_SCREEN)
            self.assertEqual(self.status_once_restored(terminal) == 0, number in (signal.SIGTERM, signal.SIGHUP))

    def test_so_do_the_last_cycle_and_a_missing_file(self):
        self.assertEqual(self.status_once_restored(self.start(self.file(SONG), "--cycles", "1")), 0)
        terminal = self.start("absent.tidalc")
        self.assertEqual(self.status_once_restored(terminal), 1)
        osc.wait_for(lambda: "absent.tidalc" in terminal.screen.partition(LEAVE_FULL_SCREEN)[2])

    def test_a_wrong_call_is_seen_and_leaves_the_terminal_alone(self):
        terminal = self.start(self.file(SONG), "--listen=")
        self.assertEqual(self.status_once_restored(terminal), 2)
        terminal.wait("--listen needs")

    def test_a_terminal_that_stops_reading_holds_nothing_up(self):
        terminal = self.start(self.file('d1 $ s "bd*4"\n'))
        terminal.wait("d1")
        termios.tcflow(terminal.slave, termios.TCOOFF)
        self.dirt.wait(len(self.dirt.plays()) + 24)
        self.assert_on_grid(self.dirt.plays(), 4, 4)
        terminal.process.terminate()
        self.assertEqual(self.status_once_restored(terminal), 0)

    def test_it_needs_a_terminal(self):
        done = support.tidalc(*self.options(1), self.file(SONG))
        self.assertEqual((done.returncode, done.stdout), (2, ""))
        self.assertIn("--view needs a terminal", done.stderr)


if __name__ == "__main__":
    support.main()
