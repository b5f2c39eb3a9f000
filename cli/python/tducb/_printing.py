"""Keeps what a mechanism prints out of sight, and leaves what other threads print alone."""
from __future__ import annotations

import contextlib
import io
import sys
import threading
from collections.abc import Iterator
from typing import Any

_STREAMS = ("stdout", "stderr")
_lock = threading.Lock()


class Tail(io.StringIO):
    """Keeps the end of what is printed. A search makes far too many calls to show it all."""

    def __init__(self) -> None:
        super().__init__()
        self.text = ""

    def write(self, text: str) -> int:
        self.text = (self.text + text)[-2000:]
        return len(text)


class _Diverted:
    """Stands for `tail` in one thread while that searches, and for `stream` in every other case."""

    def __init__(self, stream: Any, tail: Tail) -> None:
        self.stream, self.tail = stream, tail
        self.thread: int | None = threading.get_ident()

    def _target(self) -> Any:
        is_ours = threading.get_ident() == self.thread
        return self.tail if is_ours or self.stream is None else self.stream

    def write(self, text: str) -> Any:
        return self._target().write(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._target(), name)


@contextlib.contextmanager
def diverted_to(tail: Tail) -> Iterator[None]:
    """Searches in several threads may end in any order. The last puts the streams back."""
    with _lock:
        ours = {name: _Diverted(getattr(sys, name), tail) for name in _STREAMS}
        for name, stream in ours.items():
            setattr(sys, name, stream)
    try:
        yield
    finally:
        with _lock:
            for name, own in ours.items():
                own.thread = None
                current = getattr(sys, name)
                # Someone has replaced it. Off the main thread that may be the program, by right.
                if (not isinstance(current, _Diverted)
                        and threading.current_thread() is threading.main_thread()):
                    current = own
                while isinstance(current, _Diverted) and current.thread is None:
                    current = current.stream
                setattr(sys, name, current)
