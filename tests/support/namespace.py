"""A private network with only loopback, for tests that need fixed ports or must reach nobody.

Call `namespace.enter()` just before `support.main()`.
"""
import fcntl
import os
import socket
import struct
import subprocess
import sys

UNSHARE = ["unshare", "--map-root-user", "--net"]
SET_INTERFACE_FLAGS, INTERFACE_UP = 0x8914, 1


def enter():
    """Run this test file again inside such a network, or skip it where the system allows none."""
    if os.environ.get("TIDALC_TEST_NAMESPACE"):
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as handle:
            fcntl.ioctl(handle, SET_INTERFACE_FLAGS, struct.pack("16sH22x", b"lo", INTERFACE_UP))
        return
    try:
        subprocess.run([*UNSHARE, "true"], check=True, capture_output=True)
    except (OSError, subprocess.CalledProcessError):
        print(f"ok 1 - {sys.argv[0]} # SKIP this system allows no private network (unshare -rn)")
        sys.exit(0)
    os.execvpe(UNSHARE[0], [*UNSHARE, sys.executable, "-B", *sys.argv], {**os.environ, "TIDALC_TEST_NAMESPACE": "1"})
