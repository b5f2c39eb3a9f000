"""Watches a traced call for what a price cannot notice by itself: lots, state and types."""
from __future__ import annotations

import array
import builtins
import collections
import contextlib
import dis
import functools
import itertools
import linecache
import numbers
import os
import queue
import random
import sys
import threading
from collections.abc import Iterator
from fractions import Fraction
from types import CodeType, FrameType, FunctionType, MethodType, ModuleType
from typing import Any

from ._symbols import Symbol, Tape

_HERE = os.path.dirname(__file__)
_STANDARD = os.path.dirname(os.__file__) + os.sep
_CHANCY_MODULES = ("_random", "random", "numpy.random", "time")
_CHANCY_CALLS = frozenset({"urandom", "getrandom", "getpid", "now", "utcnow", "today"})
_is_instance = builtins.isinstance
_new_fraction: Any = vars(Fraction)["__new__"]
_one_at_a_time = threading.RLock()


@functools.lru_cache(maxsize=1024)
def _is_users(file: str) -> bool:
    if os.path.dirname(file) == _HERE or file.startswith(("<frozen", "<__array_function__")):
        return False
    return not any(f"-packages{os.sep}{name}{os.sep}" in file for name in ("numpy", "pandas")) and (
        not file.startswith(_STANDARD) or "-packages" in file)


def _line(file: str, number: int) -> str:
    source = linecache.getline(file, number).strip()
    return f", at line {number} of {os.path.basename(file)}" + (source and f": `{source}`")


def users_line() -> str:
    """Where the user's own code now is."""
    frame: FrameType | None = sys._getframe()
    while frame and not _is_users(frame.f_code.co_filename):
        frame = frame.f_back
    return _line(frame.f_code.co_filename, frame.f_lineno) if frame else ""


@functools.lru_cache(maxsize=1024)
def _line_that_asks_type(code: CodeType) -> int | None:
    starts = dict(dis.findlinestarts(code))
    line = code.co_firstlineno
    for instruction in dis.get_instructions(code):
        line = starts.get(instruction.offset) or line
        if (instruction.opname, instruction.argval) in (("LOAD_GLOBAL", "type"),
                                                        ("LOAD_GLOBAL", "id"),
                                                        ("LOAD_ATTR", "__class__")):
            return line
        if instruction.opname == "MATCH_CLASS":
            return line
    return None


def _isinstance(value: Any, kinds: Any) -> bool:
    if type(value) is not Symbol:
        return _is_instance(value, kinds)
    file = sys._getframe(1).f_code.co_filename
    if file == _new_fraction.__func__.__code__.co_filename:  # So a Fraction leaves the work to it.
        return issubclass(Symbol, kinds)
    is_float = _is_instance(1.0, kinds)
    is_exact = _is_instance(1, kinds) or _is_instance(Fraction(), kinds)
    if is_exact and not is_float and _is_users(file):
        value._tape.lose("tests whether a price is a whole number or a fraction")
    numpy = sys.modules.get("numpy")
    if numpy and not is_float and _is_users(file) and any(
            _is_instance(number, kinds) for number in (numpy.float64(1), numpy.int64(1))):
        value._tape.lose("tests whether a price is one of NumPy's numbers")
    return is_float


def _fraction(kind: type, *parts: Any, **options: Any) -> Any:
    if len(parts) == 1 and type(parts[0]) is Symbol:
        return parts[0]
    return _new_fraction.__func__(kind, *parts, **options)


def _state(value: Any, seen: set[int]) -> Any:
    """What can be seen of all that a value holds, in a form to compare."""
    if type(value) in (Symbol, object):
        return id(value)
    if _is_instance(value, (numbers.Number, str, bytes, bytearray, array.array, itertools.count)):
        return repr(value)
    if id(value) in seen:
        return None
    seen.add(id(value))
    parts: list[Any] = []
    if _is_instance(value, dict):
        parts = [*value, *value.values()]
    elif _is_instance(value, (list, tuple, set, frozenset, collections.deque)):
        parts = list(value)
    elif type(value) is functools.partial:
        parts = [value.func, value.args, value.keywords]
    elif type(value) is MethodType:
        parts = [value.__self__, value.__func__]
    elif type(value) is FunctionType:
        parts = [value.__defaults__, value.__kwdefaults__, vars(value)]
        for cell in value.__closure__ or ():
            with contextlib.suppress(ValueError):  # An empty cell.
                parts.append(cell.cell_contents)
    elif type(value).__name__ == "ndarray":
        return value.tobytes()
    elif type(value).__name__ == "generator" and value.gi_frame:
        parts = [value.gi_frame.f_lasti, *value.gi_frame.f_locals.values()]
    elif _is_instance(value, queue.Queue):
        parts = [value.queue]
    elif hasattr(type(value), "__length_hint__"):  # An iterator over a list, a range or the like.
        parts = [value.__length_hint__()]
    if type(value) not in (dict, list, tuple) and _is_users_own(value):
        own = getattr(value, "__dict__", {})
        parts += [part for name, part in own.items() if not name.startswith("__")]
        parts += [getattr(value, name, None) for name in getattr(type(value), "__slots__", ())]
        parts += value.__bases__ if _is_instance(value, type) else [type(value)]
    return [_state(part, seen) for part in parts]


