"""A USB MIDI interface made in software, for the machine of scripts/check-alsa.

It is a gadget on the kernel's dummy USB controller, so the real USB MIDI driver serves it. It takes
bytes no faster than a MIDI cable carries them, and so the kernel's buffers fill as with hardware.
"""
import os
import struct
import subprocess
import threading
import time
from pathlib import Path

from support.osc import wait_for

BYTES_PER_SECOND = 3125
# The number of MIDI bytes in a USB packet, by its code.
LENGTHS = (0, 0, 2, 3, 3, 1, 2, 3, 3, 3, 3, 3, 2, 2, 3, 1)
# A gadget of this kind cannot describe itself as MIDI, but the driver knows the Boss DR-880 by its number.
IDENTITY = {"idVendor": "0x0582", "idProduct": "0x0075", "max_speed": "full-speed"}
INTERFACE = bytes([9, 4, 0, 0, 2, 0xFF, 0, 0, 0])
ENDPOINTS = bytes([7, 5, 0x01, 2, 64, 0, 0, 7, 5, 0x82, 2, 64, 0, 0])


class Interface:
    """`received` holds the bytes that have gone down its cable."""

    def __init__(self):
        self.gadget, self.files = Path("/sys/kernel/config/usb_gadget/midi"), Path("/tmp/gadget")
        for folder in (self.files, *(self.gadget / part for part in ("configs/c.1", "functions/ffs.midi"))):
            folder.mkdir(parents=True)
        for name, value in IDENTITY.items():
            (self.gadget / name).write_text(value)
        (self.gadget / "configs/c.1/midi").symlink_to(self.gadget / "functions/ffs.midi")
        subprocess.run(["mount", "-t", "functionfs", "midi", self.files], check=True)
        control = os.open(self.files / "ep0", os.O_RDWR)
        descriptors = (INTERFACE + ENDPOINTS) * 2  # for full speed and for high speed
        os.write(control, struct.pack("<5I", 3, 20 + len(descriptors), 3, 3, 3) + descriptors)
        os.write(control, struct.pack("<4I", 2, 16, 0, 0))  # no strings
        self.output, self.input = (os.open(self.files / name, os.O_RDWR) for name in ("ep1", "ep2"))
        self.received = bytearray()
        threading.Thread(target=self.carry, daemon=True).start()

    def carry(self):
        free_at = 0
        while True:
            try:
                packets = os.read(self.output, 64)
            except OSError:  # unplugged
                time.sleep(0.01)
                continue
            data = b"".join(packets[at + 1:at + 1 + LENGTHS[packets[at] & 15]] for at in range(0, len(packets), 4))
            self.received += data
            # Time that this thread lost to the emulator is made up.
            free_at = max(free_at, time.monotonic() - 0.05) + len(data) / BYTES_PER_SECOND
            time.sleep(max(0, free_at - time.monotonic()))

    def send(self, status, first=0, second=0):
        os.write(self.input, bytes([status >> 4, status, first, second]))

    def client(self):
        """Its number in the sequencer, or None."""
        lines = Path("/proc/asound/seq/clients").read_text().splitlines()
        return next((int(line.split()[1]) for line in lines if line.startswith("Client") and '"DR-880"' in line), None)

    def plug_in(self):
        (self.gadget / "UDC").write_text("dummy_udc.0")
        wait_for(self.client, lambda: "the interface")

    def unplug(self):
        (self.gadget / "UDC").write_text("\n")
        wait_for(lambda: not self.client(), lambda: "the interface to go")
