"""One way through a claim: what is known on it, its calls and its memory."""

from dataclasses import dataclass, field, replace

from bitwuzla import Kind, Term

from .errors import Undecided
from .memory import Byte, Variable
from .module import Function
from .terms import Solver, constant, equals, known, make, negate, test
from .values import Value

#: Each variable starts at its own multiple of this.
SPACING = 1 << 32
MAX_CASES = 256


class Impossible(Exception):
    """No input takes this path."""


@dataclass
class Frame:
    function: Function
    values: dict[str, Value]
    #: The caller's name for the result.
    result: str
    block: str
    line: int = 0


@dataclass
class Path:
    solver: Solver
    #: The paths still to be run, shared by them all.
    waiting: list["Path"]
    frames: list[Frame] = field(default_factory=list)
    variables: list[Variable] = field(default_factory=lambda: [Variable([])])
    globals: dict[str, Term] = field(default_factory=dict)
    inputs: list[tuple[str, list[Term]]] = field(default_factory=list)
    facts: list[Term] = field(default_factory=list)
    hides_hashes: bool = False
    #: What each hidden hash really is.
    hidden_facts: list[Term] = field(default_factory=list)
    _settled: dict[Term, int] = field(default_factory=dict)
    _cases_left: int = MAX_CASES

    def allows(self, bit: Term) -> bool:
        """Whether some input takes this path and sets `bit`, with the real hash."""
        if not self.solver.can_set(bit, *self.facts):
            return False
        return not self.hidden_facts or self.solver.can_set(bit, *self.facts, *self.hidden_facts)

    def settle(self, term: Term) -> int:
        """Goes on with one value of `term`, and leaves a copy to run the same line for the others."""
        if (number := known(term)) is not None:
            return number
        if term not in self._settled:
            number = self._example(term)
            is_other = negate(equals(term, number))
            if self.solver.can_set(is_other, *self.facts):
                self._fork(is_other)
                self.facts.append(equals(term, number))
            self._settled[term] = number
            self._cases_left = MAX_CASES
        return self._settled[term]

    def is_set(self, bit: Term, *, usually: bool) -> bool:
        """Settles a bit. That takes half the questions if it always has its usual value."""
        is_open = known(bit) is None and bit not in self._settled
        if is_open and not self.solver.can_set(negate(bit) if usually else bit, *self.facts):
            self._settled[bit] = usually
        return bool(self.settle(bit))

    def allocate(self, contents: list[Byte | None]) -> Term:
        self.variables.append(Variable(contents))
        return constant((len(self.variables) - 1) * SPACING, 64)

    def read(self, address: Term, count: int) -> list[Byte]:
        return self._variable(address, count).read(address, count) if count else []

    def write(self, address: Term, new: list[Byte]) -> None:
        if new:
            self._variable(address, len(new)).write(address, new)

    def _variable(self, address: Term, count: int) -> Variable:
        number = self.settle(make(Kind.BV_UDIV, address, constant(SPACING, 64)))
        if number < len(self.variables) and count <= len(variable := self.variables[number]):
            last = constant(number * SPACING + len(variable) - count, 64)
            if self.is_set(test(Kind.BV_ULE, address, last), usually=True):
                return variable
        raise Undecided("an access outside every variable")

    def _example(self, term: Term) -> int:
        if not self.solver.can_set(*self.facts):
            raise Impossible
        return self.solver.example(term)

    def _fork(self, fact: Term) -> None:
        if self._cases_left == 0:
            raise Undecided(f"a length with over {MAX_CASES} values")
        self.waiting.append(
            replace(
                self,
                frames=[replace(frame, values=frame.values.copy()) for frame in self.frames],
                variables=[variable.copy() for variable in self.variables],
                globals=self.globals.copy(),
                inputs=self.inputs.copy(),
                facts=[*self.facts, fact],
                hidden_facts=self.hidden_facts.copy(),
                _settled=self._settled.copy(),
                _cases_left=self._cases_left - 1,
            )
        )
