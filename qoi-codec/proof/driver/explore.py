"""Takes a claim down every path, giving the words of `claims/logic.rs` their meaning."""

from dataclasses import dataclass
from typing import TypeAlias

from bitwuzla import Kind, Term

from .machine import Hook, Machine, Panic
from .memory import to_bytes
from .module import Module
from .path import Impossible, Path
from .terms import Solver, constant, known, make, negate, resize, test, unknown, unknown_function, width
from .values import Value, scalar

#: What each call of `any` returned, by its name.
Inputs: TypeAlias = list[tuple[str, bytes]]

PREFIX = "@claim_"
PANIC = "nothing panics"
_SLOT_BITS = 6


@dataclass
class Refuted(Exception):
    sentence: str
    inputs: Inputs


def claims(module: Module) -> list[str]:
    return [name.removeprefix(PREFIX) for name in module.functions if name.startswith(PREFIX)]


class Exploration:
    def __init__(self, module: Module) -> None:
        self._module = module
        self.paths = 0
        #: Inputs for each case that the claim calls possible, once some are found.
        self.cases: dict[str, Inputs | None] = {}

    def run(self, claim: str) -> None:
        """Raises `Refuted` unless every check holds on every path."""
        hooks: dict[str, Hook] = {
            "@proof_any": _any,
            "@proof_assume": _assume,
            "@proof_check": _check,
            "@proof_possible": self._possible,
            "@proof_hide_hashes": _hide_hashes,
            "@proof_model_hash": _model_hash,
            "@proof_fast_hash": _fast_hash,
        }
        waiting: list[Path] = []
        waiting.append(Path(Solver(), waiting))
        Machine(self._module, waiting[0], hooks).enter(PREFIX + claim, [])
        while waiting:
            path = waiting.pop()
            try:
                Machine(self._module, path, hooks).run()
                self.paths += 1
            except Impossible:
                pass
            except Panic:
                if (inputs := _find_inputs(path, constant(1, 1))) is not None:
                    raise Refuted(PANIC, inputs) from None

    def _possible(self, machine: Machine, arguments: list[Value]) -> Value:
        condition, *text = map(scalar, arguments)
        case = _text(machine.path, *text)
        if self.cases.get(case) is None:
            self.cases[case] = _find_inputs(machine.path, condition)
        return []


def _find_inputs(path: Path, bit: Term) -> Inputs | None:
    if path.allows(bit):
        return [(name, bytes(map(path.solver.example, value))) for name, value in path.inputs]
    return None


def _text(path: Path, address: Term, length: Term) -> str:
    found = path.read(constant(path.settle(address), 64), path.settle(length))
    return bytes(path.settle(byte.whole) for byte in found).decode()


def _any(machine: Machine, arguments: list[Value]) -> Value:
    address, length, *text = map(scalar, arguments)
    value = [unknown(8) for _ in range(machine.path.settle(length))]
    name = _text(machine.path, *text)
    machine.path.write(address, to_bytes([*value]))
    machine.path.inputs.append((name, value))
    return []


def _assume(machine: Machine, arguments: list[Value]) -> Value:
    machine.path.facts.append(scalar(arguments[0]))
    return []


def _check(machine: Machine, arguments: list[Value]) -> Value:
    condition, *text = map(scalar, arguments)
    if (inputs := _find_inputs(machine.path, negate(condition))) is not None:
        raise Refuted(_text(machine.path, *text), inputs)
    return []


def _hide_hashes(machine: Machine, _: list[Value]) -> Value:
    machine.path.hides_hashes = True
    return []


def _model_hash(machine: Machine, arguments: list[Value]) -> Value:
    """What holds for every function from pixels to slots holds for this one."""
    real = scalar(machine.evaluate("@proof_model_hash", arguments))
    if not machine.path.hides_hashes:
        return real
    (pixel,) = map(scalar, arguments)
    hidden = resize(make(Kind.APPLY, unknown_function(width(pixel), _SLOT_BITS), pixel), width(real))
    if known(pixel) is None:
        machine.path.hidden_facts.append(test(Kind.EQUAL, hidden, real))
        return hidden
    machine.path.facts.append(test(Kind.EQUAL, hidden, real))
    return real


def _fast_hash(machine: Machine, _: list[Value]) -> str:
    return "@proof_fast_hash_by_the_model" if machine.path.hides_hashes else "@proof_fast_hash"
