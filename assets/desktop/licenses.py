#!/usr/bin/env python3
"""Writes the licences of all that is compiled into the two programs.

Usage: licenses.py TARGET FOLDER, where TARGET is a Rust target's name
"""

import json
import re
import shutil
import struct
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Package = dict[str, Any]

CHECKOUT = Path(__file__).resolve().parents[2]
NOTICE_NAME = re.compile(r"licen[cs]e|copying|copyright|notice|patents", re.IGNORECASE)
NOT_COMPILED_IN = {"tests", "benches", "examples"}
INTRODUCTION = """\
QOI Viewer and qoi contain the software and fonts below, and Rust's standard library.
This software is based in part on the work of the Independent JPEG Group.
"""


def output_of(command: str) -> str:
    return subprocess.check_output(command.split(), cwd=CHECKOUT, encoding="utf-8")


def dependencies(target: str) -> list[Package]:
    # Unlike the metadata, the tree leaves out what only tests and unused features need.
    tree = output_of(
        f"cargo tree --locked -p qoi-viewer -e normal,no-proc-macro --target {target} --prefix none"
    )
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    metadata = output_of(f"cargo metadata --locked --format-version 1 --filter-platform {target}")
    return [
        package
        for package in json.loads(metadata)["packages"]
        if package["source"] and (package["name"], "v" + package["version"]) in linked
    ]


def font_notice(font: bytes) -> str:
    """The copyright and licence records of a font's `name` table."""
    (table_count,) = struct.unpack_from(">H", font, 4)
    tables = struct.iter_unpack(">4sIII", font[12 : 12 + 16 * table_count])
    start = next(offset for tag, _, offset, _ in tables if tag == b"name")
    _, count, strings = struct.unpack_from(">3H", font, start)
    records = struct.iter_unpack(">6H", font[start + 6 : start + 6 + 12 * count])
    windows, wanted = 3, (0, 13)
    return "\n".join(
        font[start + strings + offset :][:length].decode("utf-16-be")
        for platform, _, _, name, length, offset in records
        if platform == windows and name in wanted
    )


def notices(package: Package) -> Iterator[tuple[Path, str]]:
    """The notices at any depth of a crate, as bundled C libraries and fonts keep their own."""
    root = Path(package["manifest_path"]).parent
    for file in sorted(root.rglob("*")):
        name = file.relative_to(root)
        if not file.is_file() or name.parts[0] in NOT_COMPILED_IN or file.suffix == ".rs":
            continue
        if file.suffix in (".ttf", ".otf"):
            yield name, font_notice(file.read_bytes())
        elif NOTICE_NAME.search(file.name) or (file.parent.name == "fonts" and file.suffix == ".txt"):
            yield name, file.read_text(encoding="utf-8", errors="replace")


def standard_text(package: Package, packages: list[Package]) -> str:
    """For a crate that names its licence but was published without the text."""
    names = re.findall(r"[\w.-]+", package["license"] or "")
    if "Apache-2.0" in names:
        return (CHECKOUT / "LICENSE-APACHE").read_text()
    if "MIT" in names:
        terms = (CHECKOUT / "LICENSE-MIT").read_text()
        holders = ", ".join(package["authors"]) or f"the authors of {package['name']}"
        return f"Copyright (c) {holders}\n\n{terms[terms.index('Permission') :]}"
    # This one names no holder, so another crate's copy serves.
    if names == ["BSL-1.0"]:
        for other in packages:
            if other["license"] == "BSL-1.0":
                for _, text in notices(other):
                    return text
    sys.exit(f"no text for the licence of {package['name']}: {package['license']}")


def third_party_text(packages: list[Package]) -> str:
    users: dict[str, list[str]] = defaultdict(list)
    first_wording: dict[str, str] = {}
    for package in packages:
        found = list(notices(package))
        if not any(len(name.parts) == 1 for name, _ in found):
            found.append((Path("standard text"), standard_text(package, packages)))
        for name, text in found:
            if words := " ".join(text.split()):
                first_wording.setdefault(words, text.strip("\n"))
                users[words].append(f"{package['name']} {package['version']} ({package['license']}): {name}")
    sections = ("\n".join([*names, "-" * 79, first_wording[words]]) for words, names in users.items())
    return f"\n\n{'=' * 79}\n".join([INTRODUCTION, *sections]) + "\n"


def main(target: str, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name in ("LICENSE-MIT", "LICENSE-APACHE"):
        shutil.copyfile(CHECKOUT / name, folder / f"{name}.txt")
    (folder / "THIRD-PARTY.txt").write_text(third_party_text(dependencies(target)), encoding="utf-8")
    rust = Path(output_of("rustc --print sysroot").strip())
    shutil.copyfile(rust / "share/doc/rust/COPYRIGHT-library.html", folder / "RUST-LIBRARY.html")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]))
