"""OSC for tests: packets written and read by hand, and a receiver on loopback."""
import socket
import struct
import threading
import time
from dataclasses import dataclass

PATIENCE = 30
FROM_1900 = 2208988800


@dataclass
class Message:
    path: str
    types: str
    arguments: list
    timetag: float = None  # in Unix seconds; None outside a bundle
    arrival: float = None
    sender: tuple = None

    @property
    def controls(self):
        """The arguments of a message that alternates names and values."""
        return dict(zip(self.arguments[::2], self.arguments[1::2]))

    def __getitem__(self, name):
        return self.controls[name]


def padded(data):
    return data + b"\0" * (4 - len(data) % 4)


def encode(path, *arguments, types=None):
    """A message. The types follow from the arguments unless they are given."""
    types = types or "".join({str: "s", int: "i", float: "f"}[type(a)] for a in arguments)
    body = (padded(a.encode()) if t == "s" else struct.pack(">" + t, a) for t, a in zip(types, arguments))
    return padded(path.encode()) + padded(b"," + types.encode()) + b"".join(body)


def bundle(*packets):
    return b"#bundle\0" + struct.pack(">Q", 1) + b"".join(struct.pack(">I", len(p)) + p for p in packets)


def read_string(data, at):
    end = data.index(b"\0", at)
    return data[at:end].decode(), (end + 4) & ~3


def decode(data):
    """The one message of a packet, which may be a bundle."""
    timetag = None
    if data.startswith(b"#bundle\0"):
        seconds, fraction, size = struct.unpack_from(">III", data, 8)
        timetag, data = seconds - FROM_1900 + fraction / 2**32, data[20:]
        assert size == len(data), "a bundle holds exactly one message"
    path, at = read_string(data, 0)
    types, at = read_string(data, at)
    arguments = []
    for kind in types[1:]:
        if kind == "s":
            item, at = read_string(data, at)
        elif kind == "b":
            (size,) = struct.unpack_from(">I", data, at)
            item, at = data[at + 4:at + 4 + size], (at + 7 + size) & ~3
        else:
            (item,), at = struct.unpack_from(">" + kind, data, at), at + struct.calcsize(kind)
        arguments.append(item)
    assert at == len(data), "nothing follows the arguments"
    return Message(path, types[1:], arguments, timetag)


def send(port, packet):
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
        sender.sendto(packet, ("127.0.0.1", port))


def free_port():
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(condition, what="the condition", seconds=PATIENCE):
    """The first true value that `condition` gives."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what() if callable(what) else what}"
        time.sleep(0.005)
    return result


class Receiver:
    """Collects what arrives on a port. Given `buses`, it answers the handshake as SuperDirt does."""

    def __init__(self, port=0, buses=None):
        self.socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 22)
        self.socket.bind(("127.0.0.1", port))
        self.port = self.socket.getsockname()[1]
        self.buses = buses
        self.received = []
        self.thread = threading.Thread(target=self.listen, daemon=True)
        self.thread.start()

    def listen(self):
        while True:
            data, sender = self.socket.recvfrom(65536)
            if not data:
                return
            arrival, message = time.time(), decode(data)
            message.arrival, message.sender = arrival, sender
            self.received.append(message)
            if message.path == "/dirt/handshake" and self.buses is not None:
                reply = ["&serverHostname", "127.0.0.1", "&serverPort", 57110, "&controlBusIndices", *self.buses]
                self.socket.sendto(encode("/dirt/handshake/reply", *reply), sender)

    def messages(self, path):
        return [m for m in self.received[:] if m.path == path]

    def plays(self, **controls):
        """The /dirt/play messages so far that have these controls."""
        return [m for m in self.messages("/dirt/play") if controls.items() <= m.controls.items()]

    def wait(self, count=1, path="/dirt/play", **controls):
        """Those messages, once there are at least `count`."""
        def enough():
            found = self.plays(**controls) if controls else self.messages(path)
            return found if len(found) >= count else None
        return wait_for(enough, lambda: f"{count} of {path} {controls}; the last were {self.received[-3:]}")

    def close(self):
        """Takes in all that has been sent, and frees the port."""
        while self.thread.is_alive():
            send(self.port, b"")
            self.thread.join(0.5)
        self.socket.close()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()
