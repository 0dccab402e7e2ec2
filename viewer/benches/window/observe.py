"""Watching a window from outside: its pixels on an X server, and what the kernel knows of it."""

import ctypes
import mmap
import struct
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

PATIENCE = 60

# Columns and rows of the screen, and the bytes of each of those rows.
Part = tuple[range, range]
Look = list[bytes]


def wait_until(what: str, is_done: Callable[[], bool]) -> None:
    deadline = time.perf_counter() + PATIENCE
    while not is_done():
        if time.perf_counter() > deadline:
            sys.exit(f"waited in vain for {what}")
        time.sleep(0.001)


class Display:
    """An X server, with its screen and its keyboard."""

    def __init__(self, folder: Path, cleanup: ExitStack) -> None:
        options = ["-displayfd", "1", "-noreset", "-nocursor", "-nolisten", "tcp", "-screen", "0", "1280x720x24"]
        server = cleanup.enter_context(subprocess.Popen(["Xvfb", *options, "-fbdir", folder], stdout=subprocess.PIPE))
        cleanup.callback(server.terminate)
        assert server.stdout
        self.name = ":" + server.stdout.readline().decode().strip()
        with open(folder / "Xvfb_screen0", "rb") as file:
            self.screen = mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ)
        header = struct.unpack_from(">20I", self.screen)
        self.start, self.row_bytes = header[0] + 12 * header[19], header[12]

        # Keys are sent directly, as starting xdotool for each would be timed too.
        self.x11, self.xtest = ctypes.CDLL("libX11.so.6"), ctypes.CDLL("libXtst.so.6")
        self.x11.XOpenDisplay.restype = ctypes.c_void_p
        self.connection = ctypes.c_void_p(self.x11.XOpenDisplay(self.name.encode()))
        cleanup.callback(self.x11.XCloseDisplay, self.connection)

    def look(self, part: Part) -> Look:
        columns, rows = part
        starts = (self.start + row * self.row_bytes for row in rows)
        return [self.screen[start + 4 * columns.start : start + 4 * columns.stop] for start in starts]

    def press(self, key: str) -> None:
        code = self.x11.XKeysymToKeycode(self.connection, self.x11.XStringToKeysym(key.encode())) & 0xFF
        for is_down in (True, False):
            self.xtest.XTestFakeKeyEvent(self.connection, code, is_down, ctypes.c_ulong(0))
        self.x11.XFlush(self.connection)

    def milliseconds_until(self, part: Part, expected: Look, start: float) -> float:
        wait_until("the screen to change", lambda: self.look(part) == expected)
        return (time.perf_counter() - start) * 1000


class Window:
    """What the kernel knows of a running viewer."""

    def __init__(self, pid: int) -> None:
        self.folder = Path(f"/proc/{pid}")

    def status(self, name: str) -> int:
        lines = (self.folder / "status").read_text().splitlines()
        return next(int(line.split()[1]) for line in lines if line.startswith(name + ":"))

    def megabytes(self, name: str) -> float:
        return self.status(name) * 1024 / 1e6

    def cpu_seconds(self) -> float:
        clock = ctypes.c_int()
        ctypes.CDLL(None).clock_getcpuclockid(int(self.folder.name), ctypes.byref(clock))
        return time.clock_gettime(clock.value)

    def rest(self, seconds: float = 0.3) -> None:
        """Returns once the viewer has done next to nothing for this long."""

        def is_resting() -> bool:
            before = self.cpu_seconds()
            time.sleep(seconds)
            return self.cpu_seconds() - before < max(0.001, seconds / 1000)

        wait_until("the viewer to rest", is_resting)
