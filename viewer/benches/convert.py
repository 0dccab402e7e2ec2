#!/usr/bin/env python3
"""Times `qoi convert` against `qoiconv` on a folder of PNGs, one whole process for each file.

Each program's result is first checked with the other. A file's time is the best of several runs, taken
in turns, and a class is a subfolder. The exit status is 1 if a target is missed.
"""

import argparse
import os
import shutil
import sys
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path

TARGET_RATIO = 2.0
QOI_HEADER_BYTES = 14


def convert(command, source, output):
    """Runs one conversion to a file that does not exist yet, and returns its seconds."""
    output.unlink(missing_ok=True)
    silence = [(os.POSIX_SPAWN_OPEN, 2, os.devnull, os.O_WRONLY, 0)]
    arguments = [*command, str(source), str(output)]
    start = time.perf_counter()
    _, status = os.waitpid(os.posix_spawn(command[0], arguments, {}, file_actions=silence), 0)
    seconds = time.perf_counter() - start
    if status != 0:
        sys.exit(f"failed: {' '.join(arguments)}")
    return seconds


def ops(qoi_file):
    """The header is left out, as qoiconv gives grey images four channels."""
    return qoi_file.read_bytes()[QOI_HEADER_BYTES:]


def measure(png, programs, scratch, runs):
    """Seconds by (direction, program), and PNG bytes by ("bytes", program)."""
    reference, qoi_output, png_output = scratch / "reference.qoi", scratch / "out.qoi", scratch / "out.png"
    convert(programs["qoiconv"], png, reference)
    figures = Counter()
    for name, command in programs.items():
        convert(command, png, qoi_output)
        encoded = ops(qoi_output)
        convert(command, reference, png_output)
        convert(programs["qoiconv"], png_output, qoi_output)
        if not encoded == ops(qoi_output) == ops(reference):
            sys.exit(f"{name} gets {png} wrong")
        figures["bytes", name] = png_output.stat().st_size
    for direction, source, output in [("to qoi", png, qoi_output), ("to png", reference, png_output)]:
        turns = [[convert(command, source, output) for command in programs.values()] for _ in range(runs)]
        for name, times in zip(programs, zip(*turns)):
            figures[direction, name] = min(times)
    return figures


def ratio(figures, what):
    return figures[what, "qoiconv"] / figures[what, "qoi"]


def print_row(label, figures):
    times = "".join(
        f"{figures[direction, 'qoi'] * 1e3:9.1f}{figures[direction, 'qoiconv'] * 1e3:9.1f}"
        f"{ratio(figures, direction):7.2f}×"
        for direction in ["to qoi", "to png"]
    )
    print(f"{label:12}{times}{figures['bytes', 'qoi']:12,}{figures['bytes', 'qoiconv']:12,}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="searched for 8-bit PNGs at any depth")
    parser.add_argument("--qoi", default="target/release/qoi", help="our program (default: %(default)s)")
    parser.add_argument("--runs", type=int, default=3, help="for each file and direction (default: %(default)s)")
    arguments = parser.parse_args()

    def find(program):
        return shutil.which(program) or sys.exit(f"{program} was not found")

    programs = {"qoi": [find(arguments.qoi), "convert"], "qoiconv": [find("qoiconv")]}
    files = sorted(arguments.folder.rglob("*.png")) or sys.exit(f"no PNG in {arguments.folder}")
    classes = defaultdict(Counter)
    with tempfile.TemporaryDirectory() as scratch:
        for png in files:
            classes[png.parent.name].update(measure(png, programs, Path(scratch), arguments.runs))

    print(f"{'':12}{'PNG to QOI, ms':>26}{'QOI to PNG, ms':>26}{'PNG bytes':>24}")
    print(f"{'class':12}" + f"{'qoi':>9}{'qoiconv':>9}{'ratio':>8}" * 2 + f"{'qoi':>12}{'qoiconv':>12}")
    for name, figures in classes.items():
        print_row(name, figures)
    total = sum(classes.values(), Counter())
    print_row(f"{len(files)} files", total)
    if min(ratio(total, "to qoi"), ratio(total, "to png")) < TARGET_RATIO or ratio(total, "bytes") < 1:
        sys.exit(f"missed: each direction {TARGET_RATIO:g}× as fast, with PNGs no larger in total")


if __name__ == "__main__":
    main()
