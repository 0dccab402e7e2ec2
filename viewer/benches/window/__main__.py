"""Measures the real window: launch, reload, step, idle and memory on a 3840x2160 photo, the grid and the flipbook.

The window runs under Xvfb, whose screen is a file that is read here, so each time ends when the whole
picture is really there. It needs Linux, Xvfb, xdotool and ImageMagick. The exit status is 1 if a target is
missed.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import cycle, islice
from pathlib import Path
from statistics import median

from observe import PATIENCE, Display, Look, Part, Window, wait_until

WIDTH, HEIGHT = 3840, 2160
RGBA_BYTES = WIDTH * HEIGHT * 4
# Parts of the 1280x720 window, as columns and rows. Those of the picture cross every one of its tiles.
PICTURE = (range(890), range(120, 600, 64))
WELCOME = (range(1280), range(240, 440, 8))
STATUS_BAR = (range(400), range(700, 712, 3))
THUMBNAILS = (range(1260), range(150, 680, 186))
MIDDLE = (range(400, 480), range(360, 361))
ICONS, FRAMES, PLAY_SECONDS = 10_000, 12, 5
IDLE_SECONDS = 10
FIRST_RELOADS, RELOADS = 20, 500


class Bench:
    def __init__(self, arguments: argparse.Namespace, folder: Path, cleanup: ExitStack) -> None:
        self.viewer, self.runs, self.folder = arguments.programs.resolve() / "qoi-viewer", arguments.runs, folder
        self.photo, self.qoi = arguments.photo, arguments.programs / "qoi"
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
        self.make(self.pair[0], f"{WIDTH}x{HEIGHT}")
        self.make(self.pair[1], f"{WIDTH}x{HEIGHT}", "-negate")
        shutil.copy(self.pair[0], self.alone)
        self.versions = [path.read_bytes() for path in self.pair]
        self.pictures = [self.appearance(PICTURE, path) for path in self.pair]
        if self.pictures[0] == self.pictures[1]:
            sys.exit("the viewer does not show the photo")

    def make(self, path: Path, size: str, *effect: str) -> None:
        """Tiles the photo to a QOI file of this size."""
        tiled = ["convert", "-size", size, f"tile:{self.photo}", *effect, "bmp3:-"]
        bitmap = subprocess.run(tiled, check=True, stdout=subprocess.PIPE).stdout
        subprocess.run([self.qoi, "convert", "-", path], check=True, input=bitmap, stderr=subprocess.DEVNULL)

    @contextmanager
    def window(self, *files: Path) -> Iterator[Window]:
        shutil.rmtree(self.folder / ".config", ignore_errors=True)
        with subprocess.Popen([self.viewer, *files], env=self.environment) as process:
            try:
                yield Window(process.pid)
            finally:
                process.terminate()
        wait_until("the window to go", lambda: not any(any(row) for row in self.display.look(WELCOME)))

    @contextmanager
    def resting_window(self, *files: Path) -> Iterator[Window]:
        with self.window(*files) as window:
            focus = "xdotool search --sync --onlyvisible --class qoi-viewer windowfocus --sync mousemove 700 0"
            subprocess.run(focus.split(), check=True, env=self.environment, timeout=PATIENCE)
            window.rest()
            yield window

    def appearance(self, part: Part, *files: Path) -> Look:
        with self.resting_window(*files):
            return self.display.look(part)

    def report(self, name: str, figure: str, target: str = "", is_met: bool = True) -> None:
        verdict = f"target {target}: {'met' if is_met else 'MISSED'}" if target else ""
        print(f"{name:<44}{figure:<26}{verdict}".rstrip(), flush=True)
        self.has_missed |= not is_met

    def press(self, window: Window, key: str, part: Part, expected: Look) -> float:
        window.rest(0.1)
        start = time.perf_counter()
        self.display.press(key)
        return self.display.milliseconds_until(part, expected, start)

    def frame_time(self, window: Window) -> float:
        """From a key to the screen, for a key that changes only a line of the status bar."""
        looks = []
        for _ in range(2):
            self.display.press("s")
            window.rest()
            looks.append(self.display.look(STATUS_BAR))
        if looks[0] == looks[1]:
            sys.exit("the viewer does not answer keys")
        return median(self.press(window, "s", STATUS_BAR, look) for look in looks * self.runs)

    def report_latency(self, name: str, times: list[float], frame: float, target: int) -> None:
        self.report(name, f"{median(times):.0f} ms, at worst {max(times):.0f}")
        net = median(times) - frame
        self.report(f"  less a frame of {frame:.0f} ms", f"{net:.0f} ms", f"{target} ms", net <= target)

    def rewrite(self, version: int) -> float:
        """Writes the file in place, and returns the time from its closing to the new picture."""
        self.alone.write_bytes(self.versions[version])
        return self.display.milliseconds_until(PICTURE, self.pictures[version], time.perf_counter())

    def launch_time(self, part: Part, expected: Look, *files: Path) -> float:
        start = time.perf_counter()
        with self.window(*files):
            return self.display.milliseconds_until(part, expected, start)

    def launch(self) -> None:
        once, welcome = self.launch_time, self.appearance(WELCOME)
        times = [(once(WELCOME, welcome), once(PICTURE, self.pictures[0], self.alone)) for _ in range(self.runs)]
        empty, photo = map(median, zip(*times, strict=True))
        self.report("launch of the empty window", f"{empty:.0f} ms")
        self.report("launch to the picture", f"{photo:.0f} ms, {photo / empty:.2f}x", "1.3x", photo <= 1.3 * empty)

    def reload(self) -> None:
        with self.resting_window(self.alone) as window:
            frame, times = self.frame_time(window), []
            for version in [1, 0] * self.runs:
                window.rest(0.1)
                times.append(self.rewrite(version))
        self.report_latency("file written to new picture", times, frame, 150)

    def step(self) -> None:
        with self.resting_window(self.pair[0]) as window:
            frame = self.frame_time(window)
            steps = [("Right", self.pictures[1]), ("Left", self.pictures[0])] * self.runs
            times = [self.press(window, key, PICTURE, picture) for key, picture in steps]
        self.report_latency("step to a neighbour", times, frame, 50)

    def idle(self) -> None:
        with self.resting_window(self.alone) as window:
            window.rest(3)
            # No frame can be drawn unless the main thread wakes.
            before = window.status("voluntary_ctxt_switches"), window.cpu_seconds()
            time.sleep(IDLE_SECONDS)
            wakes, cpu = window.status("voluntary_ctxt_switches") - before[0], window.cpu_seconds() - before[1]
        self.report(f"wakes of the main thread in {IDLE_SECONDS} s idle", str(wakes), "0", wakes == 0)
        self.report("CPU in that time", f"{cpu * 1000:.1f} ms", "under 0.1%", cpu < IDLE_SECONDS / 1000)

    def memory(self) -> None:
        with self.resting_window() as window:
            empty = window.megabytes("VmRSS")
        allowed = (len(self.versions[0]) + 3 * RGBA_BYTES) / 1e6
        self.report("memory of the empty window", f"{empty:.0f} MB")

        def above_empty(name: str, megabytes: float) -> None:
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

    def grid(self) -> None:
        """From the launch on a folder of icons to a screenful of thumbnails, against the launch on one icon."""
        icons, alone = self.folder / "icons", self.folder / "icon/0.qoi"
        for folder in (icons, alone.parent):
            folder.mkdir()
        self.make(alone, "64x64")
        for number in range(ICONS):
            shutil.copy(alone, icons / f"{number}.qoi")
        icon = self.appearance(PICTURE, alone)
        times = [[self.launch_time(PICTURE, icon, path) for path in (alone, icons)] for _ in range(self.runs)]
        one, many = map(median, zip(*times, strict=True))
        with self.resting_window(icons) as window:
            before = window.megabytes("VmRSS")
            self.display.press("t")
            window.rest()
            screenful, presses = self.display.look(THUMBNAILS), []
            for _ in range(self.runs):
                self.press(window, "Escape", PICTURE, icon)
                presses.append(self.press(window, "t", THUMBNAILS, screenful))
            for _ in range(100):
                self.display.press("Next")
                time.sleep(0.03)
            window.rest()
            grown = window.megabytes("VmRSS") - before
        total = many + median(presses)
        self.report("launch to one icon", f"{one:.0f} ms")
        self.report(f"T to a screenful of {ICONS:,}", f"{median(presses):.0f} ms")
        self.report("  with the launch on their folder", f"{total:.0f} ms, {total / one:.2f}x", "2x", total <= 2 * one)
        self.report("  memory after 100 pages", f"{grown:+.0f} MB")

    def flipbook(self) -> None:
        folder, stream = self.folder / "frames", self.folder / "stream/frames.qoi"
        for made in (folder, stream.parent):
            made.mkdir()
        frames = [folder / f"{number}.qoi" for number in range(FRAMES)]
        for number, path in enumerate(frames):
            self.make(path, "1920x1080", "-roll", f"+{16 * number}+0")
        stream.write_bytes(b"".join(path.read_bytes() for path in frames))
        for name, path in (("a folder", folder), ("a file", stream)):
            with self.resting_window(path) as window:
                drawing = self.frame_time(window)
                # From the default rate up to the highest, and play.
                for key in ["period"] * 3 + ["k"]:
                    self.display.press(key)
                time.sleep(1)
                period = 1000 * PLAY_SECONDS / self.changes_in(PLAY_SECONDS)
            self.report(f"1920x1080 frames from {name}", f"{1000 / period:.0f} a second")
            net = period - drawing
            self.report(f"  each, less a frame of {drawing:.0f} ms", f"{net:.0f} ms", "16.7 ms", net <= 1000 / 60)

    def changes_in(self, seconds: float) -> int:
        end, last, changes = time.perf_counter() + seconds, self.display.look(MIDDLE), 0
        while time.perf_counter() < end:
            time.sleep(0.002)
            look = self.display.look(MIDDLE)
            last, changes = look, changes + (look != last)
        return changes or sys.exit("the flipbook does not play")


def main() -> int:
    measurements = ["launch", "reload", "step", "idle", "memory", "grid", "flipbook"]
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
