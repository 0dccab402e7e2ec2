"""LLVM's types, and how their values lie in memory on a 64-bit little-endian machine."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate
from typing import TypeAlias

from bitwuzla import Term

from .errors import Undecided
from .terms import field, join

#: An integer or address, or the lanes of a vector, or the members of an array or struct.
Value: TypeAlias = "Term | list[Value]"


@dataclass(frozen=True)
class Integer:
    bits: int


@dataclass(frozen=True)
class Vector:
    lanes: int
    lane_bits: int

    @property
    def bits(self) -> int:
        return self.lanes * self.lane_bits


@dataclass(frozen=True)
class Array:
    length: int
    member: "Type"


@dataclass(frozen=True)
class Struct:
    members: tuple["Type", ...]
    is_packed: bool


Type: TypeAlias = Integer | Vector | Array | Struct


def members(of: Type) -> list[Type]:
    match of:
        case Vector():
            return [Integer(of.lane_bits)] * of.lanes
        case Array():
            return [of.member] * of.length
        case Struct():
            return list(of.members)
    raise Undecided(f"{of} has no members")


def size(of: Type) -> int:
    """The bytes from one element of an array to the next."""
    match of:
        case Integer(bits) if bits <= 128:
            return 1 << ((bits - 1) // 8).bit_length()
        case Vector(bits=bits) if bits >= 8 and bits.bit_count() == 1:
            return bits // 8
        case Array():
            return of.length * size(of.member)
        # Rust spells its padding out. A struct with none to add is the only kind understood.
        case Struct() if of.is_packed or _is_unpadded(of):
            return sum(map(size, of.members))
    raise Undecided(f"the layout of {of}")


def _alignment(of: Type) -> int:
    match of:
        case Array():
            return _alignment(of.member)
        case Struct():
            return 1 if of.is_packed else max(map(_alignment, of.members), default=1)
    return size(of)


def _is_unpadded(of: Struct) -> bool:
    starts = accumulate(map(size, of.members), initial=0)
    return all(
        start % _alignment(follower) == 0 for start, follower in zip(starts, [*of.members, of], strict=True)
    )


def filled(of: Type, integer: Callable[[int], Term]) -> Value:
    return (
        integer(of.bits) if isinstance(of, Integer) else [filled(member, integer) for member in members(of)]
    )


def scalar(value: Value) -> Term:
    if isinstance(value, list):
        raise Undecided("a vector or aggregate in place of an integer")
    return value


def parts(value: Value) -> list[Value]:
    if not isinstance(value, list):
        raise Undecided("an integer in place of a vector or aggregate")
    return value


def lanes(value: Value) -> list[Term]:
    return [scalar(lane) for lane in parts(value)]


def to_bits(value: Value) -> Term:
    return join(lanes(value)) if isinstance(value, list) else value


def from_bits(bits: Term, to: Type) -> Value:
    if isinstance(to, Vector):
        return [field(bits, lane * to.lane_bits, to.lane_bits) for lane in range(to.lanes)]
    return bits


def bits_of(of: Type) -> int:
    if not isinstance(of, Integer | Vector):
        raise Undecided(f"{of} in place of an integer or vector")
    return of.bits
