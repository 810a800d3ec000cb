"""Servers that a test starts for itself, on a network that nothing else can reach."""

import ctypes
import fcntl
import os
import socket
import struct
import subprocess
from contextlib import contextmanager
from pathlib import Path

_CLONE_NEWNET, _SIOCSIFFLAGS, _SIOCSIFADDR, _UP_AND_RUNNING = 0x40000000, 0x8914, 0x8916, 0x41


def ask(*command):
    return subprocess.run(command, capture_output=True, text=True).stdout.strip()


@contextmanager
def loopback_only():
    """Some daemons listen on every interface, so this thread and its children get only one."""
    libc = ctypes.CDLL(None, use_errno=True)
    with Path("/proc/thread-self/ns/net").open() as earlier:
        if libc.unshare(_CLONE_NEWNET):
            raise OSError(ctypes.get_errno(), "a private network needs root")
        try:
            with socket.socket() as control:
                fcntl.ioctl(control, _SIOCSIFFLAGS, struct.pack("16sH22x", b"lo", _UP_AND_RUNNING))
                # With 127.0.0.1 alone, getaddrinfo tells SLURM that the machine lacks IPv4.
                second = (b"lo:1", socket.AF_INET, socket.inet_aton("127.0.0.2"))
                fcntl.ioctl(control, _SIOCSIFADDR, struct.pack("16sH2x4s16x", *second))
            yield
        finally:
            libc.setns(earlier.fileno(), _CLONE_NEWNET)


@contextmanager
def daemon(folder, *command, **variables):
    """Yields a function that fails, with the log, if the daemon has ended."""
    log = folder / f"{Path(command[0]).name}.log"
    environment = os.environ | {"PATH": os.environ["PATH"] + ":/usr/sbin"} | variables
    with log.open("w") as file:
        process = subprocess.Popen(command, env=environment, stdout=file, stderr=file)

    def alive():
        assert process.poll() is None, log.read_text()
        return True

    try:
        yield alive
    finally:
        process.terminate()
        try:
            process.wait(10)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
