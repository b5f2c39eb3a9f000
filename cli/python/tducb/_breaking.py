"""Breaks out of a call that nobody waits for: one that hangs, or that the user has interrupted."""
from __future__ import annotations

import contextlib
import signal
import threading
import time
from collections.abc import Callable, Iterator
from types import FrameType

from ._link import Link

_PAUSE = 0.1  # Seconds before each try.


class Abandoned(BaseException):
    """Raised inside the mechanism."""


class Breaker:
    """Belongs to the thread that made it. It raises only while that thread serves a link."""

    def __init__(self) -> None:
        self._thread = threading.get_ident()
        self._has_signals = threading.current_thread() is threading.main_thread()
        self._lock = threading.Lock()
        self._stuck: Link | None = None
        self._tries, self._due = 0, 0.0
        self.serving: Link | None = None

    @contextlib.contextmanager
    def installed(self, on_interrupt: Callable[[], None]) -> Iterator[None]:
        """Meanwhile Ctrl-C raises nothing, so a mechanism's bare `except` cannot swallow it."""
        def leave(number: int, frame: FrameType | None) -> None:
            if number == signal.SIGINT:
                on_interrupt()
            if self.serving and self.serving.is_abandoned:
                raise Abandoned

        numbers = [signal.SIGUSR2] if self._has_signals else []
        if numbers and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            numbers.append(signal.SIGINT)
        before = {number: signal.signal(number, leave) for number in numbers}
        try:
            yield
        finally:
            for number, handler in before.items():
                signal.signal(number, signal.SIG_DFL if handler is None else handler)

    def serve(self, link: Link, answer: Callable[[bytes], bytes]) -> bool:
        """As `Link.serve`, and False if it was broken into."""
        try:
            try:
                self.serving = link
                return not link.is_abandoned and link.serve(answer)
            finally:
                self._rest()
        except Abandoned:
            self._rest()  # It may have come during the first.
            return False

    def _rest(self) -> None:
        with self._lock:
            self.serving = None

    def break_in(self, is_urgent: bool = False) -> int:
        """For another thread to call often. Returns how many tries this call has withstood."""
        with self._lock:
            link, now = self.serving, time.monotonic()
            if link is None or not link.is_abandoned:
                return 0
            if link is not self._stuck:  # It may be about to return, and is better left whole.
                self._stuck, self._tries, self._due = link, 0, now + _PAUSE
            if now >= self._due or (is_urgent and self._tries == 0):
                self._tries, self._due = self._tries + 1, now + _PAUSE
                self._raise_there()
            return self._tries

    def _raise_there(self) -> None:
        if self._has_signals:  # A signal also ends a sleep or a wait.
            signal.pthread_kill(self._thread, signal.SIGUSR2)
            return
        with contextlib.suppress(ImportError, AttributeError):  # Only CPython has this.
            import ctypes
            ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(self._thread),
                                                       ctypes.py_object(Abandoned))
