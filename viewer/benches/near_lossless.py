#!/usr/bin/env python3
"""Measures near-lossless QOI by method, and times it against our WebP.

Size and PSNR are those of `qoi compare`. For the times, each encoder converts the exact QOI file in a
process of its own, on one thread. They take turns, and each counts with its least CPU time on each file.
The exit status is 1 if a speed target is missed.
"""

import argparse
import json
import math
import os
import resource
import subprocess
import sys
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

LOSSY_WEBP = "WebP lossy, method 4"
LOSSLESS_WEBP = "WebP lossless, method 4"
# Each of these must be at least as fast as its rival.
RIVALS = {"Method 0": LOSSY_WEBP, "Method 4": LOSSLESS_WEBP}


@dataclass
class Total:
    """One encoder's results over all files. The error is each pixel's mean square, with 255 as 1, summed."""

    pixels: int = 0
    size: int = 0
    error: float = 0.0
    seconds: float = 0.0


def label(row: dict[str, Any]) -> str | None:
    """The name of a row of `qoi compare`, if it is wanted here."""
    if row["max_error"] is not None:
        return f"Method {row['method']}"
    if row["format"] == "webp" and row["method"] == 4:
        return LOSSLESS_WEBP if row["quality"] is None else LOSSY_WEBP
    return "Exact" if row["format"] == "qoi" else None


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def time_row(qoi: str, source: Path, row: dict[str, Any]) -> float:
    """The CPU time that it takes to write the row's file."""
    settings = [key for key in ["quality", "max_error", "method"] if row[key] is not None]
    flags = [f"--{key.replace('_', '-')}={row[key]}" for key in settings]
    command = [qoi, "convert", str(source), "-", "--to", row["format"], *flags]
    start = cpu_seconds()
    run = subprocess.run(command, check=True, capture_output=True, env={**os.environ, "RAYON_NUM_THREADS": "1"})
    if len(run.stdout) != row["bytes"]:
        sys.exit(f"not the file that was compared: {' '.join(command)}")
    return cpu_seconds() - start


def measure(qoi: str, file: Path, bound: int, passes: int, totals: dict[str, Total]) -> None:
    """Adds one file's results to `totals`."""
    with tempfile.TemporaryDirectory() as scratch:
        exact = Path(scratch, "exact.qoi")
        subprocess.run([qoi, "convert", file, exact], check=True)
        compare = [qoi, "compare", str(exact), "--json", f"--max-error={bound}", "--method=0,1,2,3,4,5,6"]
        report = json.loads(subprocess.check_output(compare))
        rows = {name: row for row in report["rows"] if (name := label(row))}
        turns = [{name: time_row(qoi, exact, row) for name, row in rows.items()} for _ in range(passes)]
    pixels = report["width"] * report["height"]
    for name, row in rows.items():
        total = totals[name]
        total.pixels += pixels
        total.size += row["bytes"]
        total.error += pixels * 10 ** (-(row["psnr"] or math.inf) / 10)
        total.seconds += min(turn[name] for turn in turns)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+", help="images of any readable format")
    parser.add_argument("--qoi", default="target/release/qoi", help="our program (default: %(default)s)")
    parser.add_argument("--max-error", type=int, default=4, help="the bound (default: %(default)s)")
    parser.add_argument("--passes", type=int, default=3, help="over each file (default: %(default)s)")
    arguments = parser.parse_args()

    totals: dict[str, Total] = defaultdict(Total)
    for file in arguments.files:
        measure(arguments.qoi, file, arguments.max_error, arguments.passes, totals)
    print(f"{'':24}{'size':>8}{'PSNR':>10}{'ms/Mpx':>9}")
    for name, total in totals.items():
        psnr = f"{10 * math.log10(total.pixels / total.error):.2f} dB" if total.error else "exact"
        size, time = total.size / totals["Exact"].size, total.seconds * 1e9 / total.pixels
        print(f"{name:24}{size:8.1%}{psnr:>10}{time:9.1f}")
    ratios = {name: totals[rival].seconds / totals[name].seconds for name, rival in RIVALS.items()}
    for name, ratio in ratios.items():
        print(f"{name} is {ratio:.2f}× as fast as {RIVALS[name]}")
    if min(ratios.values()) < 1:
        sys.exit("missed: each at least as fast as its rival")


if __name__ == "__main__":
    main()
