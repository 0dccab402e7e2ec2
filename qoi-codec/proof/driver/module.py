"""Splits a file of LLVM IR into functions and globals, and their lines into tokens."""

import re
from dataclasses import dataclass
from functools import cache

from .errors import Undecided

# Promises to the optimiser, and linkage. None changes the result of a program that keeps them.
_IGNORED = r"""
    (?:align|addrspace)\ \d+ | \#\d+ | ,\ ![\w.]+\ !\d+ | ;.*
  | (?:captures|dereferenceable|dereferenceable_or_null|range|sret)\([^()]*\) | initializes\(\(.*?\)\)
  | (?:nuw|nsw|nusw|nneg|exact|disjoint|samesign|inbounds|tail|fastcc|noundef|nonnull|noalias|readonly
      |readnone|writeonly|writable|returned|zeroext|signext|immarg|dead_on_unwind|dead_on_return
      |private|internal|hidden|dso_local|unnamed_addr|local_unnamed_addr)\b
"""
_NAME = r'(?:"[^"]*"|[-\w.$]+)'
_TOKEN = re.compile(rf'{_IGNORED} | ( c"[^"]*" | [%@]?{_NAME} | <\{{ | \}}> | [^\s,] )', re.VERBOSE)


@cache
def tokens(line: str) -> tuple[str, ...]:
    """The words and brackets of a line, without commas."""
    return tuple(token for token in _TOKEN.findall(line) if token)


@dataclass(frozen=True)
class Function:
    name: str
    parameters: list[str]
    #: The lines under each label. The first is the entry.
    blocks: dict[str, list[str]]


class Module:
    """Names keep their `@` or `%`."""

    def __init__(self, text: str) -> None:
        self.types = dict(re.findall(rf"^(%{_NAME}) = type (.*)", text, re.MULTILINE))
        self.globals = dict(re.findall(rf"^(@{_NAME}) = (.*)", text, re.MULTILINE))
        definitions = re.findall(rf"^define [^@]*(@{_NAME})(.*)\n((?s:.*?))^\}}", text, re.MULTILINE)
        self.functions = {name: _function(name, head, body) for name, head, body in definitions}


def _function(name: str, head: str, body: str) -> Function:
    body = re.sub(r"(?m)^ *;.*\n", "", body)
    # Only a switch takes several lines.
    body = re.sub(r"\n(?:    |  (?=\]))", " ", body)
    unlabelled, *parts = re.split(rf"^({_NAME}):.*", body, flags=re.MULTILINE)
    if unlabelled.strip():
        raise Undecided(f"{name} starts with no label")
    blocks = {
        f"%{label}": lines.strip().splitlines() for label, lines in zip(parts[::2], parts[1::2], strict=True)
    }
    return Function(name, [token for token in tokens(head) if token.startswith("%")], blocks)
