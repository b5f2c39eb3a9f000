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
from ._known import is_known_module
from ._places import is_users, line_text
from ._reach import Reach
from ._shadow import Trail, note, tracer_for
from ._symbols import Symbol, Tape

_is_instance = builtins.isinstance
_new_fraction: Any = vars(Fraction)["__new__"]
_one_at_a_time = threading.RLock()


@functools.lru_cache(maxsize=1024)
def _instructions_by_line(code: CodeType) -> dict[int, list[list[dis.Instruction]]]:
    """Each one that has a name, between the two before it and the one after."""
    starts = dict(dis.findlinestarts(code))
    line = code.co_firstlineno
    lines: dict[int, list[list[dis.Instruction]]] = {}
    every = []
    for instruction in dis.get_instructions(code):
        line = starts.get(instruction.offset) or line
        if instruction.opname != "EXTENDED_ARG":
            every.append((line, instruction))
    for place, (line, instruction) in enumerate(every):
        if instruction.opcode in dis.hasname or instruction.opname == "MATCH_CLASS":
            lines.setdefault(line, []).append(
                [every[near % len(every)][1] for near in range(place - 2, place + 2)])
    return lines


class Watcher:
    def __init__(self, tape: Tape, kinds: Kinds) -> None:
        self.tape = tape
        self.kinds = kinds
        self.lines: set[tuple[int, int, int]] = set()
        self.reach = Reach(tape)
        self.trail: Trail = []
        self.close_call: int | None = None
        tape.on_close_call = self.on_close_call

    def on_close_call(self) -> None:
        if self.close_call is None:
            self.close_call = len(self.trail)

    def on_event(self, frame: FrameType, event: str, argument: Any) -> Any:
        if event == "opcode":
            note(self.trail, frame)
        elif event == "line":
            note(self.trail, frame)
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
        for level, members, this, after in _instructions_by_line(code).get(frame.f_lineno, ()):
            operation, name = this.opname, this.argval
            if operation == "MATCH_CLASS":
                self.tape.lose("matches by type, which cannot be followed; isinstance can")
            elif operation == "IMPORT_NAME":  # What it does as it loads is no part of the call.
                with contextlib.suppress(ImportError):
                    reach.visit(__import__(name, frame.f_globals, None, members.argval,
                                           level.argval), name)
            elif name.startswith("@"):
                pass  # pytest's own, with which it words a failed assert.
            elif not operation.endswith(("_GLOBAL", "_NAME", "_GLOBALS")):
                reach.attribute(name)
            elif operation == "LOAD_GLOBAL" and after.opname in ("LOAD_ATTR", "LOAD_METHOD") and (
                    is_known_module(frame.f_globals.get(name))):
                reach.member(frame.f_globals[name], after.argval)
            else:
                reach.name(name)
                reach.variable(frame.f_globals, name)
                if name not in frame.f_globals:
                    reach.variable(frame.f_builtins, name)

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
        if kind is not Fraction:
            parts[0]._tape.lose(f"converts a price to a {kind.__name__}")
        parts[0]._tape.has_fractions = True
        return Symbol(parts[0]._tape, parts[0]._place, parts[0]._value)
    return _new_fraction.__func__(kind, *parts, **options)


@contextlib.contextmanager
def watched(watcher: Watcher) -> Iterator[None]:
    """For its duration, isinstance and Fraction know of symbols. To all else they are as ever."""
    with _one_at_a_time:
        tracer, own = sys.gettrace(), tracer_for(watcher.on_event)
        try:
            setattr(builtins, "isinstance", watcher.reach.trusted(watcher.isinstance))
            setattr(Fraction, "__new__", staticmethod(_fraction))
            sys.settrace(own)
            yield
        finally:
            is_unbroken = sys.gettrace() is own
            sys.settrace(tracer)
            setattr(Fraction, "__new__", _new_fraction)
            if not is_unbroken:
                watcher.tape.lose("could not be watched to its end", "")
            watcher.reach.check_state()
            setattr(builtins, "isinstance", _is_instance)
