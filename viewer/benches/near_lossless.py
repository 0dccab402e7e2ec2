#!/usr/bin/env python3
"""Measures near-lossless QOI by method, and times it against our WebP, through `qoi compare`.

All encoders run in memory and on one thread, in turns, and each counts with its best time on each file.
Size and PSNR are over all the files together. The exit status is 1 if a speed target is missed.
"""

import argparse
import json
import math
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

METHODS = range(7)
LOSSY_WEBP = "WebP lossy, method 4"
LOSSLESS_WEBP = "WebP lossless, method 4"
# Each of these must be at least as fast as its rival.
RIVALS = {"Method 0": LOSSY_WEBP, "Method 4": LOSSLESS_WEBP}


@dataclass
class Total:
    """One encoder's results over all files. The error is the sum of squares, with 255 as 1."""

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


def measure(qoi: str, files: list[Path], bound: int, passes: int) -> tuple[dict[str, Total], int]:
    """Each encoder's total, and the number of pixels."""
    totals: dict[str, Total] = {}
    all_pixels = 0
    methods = ",".join(map(str, METHODS))
    for file in files:
        command = [qoi, "compare", "--json", "--max-error", str(bound), "--method", methods, str(file)]
        reports = [json.loads(subprocess.check_output(command)) for _ in range(passes)]
        pixels = reports[0]["width"] * reports[0]["height"]
        all_pixels += pixels
        for turns in zip(*(report["rows"] for report in reports)):
            if name := label(turns[0]):
                total = totals.setdefault(name, Total())
                total.size += turns[0]["bytes"]
                total.error += pixels * 10 ** (-(turns[0]["psnr"] or math.inf) / 10)
                total.seconds += min(row["encode_seconds"] for row in turns)
    return totals, all_pixels


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+", help="images of any readable format")
    parser.add_argument("--qoi", default="target/release/qoi", help="our program (default: %(default)s)")
    parser.add_argument("--max-error", type=int, default=4, help="the bound (default: %(default)s)")
    parser.add_argument("--passes", type=int, default=3, help="over each file (default: %(default)s)")
    arguments = parser.parse_args()

    totals, pixels = measure(arguments.qoi, arguments.files, arguments.max_error, arguments.passes)
    print(f"{'':24}{'size':>8}{'PSNR':>10}{'ms/Mpx':>9}")
    for name, total in totals.items():
        psnr = f"{10 * math.log10(pixels / total.error):.2f} dB" if total.error else "exact"
        print(f"{name:24}{total.size / totals['Exact'].size:8.1%}{psnr:>10}{total.seconds * 1e9 / pixels:9.1f}")
    ratios = {name: totals[rival].seconds / totals[name].seconds for name, rival in RIVALS.items()}
    for name, ratio in ratios.items():
        print(f"{name} is {ratio:.2f}× as fast as {RIVALS[name]}")
    if min(ratios.values()) < 1:
        sys.exit("missed: each at least as fast as its rival")


if __name__ == "__main__":
    main()