def _is_users_own(value: Any) -> bool:
    """Whether it is a module or a class of the user's, or an object of such a class."""
    if type(value) is ModuleType:
        file = getattr(value, "__file__", None) or _STANDARD
        return _is_users(file) and "-packages" not in file  # An installed one can be vast.
    kind = value if _is_instance(value, type) else type(value)
    module = sys.modules.get(kind.__module__)
    return module is None or kind.__name__ == "SimpleNamespace" or (
        kind.__module__ == "__main__" or _is_users_own(module))


class _Watcher:
    def __init__(self, tape: Tape, mechanism: Any) -> None:
        self.tape = tape
        self.codes: set[CodeType] = set()
        self.kept: list[tuple[dict[str, Any], str, Any, str]] = []
        self.keep({"its own variables": mechanism}, "its own variables", "")

    def keep(self, holder: dict[str, Any], name: str, where: str) -> None:
        self.kept.append((holder, name, _state(holder.get(name), set()), where))

    def check_state(self) -> None:
        for holder, name, before, where in self.kept:
            if _state(holder.get(name), set()) != before:
                self.tape.lose(f"keeps state from one call to the next, in {name}", where)

    def on_call(self, frame: FrameType, _event: str, _argument: Any) -> Any:
        code = frame.f_code
        if not _is_users(code.co_filename):
            if code.co_name == "nan_to_num":
                self.tape.lose("calls nan_to_num, which does nothing to an array of objects")
            return None
        if code not in self.codes:
            self.codes.add(code)
            if line := _line_that_asks_type(code):
                self.tape.lose("calls type or id, which cannot be followed; isinstance can",
                               _line(code.co_filename, line))
            where = _line(code.co_filename, code.co_firstlineno)
            for name in code.co_names:
                self.keep(frame.f_globals, name, where)
            if code.co_name == "__call__" and code.co_argcount:
                self.keep(dict(frame.f_locals), code.co_varnames[0], where)
        frame.f_trace_lines = False
        return self.on_event

    def on_event(self, _frame: FrameType, event: str, argument: Any) -> Any:
        """Code that cannot take a symbol raises one of these, and the user's may catch it."""
        if event == "exception" and (issubclass(argument[0], (TypeError, AttributeError)) or (
                argument[0].__module__.split(".")[0] not in ("builtins", "tducb")
                and not _is_users_own(argument[0]))):
            self.tape.lose(f"met a {argument[0].__name__}, as code does that takes only floats")
        return self.on_event

    def on_profile(self, _frame: FrameType, event: str, called: Any) -> None:
        if event == "c_call":
            module = called.__module__ or type(called.__self__).__module__
            if called.__name__ in _CHANCY_CALLS or module in _CHANCY_MODULES or (
                    module.startswith("numpy.random")):
                self.tape.lose("draws lots, or reads the clock")
            elif called.__name__ in ("start_new_thread", "start_joinable_thread"):
                self.tape.lose("starts another thread")


@contextlib.contextmanager
def watched(tape: Tape, mechanism: Any) -> Iterator[None]:
    """For its duration, isinstance and Fraction know of symbols. To all else they are as ever."""
    with _one_at_a_time:
        watcher = _Watcher(tape, mechanism)
        lots = random.getstate()
        tracer, profiler = sys.gettrace(), sys.getprofile()
        try:
            setattr(builtins, "isinstance", _isinstance)
            setattr(Fraction, "__new__", staticmethod(_fraction))
            sys.settrace(watcher.on_call)
            sys.setprofile(watcher.on_profile)
            yield
        finally:
            is_unbroken = (sys.gettrace() == watcher.on_call
                           and sys.getprofile() == watcher.on_profile)
            sys.setprofile(profiler if callable(profiler) else None)
            sys.settrace(tracer)
            setattr(Fraction, "__new__", _new_fraction)
            setattr(builtins, "isinstance", _is_instance)
            if not is_unbroken:
                tape.lose("could not be watched to its end", "")
            if random.getstate() != lots:
                tape.lose("draws lots", "")
            watcher.check_state()
