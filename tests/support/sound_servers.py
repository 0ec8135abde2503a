"""Private PipeWire and PulseAudio servers that play into a null sink.

They run from build/sound-servers, with their own folders and no D-Bus, and open no sound card.

    with sound_servers.PipeWire() as server:
        support.tidalc("--out", "audio", env=server.environment)
"""
import fcntl
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from support import ROOT
from support.jack import end
from support.osc import wait_for

PACKAGES = ROOT / "build" / "sound-servers"
RATE = 48000


def unpack():
    """The folder of the unpacked libraries."""
    PACKAGES.parent.mkdir(exist_ok=True)
    with open(PACKAGES.with_suffix(".lock"), "w", encoding="ascii") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        subprocess.run([ROOT / "scripts" / "unpack-sound-servers"], check=True)
    return next(PACKAGES.glob("usr/lib/*/spa-0.2")).parent


class Server:
    def __init__(self, alsa_type):
        self.libraries = unpack()
        self.folder = Path(tempfile.mkdtemp())
        self.processes = []
        self.alsa_type = alsa_type
        search = [self.libraries, self.libraries / "pulseaudio", *PACKAGES.glob("lib/*"), *PACKAGES.glob("usr/lib/pulse-*/modules")]
        self.environment = {
            "PATH": f"{PACKAGES}/usr/bin:{os.environ['PATH']}", "LD_LIBRARY_PATH": ":".join(map(str, search)),
            "HOME": str(self.folder), "XDG_RUNTIME_DIR": str(self.folder), "ALSA_CONFIG_PATH": str(self.folder / "alsa.conf"),
            "DBUS_SESSION_BUS_ADDRESS": f"unix:path={self.folder}/none", "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={self.folder}/none",
            "JACK_NO_START_SERVER": "1", "JACK_DEFAULT_SERVER": "absent",
        }
        (self.folder / "alsa.conf").write_text(
            f'pcm_type.{alsa_type} {{ lib "{self.libraries}/alsa-lib/libasound_module_pcm_{alsa_type}.so" }}\n'
            f"pcm.default {{ type {alsa_type} }}\n")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        while self.processes:
            end(self.processes.pop())
        shutil.rmtree(self.folder)

    def spawn(self, *command):
        with open(self.folder / "log", "a", encoding="utf-8") as log:
            self.processes.append(subprocess.Popen(command, env=self.environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log))
        return self.processes[-1]

    def wait_for_output(self, part, *command):
        def found():
            return part in subprocess.run(command, env=self.environment, capture_output=True, text=True, timeout=60, check=False).stdout
        wait_for(found, lambda: f"{part} from {command}: {(self.folder / 'log').read_text()}")


class PipeWire(Server):
    def __init__(self, quantum=None):
        super().__init__("pipewire")
        self.quantum = quantum
        self.environment |= {
            "PIPEWIRE_MODULE_DIR": str(self.libraries / "pipewire-0.3"), "SPA_PLUGIN_DIR": str(self.libraries / "spa-0.2"),
            "PIPEWIRE_CONFIG_DIR": str(self.folder / "pipewire"), "DISABLE_RTKIT": "1",
            "WIREPLUMBER_MODULE_DIR": str(self.libraries / "wireplumber-0.4"),
            "WIREPLUMBER_CONFIG_DIR": str(self.folder / "wireplumber"), "WIREPLUMBER_DATA_DIR": str(self.folder / "wireplumber"),
        }
        for name in ("pipewire", "wireplumber"):
            shutil.copytree(PACKAGES / "usr" / "share" / name, self.folder / name)
        shutil.rmtree(self.folder / "wireplumber" / "bluetooth.lua.d")
        (self.folder / "wireplumber" / "bluetooth.lua").write_text("components = {}\n")
        (self.folder / "wireplumber" / "main.lua.d" / "90-enable-all.lua").write_text(
            'load_module("metadata")\ndevice_defaults.enable()\nstream_defaults.enable()\n')

    def start(self):
        self.spawn("pipewire")
        self.wait_for_output("Core", "pw-cli", "ls", "Core")
        self.spawn("wireplumber")
        self.spawn("pw-cli", "-m", "create-node", "adapter",
                   "{ factory.name=support.null-audio-sink node.name=sink media.class=Audio/Sink audio.position=[FL FR] }")
        self.wait_for_output("default.audio.sink", "pw-metadata")
        if self.quantum:
            self.wait_for_output("force-quantum", "pw-metadata", "-n", "settings", "0", "clock.force-quantum", str(self.quantum))

    def offer_jack(self):
        """From now on, programs find PipeWire's JACK library."""
        self.environment["LD_LIBRARY_PATH"] = f"{self.libraries}/pipewire-0.3/jack:{self.environment['LD_LIBRARY_PATH']}"
        del self.environment["JACK_DEFAULT_SERVER"]

    def record(self, path):
        recorder = self.spawn("pw-record", "--rate", str(RATE), "--target", "sink", "-P", "{ stream.capture.sink=true }", path)
        self.wait_for_output("pw-record", "pw-link", "-l")
        return recorder


class PulseAudio(Server):
    def __init__(self):
        super().__init__("pulse")

    def start(self):
        self.spawn("pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no",
                   f"--dl-search-path={next(PACKAGES.glob('usr/lib/pulse-*/modules'))}", "-L", "module-native-protocol-unix",
                   "-L", f"module-null-sink sink_name=sink rate={RATE} norewinds=1")
        self.wait_for_output("sink", "pactl", "list", "short", "sinks")

    def record(self, path):
        recorder = self.spawn("parecord", "-d", "sink.monitor", f"--rate={RATE}", "--latency-msec=50", path)
        self.wait_for_output("s16le", "pactl", "list", "short", "source-outputs")
        return recorder
