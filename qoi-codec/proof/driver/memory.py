"""One variable's bytes, which can be read and written at offsets that are not known."""

from dataclasses import dataclass
from typing import NamedTuple

from bitwuzla import Kind, Term

from .errors import Undecided
from .terms import constant, field, join, known, make, pick, resize, select, test, unknown, width
from .values import Value


class Byte(NamedTuple):
    """A byte of a value. Values are cut up late, so that most are read back whole."""

    whole: Term
    number: int

    def term(self) -> Term:
        return field(self.whole, 8 * self.number, 8)


def to_bytes(value: Value) -> list[Byte]:
    if isinstance(value, list):
        return [byte for part in value for byte in to_bytes(part)]
    if width(value) % 8:
        raise Undecided(f"a store of {width(value)} bits")
    return [Byte(value, number) for number in range(width(value) // 8)]


def from_bytes(found: list[Byte]) -> Term:
    whole = found[0].whole
    return whole if found == to_bytes(whole) else join([byte.term() for byte in found])


@dataclass(frozen=True)
class Offset:
    """A place in a variable: `remainder` plus some multiple of `stride`, which is a power of two."""

    term: Term
    stride: int
    remainder: int

    @staticmethod
    def of(term: Term) -> "Offset":
        if (number := known(term)) is not None:
            return Offset(term, 1 << width(term), number)
        bits = remainder = 0
        while bits < width(term) and (low := known(field(term, 0, bits + 1))) is not None:
            bits, remainder = bits + 1, low
        return Offset(term, 1 << bits, remainder)

    def precedes(self, other: "Offset", by: int) -> Term:
        """Whether `self + by == other`, where both lie in the variable."""
        if (self.remainder + by - other.remainder) % min(self.stride, other.stride):
            return constant(0, 1)
        return test(Kind.EQUAL, make(Kind.BV_ADD, self.term, constant(by, width(self.term))), other.term)


class Variable:
    """The caller shows that each access lies inside it."""

    def __init__(self, contents: list[Byte | None]) -> None:
        self._contents = contents
        #: The first write to an unknown place, and every write since.
        self._writes: list[tuple[Offset, list[Byte]]] = []

    def __len__(self) -> int:
        return len(self._contents)

    def copy(self) -> "Variable":
        twin = Variable(self._contents.copy())
        twin._writes = self._writes.copy()
        return twin

    def write(self, address: Term, new: list[Byte]) -> None:
        offset = self._offset(address)
        if self._writes or known(offset.term) is None:
            self._writes.append((offset, new))
        else:
            self._contents[offset.remainder : offset.remainder + len(new)] = new

    def read(self, address: Term, count: int) -> list[Byte]:
        offset = self._offset(address)
        found = self._read_contents(offset, count)
        for place, new in self._writes:
            for by in range(1 - count, len(new)):
                is_met = place.precedes(offset, by)
                if known(is_met) != 0:
                    for at in range(max(0, -by), min(count, len(new) - by)):
                        found[at] = Byte(select(is_met, new[at + by].term(), found[at].term()), 0)
        return found

    def _offset(self, address: Term) -> Offset:
        return Offset.of(resize(address, len(self).bit_length()))

    def _read_contents(self, offset: Offset, count: int) -> list[Byte]:
        starts = range(offset.remainder, len(self) - count + 1, offset.stride)
        if len(starts) == 1:
            return [self._byte(starts[0] + at) for at in range(count)]
        multiple = make(
            Kind.BV_SHR, offset.term, constant(offset.stride.bit_length() - 1, width(offset.term))
        )
        return [
            Byte(pick([self._byte(start + at).term() for start in starts], multiple), 0)
            for at in range(count)
        ]

    def _byte(self, at: int) -> Byte:
        """Memory that was never written may hold anything."""
        byte = self._contents[at] = self._contents[at] or Byte(unknown(8), 0)
        return byte
