"""Bit vectors, known or symbolic. Bitwuzla does all the arithmetic, on constants too."""

from collections.abc import Sequence
from functools import cache

from bitwuzla import Bitwuzla, Kind, Option, Options, Result, Term, TermManager

from .errors import Undecided

MAX_SECONDS = 600

_manager = TermManager()
_rewriter = Bitwuzla(_manager, Options())
_sort = cache(_manager.mk_bv_sort)


def make(kind: Kind, *operands: Term, indices: Sequence[int] = ()) -> Term:
    return _rewriter.simplify_term(_manager.mk_term(kind, list(operands), list(indices)))


@cache
def constant(number: int, bits: int) -> Term:
    return _manager.mk_bv_value(_sort(bits), str(number % (1 << bits)), 10)


def unknown(bits: int) -> Term:
    return _manager.mk_const(_sort(bits))


@cache
def unknown_function(argument_bits: int, result_bits: int) -> Term:
    return _manager.mk_const(_manager.mk_fun_sort([_sort(argument_bits)], _sort(result_bits)))


def width(term: Term) -> int:
    return int(term.sort().bv_size())


def known(term: Term) -> int | None:
    return int(term.value(2), 2) if term.is_value() else None


def test(kind: Kind, left: Term, right: Term) -> Term:
    """A comparison as one bit, which is the form of every condition here."""
    return make(Kind.ITE, make(kind, left, right), constant(1, 1), constant(0, 1))


def equals(term: Term, number: int) -> Term:
    return test(Kind.EQUAL, term, constant(number, width(term)))


def negate(bit: Term) -> Term:
    return make(Kind.BV_NOT, bit)


def select(bit: Term, if_set: Term, if_clear: Term) -> Term:
    return make(Kind.ITE, make(Kind.EQUAL, bit, constant(1, 1)), if_set, if_clear)


def field(term: Term, start: int, bits: int) -> Term:
    return make(Kind.BV_EXTRACT, term, indices=(start + bits - 1, start))


def resize(term: Term, bits: int, *, signed: bool = False) -> Term:
    if bits <= width(term):
        return field(term, 0, bits)
    return make(Kind.BV_SIGN_EXTEND if signed else Kind.BV_ZERO_EXTEND, term, indices=[bits - width(term)])


def join(parts: Sequence[Term]) -> Term:
    """Puts the first part lowest."""
    return parts[0] if len(parts) == 1 else make(Kind.BV_CONCAT, *reversed(parts))


def pick(choices: Sequence[Term], number: Term) -> Term:
    """`choices[number]`, from as many low bits as it takes. Past the end it is any of them."""
    for place in range((len(choices) - 1).bit_length()):
        bit = field(number, place, 1)
        pairs = (choices[at : at + 2] for at in range(0, len(choices), 2))
        choices = [select(bit, pair[-1], pair[0]) for pair in pairs]
    return choices[0]


class Solver:
    """Keeps no fact between questions, only what it has learnt about their terms."""

    def __init__(self) -> None:
        options = Options()
        options.set(Option.PRODUCE_MODELS, True)
        options.set(Option.ABSTRACTION, False)
        options.set(Option.PREPROCESS, False)
        options.set(Option.TIME_LIMIT_PER, 1000 * MAX_SECONDS)
        self._bitwuzla = Bitwuzla(_manager, options)

    def can_set(self, *bits: Term) -> bool:
        """Whether some values of the unknowns set all of `bits`."""
        if any(known(bit) == 0 for bit in bits):
            return False
        result = self._bitwuzla.check_sat(*(make(Kind.EQUAL, bit, constant(1, 1)) for bit in bits))
        if result == Result.UNKNOWN:
            raise Undecided(f"a question that the solver could not answer in {MAX_SECONDS} seconds")
        return bool(result == Result.SAT)

    def example(self, term: Term) -> int:
        """The value of `term` in the answer that `can_set` has just found."""
        return int(self._bitwuzla.get_value(term).value(2), 2)
