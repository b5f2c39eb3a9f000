"""Watches a traced call for what a price cannot notice by itself: lots, state and types."""
from __future__ import annotations

import builtins
import contextlib
import dis
import functools
import sys
import threading
from collections.abc import Iterator
from fractions import Fraction
from types import CodeType, FrameType
from typing import Any

from ._kinds import Kinds
from ._places import is_users, line_text
from ._reach import Reach
from ._symbols import Symbol, Tape

_is_instance = builtins.isinstance
_new_fraction: Any = vars(Fraction)["__new__"]
_one_at_a_time = threading.RLock()


@functools.lru_cache(maxsize=1024)
def _instructions_by_line(code: CodeType) -> dict[int, list[tuple[str, Any]]]:
    starts = dict(dis.findlinestarts(code))
    line = code.co_firstlineno
    lines: dict[int, list[tuple[str, Any]]] = {}
    for instruction in dis.get_instructions(code):
        line = starts.get(instruction.offset) or line
        if instruction.opcode in dis.hasname or instruction.opname == "MATCH_CLASS":
            lines.setdefault(line, []).append((instruction.opname, instruction.argval))
    return lines


class _Watcher:
    def __init__(self, tape: Tape, mechanism: Any, kinds: Kinds) -> None:
        self.tape = tape
        self.kinds = kinds
        self.lines: set[tuple[int, int, int]] = set()
        self.reach = Reach(tape)
        self.reach.visit(mechanism, "its own variables")

    def on_call(self, frame: FrameType, _event: str, _argument: Any) -> Any:
        code = frame.f_code
        if not is_users(code.co_filename):
            return None
        # An object that is made for the trace would have outlived a plain call.
        if code.co_name == "__call__" and code.co_argcount:
            self.reach.where = functools.partial(line_text, code.co_filename, code.co_firstlineno)
            self.reach.visit(frame.f_locals.get(code.co_varnames[0]), code.co_varnames[0])
        return self.on_event

    def on_event(self, frame: FrameType, event: str, argument: Any) -> Any:
        if event == "line":
            line = id(frame.f_code), id(frame.f_globals), frame.f_lineno
            if line not in self.lines:
                self.lines.add(line)
                self.read_line(frame)
        # Code that cannot take a symbol raises one of these, and the user's may catch it.
        elif event == "exception" and issubclass(argument[0], (TypeError, AttributeError)):
            self.tape.lose(f"met a {argument[0].__name__}, as code does that takes only floats")
        return self.on_event

    def read_line(self, frame: FrameType) -> None:
        code, reach = frame.f_code, self.reach
        reach.where = functools.partial(line_text, code.co_filename, frame.f_lineno)
        for operation, name in _instructions_by_line(code).get(frame.f_lineno, ()):
            if operation == "MATCH_CLASS":
                self.tape.lose("matches by type, which cannot be followed; isinstance can")
            elif operation == "IMPORT_NAME":
                self.read_import(name, frame)
            elif name.startswith("@"):
                pass  # pytest's own, with which it words a failed assert.
            elif operation.endswith(("_GLOBAL", "_NAME", "_GLOBALS")):
                reach.name(name)
                reach.variable(frame.f_globals, name)
                if name not in frame.f_globals:
                    reach.variable(frame.f_builtins, name)
            else:
                reach.attribute(name)

    def read_import(self, name: str, frame: FrameType) -> None:
        """Plain calls have made the import already, unless they never come to this line."""
        package = (frame.f_globals.get("__package__") or "").split(".")
        nearby = [".".join(filter(None, [*package[:depth], name]))
                  for depth in range(len(package) + 1)]
        found = [sys.modules[one] for one in nearby if one in sys.modules]
        if not found:
            self.tape.lose(f"imports {name} in the middle of a call")
        for module in found:
            self.reach.visit(module, name)
        if "." in name:
            self.reach.visit(sys.modules.get(name.split(".")[0]), name)

    def isinstance(self, value: Any, kinds: Any) -> bool:
        if type(value) is not Symbol:
            return _is_instance(value, kinds)
        file = sys._getframe(1).f_code.co_filename
        if file == _new_fraction.__func__.__code__.co_filename:  # So a Fraction leaves it the work.
            return issubclass(Symbol, kinds)
        if not is_users(file):
            return _is_instance(1.0, kinds)
        return self.kinds.answer(value, kinds, self.reach.uses_numpy)


def _fraction(kind: type, *parts: Any, **options: Any) -> Any:
    if len(parts) == 1 and type(parts[0]) is Symbol:
        parts[0]._tape.has_fractions = True
        return Symbol(parts[0]._tape, parts[0]._place, parts[0]._value)
    return _new_fraction.__func__(kind, *parts, **options)


@contextlib.contextmanager
def watched(tape: Tape, mechanism: Any, kinds: Kinds) -> Iterator[None]:
    """For its duration, isinstance and Fraction know of symbols. To all else they are as ever."""
    with _one_at_a_time:
        watcher = _Watcher(tape, mechanism, kinds)
        tracer = sys.gettrace()
        try:
            setattr(builtins, "isinstance", watcher.reach.trusted(watcher.isinstance))
            setattr(Fraction, "__new__", staticmethod(_fraction))
            sys.settrace(watcher.on_call)
            yield
        finally:
            is_unbroken = sys.gettrace() == watcher.on_call
            sys.settrace(tracer)
            setattr(Fraction, "__new__", _new_fraction)
            if not is_unbroken:
                tape.lose("could not be watched to its end", "")
            watcher.reach.check_state()
            setattr(builtins, "isinstance", _is_instance)
