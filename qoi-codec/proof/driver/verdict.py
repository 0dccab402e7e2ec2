"""Decides one claim, and holds each example that the solver gives to the native code."""

import signal
import subprocess
import sys
import time
from dataclasses import dataclass
from enum import IntEnum

from .build import Build
from .errors import Undecided
from .explore import PANIC, PREFIX, Exploration, Inputs, Refuted
from .module import Module

_CALL = "import ctypes, sys; ctypes.CDLL(sys.argv[1])[sys.argv[2]]()"
_NO_REPLAY = "this CPU lacks the instructions to replay"


class Status(IntEnum):
    """Also the exit status."""

    PROVED = 0
    FAILED = 1
    UNDECIDED = 2


@dataclass(frozen=True)
class Verdict:
    status: Status
    report: str
    #: The sentence that a counterexample contradicts natively too, or the case that no input reaches.
    broken: str | None = None


def decide(build: Build, claim: str) -> Verdict:
    start = time.process_time()
    exploration = Exploration(Module(build.ir.read_text()))
    try:
        exploration.run(claim)
    except Refuted as refuted:
        return _refutation(build, claim, refuted)
    except Undecided as error:
        return Verdict(Status.UNDECIDED, f"UNDECIDED {claim}: stopped at {error}")

    note = ""
    for case, inputs in (exploration.cases or {"any case at all": None}).items():
        if inputs is None:
            return Verdict(Status.FAILED, f"UNREACHABLE {claim}: no input gives {case}", case)
        native = _replay(build, claim, inputs)
        if native.returncode == -signal.SIGILL:
            note = f"; {_NO_REPLAY} them"
        elif native.returncode or f"reached: {case}" not in native.stdout.splitlines():
            report = f"UNDECIDED {claim}: natively, these values do not give {case}\n{_listing(inputs)}"
            return Verdict(Status.UNDECIDED, report)
    seconds = time.process_time() - start
    work = f"paths: {exploration.paths}, cases reached: {len(exploration.cases)}, {seconds:.0f} s"
    return Verdict(Status.PROVED, f"proved {claim} ({work}{note})")


def _refutation(build: Build, claim: str, refuted: Refuted) -> Verdict:
    report = f'FAILED {claim}: counterexample to "{refuted.sentence}"\n{_listing(refuted.inputs)}\n'
    native = _replay(build, claim, refuted.inputs)
    if native.returncode == -signal.SIGILL:
        return Verdict(Status.FAILED, f"{report}  {_NO_REPLAY} it")
    sign = "panicked at" if refuted.sentence == PANIC else f"false: {refuted.sentence}"
    if sign not in native.stderr:
        return Verdict(Status.UNDECIDED, f"{report}  It does not replay natively, so suspect the driver.")
    message = " ".join(line for line in native.stderr.splitlines() if line and not line.startswith("note:"))
    return Verdict(Status.FAILED, f"{report}  replayed natively: {message}", refuted.sentence)


def _listing(inputs: Inputs) -> str:
    return "\n".join(f"  {name} = {value.hex(' ', -4)}" for name, value in inputs)


def _replay(build: Build, claim: str, inputs: Inputs) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, "-c", _CALL, str(build.library), PREFIX.removeprefix("@") + claim]
    values = "".join(" ".join(map(str, value)) + "\n" for _, value in inputs)
    return subprocess.run(command, input=values, capture_output=True, text=True, check=False)
