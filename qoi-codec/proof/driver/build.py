"""Compiles a copy of the codec with the claims inside it, to LLVM IR and to a native library."""

import re
import shutil
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from .errors import Undecided

PROOF = Path(__file__).resolve().parent.parent
CODEC = PROOF.parent
WORKSPACE = CODEC.parent
_FOLDER = WORKSPACE / "target/proof/build"

#: Each file of claims becomes a child of a module, so that it can see what is private there.
_PARENTS = {
    "logic": "lib.rs",
    "model": "model.rs",
    "hash": "state.rs",
    "scalar_encoder": "encode/scalar.rs",
    "scalar_decoder": "decode/scalar.rs",
    "planes": "vector/mod.rs",
    "classify": "encode/block/mod.rs",
    "found": "scan/find.rs",
    "plan": "decode/block/plan.rs",
}
#: The hashes stay calls, under these names, so that a claim can hide them.
_HASHES = {"proof_model_hash": "pixel.rs", "proof_fast_hash": "state.rs"}
_FLAGS = [
    "--emit=llvm-ir,link",
    "-Copt-level=2",
    "-Coverflow-checks",
    "-Cpanic=abort",
    "-Ccodegen-units=1",
    "-Cno-vectorize-loops",
    "-Cno-vectorize-slp",
]


@dataclass(frozen=True)
class Edit:
    """A change to one file of the copy."""

    file: str
    old: str
    new: str


@dataclass(frozen=True)
class Build:
    ir: Path
    library: Path


def build(edits: Iterable[Edit] = ()) -> Build:
    _stage(edits)
    _cargo("rustc", "--release", "--crate-type=cdylib", "--", *_FLAGS)
    output = _FOLDER / "target/release/deps"
    return Build(output / "qoi_codec.ll", output / "libqoi_codec.so")


def clippy() -> None:
    _stage(())
    _cargo("clippy", "--", "-Dwarnings")


def _cargo(command: str, *arguments: str) -> None:
    line = ["cargo", command, "--quiet", "--package=qoi-codec", "--lib", "--target-dir=target", *arguments]
    if subprocess.run(line, cwd=_FOLDER, check=False).returncode:
        raise Undecided(f"cargo {command} failed on the claims")


def _stage(edits: Iterable[Edit]) -> None:
    copy = _FOLDER / CODEC.name
    shutil.rmtree(copy, ignore_errors=True)
    # New times, or cargo would keep the last build when an edit is taken back.
    shutil.copytree(CODEC, copy, copy_function=shutil.copyfile)
    shutil.copy(WORKSPACE / "Cargo.lock", _FOLDER)
    shutil.copy(WORKSPACE / "Cargo.toml", _FOLDER)
    _replace(_FOLDER / "Cargo.toml", r"(?m)^members = .*", f'members = ["{CODEC.name}"]')

    for edit in edits:
        _replace(copy / edit.file, re.escape(edit.old), edit.new)
    for name, file in _HASHES.items():
        attributes = f'#[inline(never)] #[allow(unsafe_code)] #[unsafe(export_name = "{name}")]'
        _replace(copy / "src" / file, r"#\[inline.*\](?=\s*pub const fn slot\(self\))", attributes)
    for claims in sorted((copy / PROOF.name / "claims").glob("*.rs")):
        if claims.stem not in _PARENTS:
            raise Undecided(f"{claims.name} has no parent module in {Path(__file__).name}")
        with (copy / "src" / _PARENTS[claims.stem]).open("a") as parent:
            parent.write(f'#[path = "{claims}"] pub(crate) mod proof;\n')


def _replace(file: Path, pattern: str, new: str) -> None:
    text, count = re.subn(pattern, lambda _: new, file.read_text())
    if count != 1:
        raise Undecided(f"{file.name} has {count} matches, not one, for {pattern}")
    file.write_text(text)
