"""Holds a traced call to a plain one at the same prices, instruction by instruction.

Where a library treats a symbol unlike a number, the answers may agree although a branch was never
seen. NumPy's `~(a < b)` is one such case. Then the two calls go through other instructions."""
from __future__ import annotations

import contextlib
import sys
from collections.abc import Callable
from types import FrameType
from typing import Any

from ._places import is_users, line_text
from ._symbols import Tape

Trail = list[tuple[str, int, int]]
"""The file, the line and the offset of each instruction of the user's that ran."""

_LONGEST = 2_000_000


def note(trail: Trail, frame: FrameType) -> None:
    if len(trail) < _LONGEST:
        trail.append((frame.f_code.co_filename, frame.f_lineno, frame.f_lasti))


def tracer_for(on_event: Callable[[FrameType, str, Any], Any]) -> Callable[..., Any]:
    """For sys.settrace. It has `on_event` hear of each line and instruction of the user's."""
    def on_call(frame: FrameType, _event: str, _argument: Any) -> Any:
        if not is_users(frame.f_code.co_filename):
            return None
        frame.f_trace = on_event  # From Python 3.13, the next line does nothing without this.
        frame.f_trace_opcodes = True
        return on_event

    sys._getframe().f_trace_opcodes = True  # Python 3.12 must have seen this before sys.settrace.
    return on_call


def plain_trail(call: Callable[[], Any]) -> Trail:
    trail: Trail = []

    def on_event(frame: FrameType, event: str, _argument: Any) -> Any:
        if event in ("line", "opcode"):
            note(trail, frame)
        return on_event

    tracer = sys.gettrace()
    with contextlib.suppress(Exception, SystemExit):
        try:
            sys.settrace(tracer_for(on_event))
            call()
        finally:
            sys.settrace(tracer)
    return trail


def _common_length(first: Trail, second: Trail) -> int:
    return next((place for place, pair in enumerate(zip(first, second)) if pair[0] != pair[1]),
                min(len(first), len(second)))


def compare(tape: Tape, traced: list[tuple[Trail, int | None]], plain: Trail) -> None:
    """Each traced call comes with its length at the first comparison that floats could reverse."""
    if any(trail == plain for trail, _ in traced):
        return
    shared = [_common_length(trail, plain) for trail, _ in traced]
    if all(close is None or close > length for (_, close), length in zip(traced, shared)):
        where = line_text(*plain[max(shared) - 1][:2]) if max(shared) else ""
        tape.lose("takes another branch on plain numbers than on symbols", where)
