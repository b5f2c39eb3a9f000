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


def _unused_signal() -> int | None:
    """One that the program has no use for. Only the kernel knows, since Python does not see the
    handlers that faulthandler or compiled code set."""
    taken = 0
    with open("/proc/self/status", "rb") as status:
        for line in status:
            if line.startswith((b"SigBlk:", b"SigIgn:", b"SigCgt:")):
                taken |= int(line.split()[1], 16)
    return next((number for number in range(signal.SIGRTMIN, signal.SIGRTMAX)
                 if not taken >> (number - 1) & 1), None)


@contextlib.contextmanager
def _handling(number: int, handler: Callable[[int, FrameType | None], None]) -> Iterator[None]:
    """Afterwards both Python and the kernel have what they had before, which may differ."""
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(ImportError, AttributeError, OSError):
            import ctypes
            sigaction, action = ctypes.CDLL(None).sigaction, ctypes.create_string_buffer(1024)
            if sigaction(number, None, action) == 0:
                stack.callback(sigaction, number, action, None)
        before = signal.signal(number, handler)
        stack.callback(signal.signal, number, signal.SIG_DFL if before is None else before)
        yield


class Breaker:
    """Belongs to the thread that made it. It raises only while that thread serves a link."""

    def __init__(self) -> None:
        self._thread = threading.get_ident()
        self._is_main = threading.current_thread() is threading.main_thread()
        self._signal = _unused_signal() if self._is_main else None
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

        with contextlib.ExitStack() as stack:
            if self._signal:
                stack.enter_context(_handling(self._signal, leave))
            if self._is_main and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
                stack.enter_context(_handling(signal.SIGINT, leave))
            yield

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
        if self._signal:  # A signal also ends a sleep or a wait.
            signal.pthread_kill(self._thread, self._signal)
            return
        with contextlib.suppress(ImportError, AttributeError):  # Only CPython has this.
            import ctypes
            ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(self._thread),
                                                       ctypes.py_object(Abandoned))
