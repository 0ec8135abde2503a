"""The far end of a MIDI cable: a JACK client with the ports NAME:in and NAME:out.

It speaks to libjack directly, so it shares no code with what it tests.
"""
import collections
import ctypes
import time
from ctypes import POINTER, byref, c_char_p, c_int, c_size_t, c_ubyte, c_uint32, c_ulong, c_void_p

from support.osc import wait_for

NO_START_SERVER, SERVER_NAME, IS_INPUT, IS_OUTPUT = 1, 4, 1, 2
PROCESS = ctypes.CFUNCTYPE(c_int, c_uint32, c_void_p)


class Event(ctypes.Structure):
    _fields_ = [("frame", c_uint32), ("size", c_size_t), ("bytes", POINTER(c_ubyte))]


class Handle(c_void_p):
    """A pointer that ctypes does not turn into a bare number."""


JACK = ctypes.CDLL("libjack.so.0")
for function in (JACK.jack_client_open, JACK.jack_port_register, JACK.jack_port_get_buffer, JACK.jack_port_by_name):
    function.restype = Handle


class Peer:
    def __init__(self, server, name="peer"):
        self.name = name
        self.heard = []  # (time.monotonic(), "90 3c 32")
        self.outbox = collections.deque()
        self.client = JACK.jack_client_open(name.encode(), NO_START_SERVER | SERVER_NAME, None, server.name.encode())
        assert self.client, "cannot reach JACK"
        self.input, self.output = (
            JACK.jack_port_register(self.client, port, c_char_p(b"8 bit raw midi"), c_ulong(way), c_ulong(0))
            for port, way in ((b"in", IS_INPUT), (b"out", IS_OUTPUT))
        )
        self.callback = PROCESS(self.process)
        JACK.jack_set_process_callback(self.client, self.callback, None)
        assert JACK.jack_activate(self.client) == 0

    def process(self, frames, _):
        now, event = time.monotonic(), Event()
        buffer = JACK.jack_port_get_buffer(self.input, frames)
        for index in range(JACK.jack_midi_get_event_count(buffer)):
            JACK.jack_midi_event_get(byref(event), buffer, index)
            self.heard.append((now, bytes(event.bytes[:event.size]).hex(" ")))
        buffer = JACK.jack_port_get_buffer(self.output, frames)
        JACK.jack_midi_clear_buffer(buffer)
        while self.outbox and self.outbox[0][0] <= now:
            data = self.outbox.popleft()[1]
            JACK.jack_midi_event_write(buffer, 0, data, c_size_t(len(data)))
        return 0

    def close(self):
        if self.client:
            JACK.jack_client_close(self.client)
        self.client = None

    def messages(self):
        return [message for _, message in list(self.heard)]

    def wait_for(self, message, count=1):
        wait_for(lambda: self.messages().count(message) >= count, f"{count} of {message}")

    def wait_for_listener(self):
        wait_for(lambda: JACK.jack_port_connected(self.output), "a listener")

    def listen_to(self, port):
        """Connect as soon as the port is there."""
        wait_for(lambda: JACK.jack_port_by_name(self.client, port.encode()), port)
        assert JACK.jack_connect(self.client, port.encode(), f"{self.name}:in".encode()) == 0

    def send(self, *messages, at=0):
        """Send in turn, once time.monotonic() has reached `at`."""
        self.outbox.extend((at, bytes.fromhex(message)) for message in messages)

    def flush(self):
        wait_for(lambda: not self.outbox, "messages to leave")
