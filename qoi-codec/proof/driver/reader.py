"""Reads the types and operands of one line of IR, from left to right."""

import re
from collections.abc import Callable

from bitwuzla import Kind, Term

from .errors import Undecided
from .module import Module, tokens
from .terms import constant, make, resize, unknown
from .values import Array, Integer, Struct, Type, Value, Vector, bits_of, filled, members, scalar, size

_CLOSERS = {"<": ">", "[": "]", "{": "}", "<{": "}>"}
# Shuffles move bytes about as floats. No instruction that computes with one is understood.
_WIDTHS = {"ptr": 64, "float": 32, "double": 64, "void": 0}
_NUMBERS = {"true": 1, "false": 0, "null": 0}


class Reader:
    def __init__(self, line: str, module: Module, look_up: Callable[[str], Value]) -> None:
        self._tokens = list(reversed(tokens(line)))
        self._module = module
        self._look_up = look_up

    def peek(self) -> str:
        return self._tokens[-1] if self._tokens else ""

    def word(self) -> str:
        if not self._tokens:
            raise Undecided("the line ends early")
        return self._tokens.pop()

    def accept(self, word: str) -> bool:
        return self.peek() == word and bool(self.word())

    def expect(self, word: str) -> None:
        if self.peek() != word:
            raise Undecided(f"the word {self.peek()!r}")
        self._tokens[-1:] = []

    def end(self) -> None:
        self.expect("")

    def skip_rest(self) -> None:
        self._tokens.clear()

    def label(self) -> str:
        self.expect("label")
        return self.word()

    def type(self) -> Type:
        word = self.word()
        if word in _WIDTHS:
            return Integer(_WIDTHS[word])
        if re.fullmatch(r"i\d+", word):
            return Integer(int(word[1:]))
        if word in ("<", "["):
            count = int(self.word())
            self.expect("x")
            member = self.type()
            self.expect(_CLOSERS[word])
            return Vector(count, bits_of(member)) if word == "<" else Array(count, member)
        if word in ("{", "<{"):
            found = []
            while not self.accept(_CLOSERS[word]):
                found.append(self.type())
            return Struct(tuple(found), is_packed=word == "<{")
        if word in self._module.types:
            return Reader(self._module.types[word], self._module, self._look_up).type()
        raise Undecided(f"the type {word!r}")

    def operand(self) -> Value:
        """A type and a value of it."""
        return self.value(self.type())

    def operands(self, closer: str) -> list[Value]:
        found = []
        while not self.accept(closer):
            found.append(self.operand())
        return found

    def value(self, of: Type) -> Value:
        word = self.word()
        if word[0] in "%@":
            return self._look_up(word)
        if isinstance(of, Integer) and (word in _NUMBERS or re.fullmatch(r"-?\d+", word)):
            return constant(_NUMBERS[word] if word in _NUMBERS else int(word), of.bits)
        if word in _CLOSERS:
            return self.operands(_CLOSERS[word])
        if word.startswith('c"'):
            characters = re.findall(r"\\\\|\\..|.", word[2:-1])
            return [constant(int(each[1:], 16) if len(each) == 3 else ord(each[0]), 8) for each in characters]
        if word == "zeroinitializer":
            return filled(of, lambda bits: constant(0, bits))
        if word in ("undef", "poison"):
            return filled(of, unknown)
        if word == "splat":
            self.expect("(")
            return self.operands(")") * len(members(of))
        if word == "getelementptr":
            self.expect("(")
            address = self.element_address()
            self.expect(")")
            return address
        raise Undecided(f"the value {word!r}")

    def value_from(self, block: str, of: Type) -> Value:
        """Among the `[value, block]` pairs of a `phi`, the value for `block`."""
        depth = start = 0
        for at in reversed(range(len(self._tokens))):
            depth += (self._tokens[at] == "[") - (self._tokens[at] == "]")
            if depth == 1 and self._tokens[at] == "[":
                start = at
            elif depth == 0 and self._tokens[at + 1] == block:
                del self._tokens[start:]
                return self.value(of)
        raise Undecided(f"a phi with no value from {block}")

    def element_address(self) -> Term:
        """The operands of `getelementptr`."""
        element: Type = Array(0, self.type())
        address = scalar(self.operand())
        while self.peek() not in ("", ")"):
            if not isinstance(element, Array):
                raise Undecided(f"an address inside {element}")
            element = element.member
            index = resize(scalar(self.operand()), 64, signed=True)
            address = make(Kind.BV_ADD, address, make(Kind.BV_MUL, index, constant(size(element), 64)))
        return address
