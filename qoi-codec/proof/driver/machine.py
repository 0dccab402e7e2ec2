"""Runs IR one line at a time: branches, calls, loads and stores."""

from collections.abc import Callable, Mapping
from typing import TypeAlias

from bitwuzla import Term

from .errors import Undecided
from .instructions import compute
from .intrinsics import intrinsic
from .memory import from_bytes, to_bytes
from .module import Module, tokens
from .path import Frame, Path
from .reader import Reader
from .terms import constant, equals, select
from .values import Integer, Value, Vector, bits_of, scalar, size

#: Stands in for a function. It returns the result, or the name of a function to run instead.
Hook: TypeAlias = "Callable[[Machine, list[Value]], Value | str]"

_NOTHING: Value = []
_NO_EFFECT = ("@llvm.lifetime.", "@llvm.assume", "@llvm.experimental.noalias.", "@llvm.prefetch.")
MAX_LINES = 1_000_000


class Panic(Exception):
    """The path has come to a call that never returns."""


class Machine:
    def __init__(self, module: Module, path: Path, hooks: Mapping[str, Hook]) -> None:
        self.module = module
        self.path = path
        self._hooks = hooks

    def enter(self, name: str, arguments: list[Value], result: str = "") -> None:
        if name not in self.module.functions:
            raise Undecided(f"a call of {name}")
        function = self.module.functions[name]
        values = dict(zip(function.parameters, arguments, strict=True))
        self.path.frames.append(Frame(function, values, result, next(iter(function.blocks))))

    def evaluate(self, name: str, arguments: list[Value]) -> Value:
        """The result of a function that has no branch."""
        path = Path(self.path.solver, waiting=[])
        path.frames.append(Frame(self.path.frames[-1].function, {}, "", ""))
        machine = Machine(self.module, path, {})
        machine.enter(name, arguments, "result")
        machine.run(depth=1)
        if path.waiting:
            raise Undecided(f"a branch in {name}")
        return path.frames[0].values["result"]

    def run(self, depth: int = 0) -> None:
        for _ in range(MAX_LINES):
            if len(self.path.frames) == depth:
                return
            frame = self.path.frames[-1]
            text = frame.function.blocks[frame.block][frame.line]
            try:
                self._step(frame, self._reader(text))
            except Undecided as error:
                raise Undecided(f"{error}, in {frame.function.name} at: {text.strip()}") from error
        raise Undecided(f"a path of over {MAX_LINES} lines")

    def _reader(self, text: str) -> Reader:
        return Reader(text, self.module, self._look_up)

    def _look_up(self, name: str) -> Value:
        if name.startswith("%"):
            return self.path.frames[-1].values[name]
        if name not in self.path.globals:
            line = self._reader(self.module.globals.get(name, name))
            line.expect("constant")
            of = line.type()
            contents = to_bytes(line.value(of))
            line.end()
            if len(contents) != size(of):
                raise Undecided(f"padding in {name}")
            self.path.globals[name] = self.path.allocate([*contents])
        return self.path.globals[name]

    def _step(self, frame: Frame, line: Reader) -> None:
        """Whatever may fork comes before any effect, since the copy runs the line again."""
        result = line.word() if line.peek().startswith("%") else ""
        line.accept("=")
        match opcode := line.word():
            case "br" | "switch":
                self._jump(frame, self._branch(frame, line) if opcode == "br" else self._switch(line))
            case "ret":
                value = _NOTHING if line.accept("void") else line.operand()
                self.path.frames.pop()
                if frame.result:
                    self.path.frames[-1].values[frame.result] = value
            case "unreachable":
                raise Panic
            case "call":
                outcome, arguments = self._call(frame, line)
                frame.line += 1
                if isinstance(outcome, str):
                    self.enter(outcome, arguments, result)
                else:
                    frame.values[result] = outcome
            case _:
                frame.values[result] = self._operate(opcode, line)
                frame.line += 1
        line.end()

    def _operate(self, opcode: str, line: Reader) -> Value:
        match opcode:
            case "alloca":
                return self.path.allocate([None] * size(line.type()))
            case "load":
                of = line.type()
                step, odd_bits = divmod(of.lane_bits if isinstance(of, Vector) else bits_of(of), 8)
                if odd_bits:
                    raise Undecided(f"a load of {of}")
                found = self.path.read(scalar(line.operand()), bits_of(of) // 8)
                loaded: list[Value] = [from_bytes(found[at : at + step]) for at in range(0, len(found), step)]
                return loaded if isinstance(of, Vector) else loaded[0]
            case "store":
                if not isinstance(of := line.type(), Integer | Vector):
                    raise Undecided(f"a store of {of}")
                new = to_bytes(line.value(of))
                self.path.write(scalar(line.operand()), new)
                return _NOTHING
        return compute(opcode, line)

    def _branch(self, frame: Frame, line: Reader) -> str:
        if line.peek() == "label":
            return line.label()
        condition, if_set, if_clear = scalar(line.operand()), line.label(), line.label()
        leads_to_panic = tokens(frame.function.blocks[if_set][-1]) == ("unreachable",)
        return if_set if self.path.is_set(condition, usually=not leads_to_panic) else if_clear

    def _switch(self, line: Reader) -> str:
        value, labels = scalar(line.operand()), [line.label()]
        taken = constant(0, 16)
        line.expect("[")
        while not line.accept("]"):
            case = self.path.settle(scalar(line.operand()))
            labels.append(line.label())
            taken = select(equals(value, case), constant(labels.index(labels[-1]), 16), taken)
        return labels[self.path.settle(taken)]

    def _jump(self, frame: Frame, label: str) -> None:
        """The `phi` lines that open a block all take their values at once."""
        arriving = {}
        for text in frame.function.blocks[label]:
            if tokens(text)[2:3] != ("phi",):
                break
            line = self._reader(text)
            name, _, _, of = line.word(), line.word(), line.word(), line.type()
            arriving[name] = line.value_from(frame.block, of)
        frame.values.update(arriving)
        frame.block, frame.line = label, len(arriving)

    def _call(self, frame: Frame, line: Reader) -> tuple["Value | str", list[Value]]:
        if tokens(frame.function.blocks[frame.block][frame.line + 1]) == ("unreachable",):
            raise Panic
        line.type()
        name = line.word()
        if name == "asm":
            # `black_box` is an empty piece of assembly.
            for word in ("sideeffect", '""', '"r,~{memory}"'):
                line.expect(word)
        if name.startswith(_NO_EFFECT) or name == "asm":
            line.skip_rest()
            return _NOTHING, []
        line.expect("(")
        arguments = line.operands(")")
        if name in self._hooks:
            return self._hooks[name](self, arguments), arguments
        if name.startswith(("@llvm.memcpy.", "@llvm.memmove.", "@llvm.memset.")):
            self._fill(name, *map(scalar, arguments[:3]))
            return _NOTHING, []
        return intrinsic(name, arguments) if name.startswith("@llvm.") else name, arguments

    def _fill(self, name: str, target: Term, source: Term, length: Term) -> None:
        count = self.path.settle(length)
        self.path.write(
            target, to_bytes(source) * count if "memset" in name else self.path.read(source, count)
        )
