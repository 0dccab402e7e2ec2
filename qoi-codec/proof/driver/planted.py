"""Shows that the checker can fail, by planting the bugs of `bugs.toml` one at a time."""

import re
import tomllib
from dataclasses import dataclass

from .build import PROOF, Edit, build
from .errors import Undecided
from .verdict import Status, decide


@dataclass(frozen=True)
class Bug:
    claim: str
    #: The sentence that must be refuted, or the case that must become unreachable.
    breaks: str
    file: str
    old: str
    new: str


def _bugs() -> list[Bug]:
    return [Bug(**entry) for entry in tomllib.loads((PROOF / "bugs.toml").read_text())["bug"]]


def _family(claim: str) -> str:
    return re.sub(r"_(rgba?|opaque|regular|sse4|avx2|avx512)", "", claim)


def require_one_for_each(claims: list[str]) -> None:
    """Also notices a claim that has dropped out of the build."""
    if odd := {_family(claim) for claim in claims} ^ {_family(bug.claim) for bug in _bugs()}:
        raise Undecided(f"the claims and bugs.toml do not both have: {', '.join(sorted(odd))}")


def catch(prefixes: tuple[str, ...]) -> Status:
    bugs = [bug for bug in _bugs() if bug.claim.startswith(prefixes)]
    if not bugs:
        raise Undecided(f"no bug is planted for {' or '.join(prefixes)}")
    caught = 0
    for bug in bugs:
        verdict = decide(build([Edit(bug.file, bug.old, bug.new)]), bug.claim)
        if verdict.broken == bug.breaks:
            caught += 1
            print(f"caught by {bug.claim}: {bug.breaks}", flush=True)
        else:
            print(
                f"MISSED: {bug.new!r} in {bug.file} should break {bug.breaks!r}\n{verdict.report}", flush=True
            )
    print(f"{caught} of {len(bugs)} planted bugs caught")
    return Status.PROVED if caught == len(bugs) else Status.FAILED
