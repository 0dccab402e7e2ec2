#!/usr/bin/env python3
"""Measures the real window on a 3840x2160 photo: launch, reload, step, idle and memory.

The window runs under Xvfb, whose screen is a file that is read here, so each time ends when the whole
picture is really there. It needs Linux, Xvfb, xdotool and ImageMagick. The exit status is 1 if a target is
missed.
"""

import argparse
import ctypes
import mmap
import os
import shutil
import struct
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager
from itertools import cycle, islice
from pathlib import Path
from statistics import median

WIDTH, HEIGHT = 3840, 2160
RGBA_BYTES = WIDTH * HEIGHT * 4
# Parts of the 1280x720 window, as columns and rows. Those of the picture cross every one of its tiles.
PICTURE = (range(0, 890), range(120, 600, 64))
WELCOME = (range(0, 1280), range(240, 440, 8))
STATUS_BAR = (range(0, 400), range(700, 712, 3))
PATIENCE = 60
IDLE_SECONDS = 10
FIRST_RELOADS, RELOADS = 20, 500


def wait_until(what, is_done):
    deadline = time.perf_counter() + PATIENCE
    while not is_done():
        if time.perf_counter() > deadline:
            sys.exit(f"waited in vain for {what}")
        time.sleep(0.001)


class Display:
    """An X server, with its screen and its keyboard."""

    def __init__(self, folder, cleanup):
        options = "-displayfd 1 -noreset -nocursor -nolisten tcp -screen 0 1280x720x24 -fbdir".split()
        server = cleanup.enter_context(subprocess.Popen(["Xvfb", *options, folder], stdout=subprocess.PIPE))
        cleanup.callback(server.terminate)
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

    def look(self, part):
        columns, rows = part
        starts = (self.start + row * self.row_bytes for row in rows)
        return [self.screen[start + 4 * columns.start : start + 4 * columns.stop] for start in starts]

    def press(self, key):
        code = self.x11.XKeysymToKeycode(self.connection, self.x11.XStringToKeysym(key.encode())) & 0xFF
        for is_down in (True, False):
            self.xtest.XTestFakeKeyEvent(self.connection, code, is_down, ctypes.c_ulong(0))
        self.x11.XFlush(self.connection)

    def milliseconds_until(self, part, expected, start):
        wait_until("the screen to change", lambda: self.look(part) == expected)
        return (time.perf_counter() - start) * 1000


class Window:
    """What the kernel knows of a running viewer."""

    def __init__(self, pid):
        self.folder = Path(f"/proc/{pid}")

    def status(self, name):
        lines = (self.folder / "status").read_text().splitlines()
        return next(int(line.split()[1]) for line in lines if line.startswith(name + ":"))

    def megabytes(self, name):
        return self.status(name) * 1024 / 1e6

    def cpu_seconds(self):
        clock = ctypes.c_int()
        ctypes.CDLL(None).clock_getcpuclockid(int(self.folder.name), ctypes.byref(clock))
        return time.clock_gettime(clock.value)

    def rest(self, seconds=0.3):
        """Returns once the viewer has done next to nothing for this long."""

        def is_resting():
            before = self.cpu_seconds()
            time.sleep(seconds)
            return self.cpu_seconds() - before < 0.001

        wait_until("the viewer to rest", is_resting)


