"""What LLVM's instructions compute, for those that touch no memory and go on to the next.

Where LLVM's result is poison, this gives some value. Safe Rust never depends on which.
"""

from collections.abc import Callable
from functools import partial

from bitwuzla import Kind, Term

from .errors import Undecided
from .reader import Reader
from .terms import known, make, pick, resize, select, test, unknown, width
from .values import Value, Vector, bits_of, from_bits, lanes, parts, scalar, to_bits

ARITHMETIC = {
    "add": Kind.BV_ADD,
    "sub": Kind.BV_SUB,
    "mul": Kind.BV_MUL,
    "udiv": Kind.BV_UDIV,
    "urem": Kind.BV_UREM,
    "and": Kind.BV_AND,
    "or": Kind.BV_OR,
    "xor": Kind.BV_XOR,
    "shl": Kind.BV_SHL,
    "lshr": Kind.BV_SHR,
    "ashr": Kind.BV_ASHR,
}
_COMPARISONS = {
    "eq": Kind.EQUAL,
    "ne": Kind.DISTINCT,
    "ult": Kind.BV_ULT,
    "ule": Kind.BV_ULE,
    "ugt": Kind.BV_UGT,
    "uge": Kind.BV_UGE,
    "slt": Kind.BV_SLT,
    "sle": Kind.BV_SLE,
    "sgt": Kind.BV_SGT,
    "sge": Kind.BV_SGE,
}


def each_lane(function: Callable[..., Term], *operands: Value) -> Value:
    """Applies `function` lane by lane. An integer among vectors goes to every lane."""
    count = max(len(operand) if isinstance(operand, list) else 0 for operand in operands)
    if count == 0:
        return function(*operands)
    columns = (operand if isinstance(operand, list) else [operand] * count for operand in operands)
    return [each_lane(function, *row) for row in zip(*columns, strict=True)]


def compute(opcode: str, line: Reader) -> Value:
    if opcode in ARITHMETIC or opcode == "icmp":
        function = (
            partial(test, _COMPARISONS[line.word()])
            if opcode == "icmp"
            else partial(make, ARITHMETIC[opcode])
        )
        of = line.type()
        return each_lane(function, line.value(of), line.value(of))
    match opcode:
        case "trunc" | "zext" | "sext" | "ptrtoint" | "inttoptr" | "bitcast":
            return _cast(opcode, line)
        case "select":
            return each_lane(select, line.operand(), line.operand(), line.operand())
        case "freeze":
            return line.operand()
        case "getelementptr":
            return line.element_address()
        case "extractvalue":
            return parts(line.operand())[int(line.word())]
        case "insertvalue":
            whole, part = list(parts(line.operand())), line.operand()
            whole[int(line.word())] = part
            return whole
        case "extractelement":
            return pick(lanes(line.operand()), scalar(line.operand()))
        case "insertelement":
            whole, part, lane = list(parts(line.operand())), line.operand(), known(scalar(line.operand()))
            if lane is not None:
                whole[lane] = part
                return whole
        case "shufflevector":
            both = lanes(line.operand()) + lanes(line.operand())
            # The order is a constant, so a number that is not known is poison.
            order = map(known, lanes(line.operand()))
            return [unknown(width(both[0])) if lane is None else both[lane] for lane in order]
    raise Undecided(f"the instruction {opcode!r}")


def _cast(opcode: str, line: Reader) -> Value:
    value = line.operand()
    line.expect("to")
    to = line.type()
    if opcode == "bitcast":
        return from_bits(to_bits(value), to)
    bits = to.lane_bits if isinstance(to, Vector) else bits_of(to)
    return each_lane(partial(resize, bits=bits, signed=opcode == "sext"), value)
