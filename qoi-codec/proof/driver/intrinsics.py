"""What LLVM's built-in functions compute, for those that touch no memory."""

import re
from collections.abc import Callable
from functools import partial

from bitwuzla import Kind, Term

from .errors import Undecided
from .instructions import ARITHMETIC, each_lane
from .terms import constant, field, make, pick, select, test
from .values import Value, lanes, scalar

_OVERFLOWS = {
    "uadd": Kind.BV_UADD_OVERFLOW,
    "sadd": Kind.BV_SADD_OVERFLOW,
    "usub": Kind.BV_USUB_OVERFLOW,
    "ssub": Kind.BV_SSUB_OVERFLOW,
    "umul": Kind.BV_UMUL_OVERFLOW,
}


def _first_if(kind: Kind, first: Term, second: Term) -> Term:
    return select(test(kind, first, second), first, second)


def _shuffled(window: list[Term], number: Term) -> Term:
    return select(field(number, 7, 1), constant(0, 8), pick(window, number))


_IN_EACH_LANE: dict[str, Callable[..., Term]] = {
    "umin": partial(_first_if, Kind.BV_ULT),
    "umax": partial(_first_if, Kind.BV_UGT),
    "usub.sat": lambda left, right: make(Kind.BV_SUB, _first_if(Kind.BV_UGT, left, right), right),
}


def intrinsic(name: str, arguments: list[Value]) -> Value:
    stem = re.sub(r"^@llvm\.|\.(v\d+)?i\d+$", "", name)
    if stem in _IN_EACH_LANE:
        return each_lane(_IN_EACH_LANE[stem], *arguments)
    match stem.split("."):
        case [operation, "with", "overflow"] if operation in _OVERFLOWS:
            left, right = map(scalar, arguments)
            return [make(ARITHMETIC[operation[1:]], left, right), test(_OVERFLOWS[operation], left, right)]
        case ["x86", "avx512", "permvar", "qi", _]:
            table, order = map(lanes, arguments)
            return [pick(table, number) for number in order]
        case ["x86", _, "pshuf", "b", *_]:
            table, order = map(lanes, arguments)
            return [_shuffled(table[lane // 16 * 16 :][:16], number) for lane, number in enumerate(order)]
    raise Undecided(f"a call of {name}")