class Bench:
    def __init__(self, arguments, folder, cleanup):
        self.viewer, self.runs, self.folder = arguments.programs.resolve() / "qoi-viewer", arguments.runs, folder
        self.display = Display(folder, cleanup)
        self.environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(folder),
            "DISPLAY": self.display.name,
            "WINIT_X11_SCALE_FACTOR": "1",
        }
        self.has_missed = False

        # Two neighbours, the photo and its negative, and a copy of the first that is alone in its folder.
        self.pair = [folder / "pair/1.qoi", folder / "pair/2.qoi"]
        self.alone = folder / "alone/photo.qoi"
        for path in (self.pair[0], self.alone):
            path.parent.mkdir()
        for path, effect in zip(self.pair, ([], ["-negate"])):
            tiled = ["convert", "-size", f"{WIDTH}x{HEIGHT}", f"tile:{arguments.photo}", *effect, "bmp3:-"]
            bitmap = subprocess.run(tiled, check=True, stdout=subprocess.PIPE).stdout
            convert = [arguments.programs / "qoi", "convert", "-", path]
            subprocess.run(convert, check=True, input=bitmap, stderr=subprocess.DEVNULL)
        shutil.copy(self.pair[0], self.alone)
        self.versions = [path.read_bytes() for path in self.pair]
        self.pictures = [self.appearance(PICTURE, path) for path in self.pair]
        if self.pictures[0] == self.pictures[1]:
            sys.exit("the viewer does not show the photo")

    @contextmanager
    def window(self, *files):
        shutil.rmtree(self.folder / ".config", ignore_errors=True)
        with subprocess.Popen([self.viewer, *files], env=self.environment) as process:
            try:
                yield Window(process.pid)
            finally:
                process.terminate()
        wait_until("the window to go", lambda: not any(any(row) for row in self.display.look(WELCOME)))

    @contextmanager
    def resting_window(self, *files):
        with self.window(*files) as window:
            focus = "xdotool search --sync --onlyvisible --class qoi-viewer windowfocus --sync mousemove 700 0"
            subprocess.run(focus.split(), check=True, env=self.environment, timeout=PATIENCE)
            window.rest()
            yield window

    def appearance(self, part, *files):
        with self.resting_window(*files):
            return self.display.look(part)

    def report(self, name, figure, target=None, is_met=True):
        verdict = f"target {target}: {'met' if is_met else 'MISSED'}" if target else ""
        print(f"{name:<44}{figure:<26}{verdict}".rstrip(), flush=True)
        self.has_missed |= not is_met

    def press(self, window, key, part, expected):
        window.rest(0.1)
        start = time.perf_counter()
        self.display.press(key)
        return self.display.milliseconds_until(part, expected, start)

    def frame_time(self, window):
        """From a key to the screen, for a key that changes only a line of the status bar."""
        looks = []
        for _ in range(2):
            self.display.press("s")
            window.rest()
            looks.append(self.display.look(STATUS_BAR))
        if looks[0] == looks[1]:
            sys.exit("the viewer does not answer keys")
        return median(self.press(window, "s", STATUS_BAR, look) for look in looks * self.runs)

    def report_latency(self, name, times, frame, target):
        self.report(name, f"{median(times):.0f} ms, at worst {max(times):.0f}")
        net = median(times) - frame
        self.report(f"  less a frame of {frame:.0f} ms", f"{net:.0f} ms", f"{target} ms", net <= target)

    def rewrite(self, version):
        """Writes the file in place, and returns the time from its closing to the new picture."""
        self.alone.write_bytes(self.versions[version])
        return self.display.milliseconds_until(PICTURE, self.pictures[version], time.perf_counter())

    def launch(self):
        def once(part, expected, *files):
            start = time.perf_counter()
            with self.window(*files):
                return self.display.milliseconds_until(part, expected, start)

        welcome = self.appearance(WELCOME)
        times = [(once(WELCOME, welcome), once(PICTURE, self.pictures[0], self.alone)) for _ in range(self.runs)]
        empty, photo = map(median, zip(*times))
        self.report("launch of the empty window", f"{empty:.0f} ms")
        self.report("launch to the picture", f"{photo:.0f} ms, {photo / empty:.2f}x", "1.3x", photo <= 1.3 * empty)

    def reload(self):
        with self.resting_window(self.alone) as window:
            frame, times = self.frame_time(window), []
            for version in [1, 0] * self.runs:
                window.rest(0.1)
                times.append(self.rewrite(version))
        self.report_latency("file written to new picture", times, frame, 150)

    def step(self):
        with self.resting_window(self.pair[0]) as window:
            frame = self.frame_time(window)
            steps = [("Right", self.pictures[1]), ("Left", self.pictures[0])] * self.runs
            times = [self.press(window, key, PICTURE, picture) for key, picture in steps]
        self.report_latency("step to a neighbour", times, frame, 50)

    def idle(self):
        with self.resting_window(self.alone) as window:
            window.rest(3)
            # No frame can be drawn unless the main thread wakes.
            before = window.status("voluntary_ctxt_switches"), window.cpu_seconds()
            time.sleep(IDLE_SECONDS)
            wakes, cpu = window.status("voluntary_ctxt_switches") - before[0], window.cpu_seconds() - before[1]
        self.report(f"wakes of the main thread in {IDLE_SECONDS} s idle", str(wakes), "0", wakes == 0)
        self.report("CPU in that time", f"{cpu * 1000:.1f} ms", "under 0.1%", cpu < IDLE_SECONDS / 1000)

    def memory(self):
        with self.resting_window() as window:
            empty = window.megabytes("VmRSS")
        allowed = (len(self.versions[0]) + 3 * RGBA_BYTES) / 1e6
        self.report("memory of the empty window", f"{empty:.0f} MB")

        def above_empty(name, megabytes):
            self.report(name, f"+{megabytes - empty:.0f} MB", f"+{allowed:.0f} MB", megabytes - empty <= allowed)

        with self.resting_window(self.alone) as window:
            above_empty("  with the photo, at its peak", window.megabytes("VmHWM"))
            for version in islice(cycle([1, 0]), FIRST_RELOADS):
                self.rewrite(version)
                window.rest(0.1)
            above_empty(f"  at the peak of {FIRST_RELOADS} reloads", window.megabytes("VmHWM"))
            level = window.megabytes("VmRSS") - empty
            self.report("  after them", f"+{level:.0f} MB")

            for version in islice(cycle([1, 0]), RELOADS):
                self.rewrite(version)
            window.rest()
            later = window.megabytes("VmRSS") - empty
            is_level = later - level <= RGBA_BYTES / 4e6
            self.report(f"  after {RELOADS} more, with no pause", f"+{later:.0f} MB", "level", is_level)
            self.report("  at the peak of those", f"+{window.megabytes('VmHWM') - empty:.0f} MB")


def main():
    measurements = ["launch", "reload", "step", "idle", "memory"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photo", type=Path, help="a photo, which is tiled to 3840x2160")
    parser.add_argument("--programs", type=Path, default="target/release", help="folder of qoi and qoi-viewer")
    parser.add_argument("--runs", type=int, default=10, help="repeats behind each median (default: 10)")
    parser.add_argument("--only", nargs="+", choices=measurements, default=measurements)
    arguments = parser.parse_args()
    for program in ["Xvfb", "xdotool", "convert", arguments.programs / "qoi", arguments.programs / "qoi-viewer"]:
        if not shutil.which(program):
            parser.error(f"{program} is not there")
    if not arguments.photo.is_file():
        parser.error(f"{arguments.photo} is not a file")

    with ExitStack() as cleanup:
        bench = Bench(arguments, Path(cleanup.enter_context(tempfile.TemporaryDirectory())), cleanup)
        print(f"{WIDTH}x{HEIGHT}, {len(bench.versions[0]) / 1e6:.1f} MB as QOI")
        for name in arguments.only:
            getattr(bench, name)()
    return int(bench.has_missed)


if __name__ == "__main__":
    sys.exit(main())
