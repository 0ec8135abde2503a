"""A program on a pseudo-terminal, as editors and people run tidalc."""
import fcntl
import os
import pty
import struct
import subprocess
import tempfile
import termios
import threading

from support import osc


class Terminal:
    """`screen` holds all that the program has written so far."""

    def __init__(self, *command, kind="xterm", echo=True, environment=None, is_controlling=True):
        self.master, self.slave = pty.openpty()
        self.resize(120)
        modes = termios.tcgetattr(self.slave)
        modes[3] &= ~(0 if echo else termios.ECHO)
        termios.tcsetattr(self.slave, termios.TCSANOW, modes)
        self.first_modes = termios.tcgetattr(self.slave)
        self.state = tempfile.TemporaryDirectory()  # the prompt's history is kept there
        self.process = subprocess.Popen(
            ["setsid", *(["--ctty"] if is_controlling else []), *map(str, command)],
            stdin=self.slave, stdout=self.slave, stderr=self.slave,
            env={**os.environ, "TERM": kind, "XDG_STATE_HOME": self.state.name, **(environment or {})},
        )
        self.screen = ""
        self.reader = threading.Thread(target=self.read, daemon=True)
        self.reader.start()

    def read(self):
        try:
            while data := os.read(self.master, 65536):
                self.screen += data.decode(errors="replace")
        except OSError:  # the other side has closed
            pass

    def resize(self, columns):
        fcntl.ioctl(self.slave, termios.TIOCSWINSZ, struct.pack("HHHH", 40, columns, 0, 0))

    def send(self, text, piece=1 << 20):
        data = text.encode()
        while data:
            data = data[os.write(self.master, data[:piece]):]

    def wait(self, text, times=1):
        osc.wait_for(lambda: self.screen.count(text) >= times, lambda: f"{text!r} in {self.screen[-2000:]!r}")

    def close(self):
        self.process.terminate()
        try:
            self.process.wait(osc.PATIENCE)
        finally:
            self.process.kill()
            os.close(self.slave)
            self.reader.join(1)
            os.close(self.master)
            self.state.cleanup()
