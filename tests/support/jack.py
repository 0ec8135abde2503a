"""A private JACK server with no sound card, for tests of MIDI and audio.

    with jack.Server() as server:
        support.tidalc("devices", env=server.environment)
"""
import fcntl
import os
import subprocess

from support import ROOT
from support.osc import wait_for

# JACK has room for eight servers on a machine, and gives a dead one's place only to its namesake.
NAMES = [f"tidalc-test-{number}" for number in range(6)]


def end(process):
    process.terminate()
    try:
        process.wait(10)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


def environment_for(name):
    """Variables under which JACK's clients find that server and no other, and ALSA has no sequencer."""
    return {
        **os.environ, "JACK_DEFAULT_SERVER": name, "JACK_NO_START_SERVER": "1", "JACK_NO_AUDIO_RESERVATION": "1",
        "ALSA_CONFIG_PATH": f"/usr/share/alsa/alsa.conf:{ROOT}/tests/support/no_sequencer.conf",
    }


class Server:
    def __init__(self, rate=48000, period=256, outputs=2):
        self.rate, self.period, self.outputs = rate, period, outputs
        self.claim, self.name = wait_for(self.claim_name, "a free name for a JACK server", 300)
        self.environment = environment_for(self.name)
        self.process = None
        self.clients = []

    @staticmethod
    def claim_name():
        for name in NAMES:
            claim = open(f"/dev/shm/{name}-{os.getuid()}.lock", "w", encoding="ascii")
            try:
                fcntl.flock(claim, fcntl.LOCK_EX | fcntl.LOCK_NB)
                return claim, name
            except BlockingIOError:
                claim.close()
        return None

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.close()

    def start(self):
        # Synchronous, so that a stall of the machine loses no message.
        self.process = subprocess.Popen(
            ["jackd", "-n", self.name, "-r", "-S", "-d", "dummy", "-r", str(self.rate), "-p", str(self.period), "-P", str(self.outputs)],
            env=self.environment, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
        )
        wait_for(lambda: self.process.poll() is not None or self.ports(), "JACK to start")
        assert self.process.poll() is None, "jackd did not start"

    def stop(self):
        """End the clients that were spawned, and the server, which can be started again."""
        while self.clients:
            end(self.clients.pop())
        end(self.process)

    def close(self):
        self.stop()
        self.claim.close()

    def run(self, *command):
        return subprocess.run(command, env=self.environment, capture_output=True, text=True, timeout=60, check=False)

    def spawn(self, *command, **more):
        """Start a client, which ends with the server if not before."""
        self.clients.append(subprocess.Popen(command, env=self.environment, **more))
        return self.clients[-1]

    def ports(self):
        return self.run("jack_lsp").stdout.splitlines()

    def wait_for_port(self, part):
        """The full name of the first port that has `part` in it."""
        return wait_for(lambda: next((port for port in self.ports() if part in port), None), f"the port {part}")
