"""Serves callables to the tducb command from this process, so that closures and functions of a
notebook need not be importable.

The calling thread makes every call. A second thread does what cannot wait for a slow one: it takes
in new subjects, reads the command's standard error, and notices calls that were given up on.
"""
from __future__ import annotations

import collections
import contextlib
import os
import selectors
import shlex
import signal
import socket
import struct
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import cast

from ._breaking import Breaker
from ._calling import Mechanism
from ._copies import Copies
from ._failures import Failures
from ._link import Link
from ._printing import Tail, diverted_to
from ._subject import Responder

_HANDOVER = os.path.join(os.path.dirname(os.path.abspath(__file__)), "_handover.py")
_FRESH = "TDUCB_FRESH"
_TICK = 0.05
_PATIENCE = 10  # After so many tries to break into a call, copies stand in until it returns.


class Host:
    """Runs the command once. Its socket has no path, so no folder can be too long for it."""

    def __init__(self, mechanisms: Sequence[Mechanism]) -> None:
        for mechanism in mechanisms:
            Responder(mechanism)  # Refuses what cannot be called, before anything is started.
        self.failures = Failures()
        self.printed = Tail()
        self.interrupt: KeyboardInterrupt | None = None
        """For the caller to raise, once it has read what the command left."""
        self.was_asked = False
        self._mechanisms = mechanisms
        self._address = "tducb-" + os.urandom(12).hex()
        self._breaker = Breaker()
        self._arrivals: collections.deque[Link] = collections.deque()
        self._unread = b""
        self._is_over = False
        self._trouble: BaseException | None = None

    def command(self, which: int) -> str:
        """What to give as --subject for one of the mechanisms."""
        words = [sys.executable, "-I", "-S", _HANDOVER, self._address, str(which)]
        return f'exec {shlex.join(words)} "${_FRESH}"'

    def run(self, arguments: Sequence[str], out: Path, on_line: Callable[[str], None]) -> int:
        """Runs the command, and serves it until it ends. The second thread calls `on_line` with
        each line of its standard error."""
        with contextlib.ExitStack() as stack:
            listener = stack.enter_context(socket.socket(socket.AF_UNIX))
            listener.bind("\0" + self._address)
            listener.listen(socket.SOMAXCONN)
            bell, self._ringer = (stack.enter_context(end) for end in socket.socketpair())
            self._process = stack.enter_context(subprocess.Popen(
                arguments, stdin=subprocess.DEVNULL, stdout=stack.enter_context(out.open("wb")),
                stderr=subprocess.PIPE,
                env={name: value for name, value in os.environ.items() if name != _FRESH}))
            stack.callback(self._process.kill)
            stack.enter_context(self._breaker.installed(self._on_interrupt))
            self._copies = Copies(self._mechanisms, self._process.pid)
            stack.callback(self._copies.close)
            stack.enter_context(diverted_to(self.printed))
            stack.enter_context(self._watching(listener, on_line))
            self._serve(bell)
        if self._trouble:
            raise self._trouble
        return self._process.returncode

    def _on_interrupt(self, interrupt: KeyboardInterrupt | None = None) -> None:
        """The command then writes what it has, and ends. A second one makes it end at once."""
        self._process.send_signal(signal.SIGINT)
        self.interrupt = self.interrupt or interrupt or KeyboardInterrupt()
        if self._breaker.serving:
            self._breaker.serving.is_abandoned = True

    # The calling thread.

    def _serve(self, bell: socket.socket) -> None:
        with selectors.PollSelector() as selector:
            selector.register(bell, selectors.EVENT_READ)
            try:
                while not self._is_over:
                    try:
                        self._serve_ready(selector, bell)
                    except KeyboardInterrupt as interrupt:  # From a handler of the program's own.
                        self._on_interrupt(interrupt)
            finally:
                for key in selector.get_map().values():
                    if key.data:
                        key.data[0].end()

    def _serve_ready(self, selector: selectors.BaseSelector, bell: socket.socket) -> None:
        if self.interrupt:  # Its subjects stay as they are, or it would report that they ended.
            bell.recv(4096)
            return
        for key, _ in selector.select():
            if key.data is None:
                bell.recv(4096)
                for link in self._take_arrivals():
                    responder = Responder(self._mechanisms[link.which], self.failures.add)
                    selector.register(link.requests, selectors.EVENT_READ, (link, responder.answer))
            elif not self.interrupt and not self._breaker.serve(*key.data) and not self.interrupt:
                selector.unregister(key.fd)
                key.data[0].end()

    def _take_arrivals(self) -> Iterator[Link]:
        with contextlib.suppress(IndexError):
            while True:
                yield self._arrivals.popleft()

    # The second thread.

    @contextlib.contextmanager
    def _watching(self, listener: socket.socket, on_line: Callable[[str], None]) -> Iterator[None]:
        def watch() -> None:
            try:
                self._watch(listener, on_line)
            except BaseException as trouble:
                self._trouble = trouble
                self._process.kill()
            finally:
                self._is_over = True
                self._ring()
            while not has_left.wait(_TICK):
                self._breaker.break_in()

        has_left = threading.Event()
        watcher = threading.Thread(target=watch, name="tducb", daemon=True)
        watcher.start()
        try:
            yield
        finally:
            has_left.set()
            self._process.terminate()
            watcher.join()
            for link in self._take_arrivals():
                link.end()

    def _watch(self, listener: socket.socket, on_line: Callable[[str], None]) -> None:
        errors = self._process.stderr
        assert errors is not None
        with selectors.PollSelector() as selector:
            selector.register(listener, selectors.EVENT_READ)
            selector.register(errors, selectors.EVENT_READ)
            try:
                while errors in selector.get_map():
                    has_ended = self._process.poll() is not None
                    ready = selector.select(_TICK)
                    if has_ended and not ready:  # Something that it left holds its stream open.
                        break
                    for key, _ in ready:
                        if key.fileobj is listener:
                            self._accept(listener, selector)
                        elif key.data:
                            _abandon(key, selector)
                        elif not self._read_errors(key.fd, on_line):
                            selector.unregister(errors)
                    self._free_the_caller()
            finally:
                for key in list(selector.get_map().values()):
                    if key.data:
                        _abandon(key, selector)
        self._process.wait()

    def _read_errors(self, errors: int, on_line: Callable[[str], None]) -> bool:
        """False once the command has ended."""
        data = os.read(errors, 1 << 16)
        *lines, self._unread = (self._unread + data).split(b"\n")
        for line in lines if data else filter(None, [self._unread]):
            on_line(line.decode(errors="replace"))
        return bool(data)

    def _accept(self, listener: socket.socket, selector: selectors.BaseSelector) -> None:
        link = _receive(listener.accept()[0])
        if link is None:
            return
        self.was_asked = True
        if link.is_fresh:
            self._copies.serve(link, self.failures.kinds)
        else:
            # A socket of this thread's own, since the calling thread closes the link's.
            selector.register(link.connection.dup(), selectors.EVENT_READ, link)
            self._arrivals.append(link)
            self._ring()

    def _ring(self) -> None:
        with contextlib.suppress(BlockingIOError):  # It has rung often, and not been heard yet.
            self._ringer.send(b".", socket.MSG_DONTWAIT)

    def _free_the_caller(self) -> None:
        if self._breaker.break_in(is_urgent=bool(self._arrivals)) > _PATIENCE:
            for link in self._take_arrivals():
                self._copies.serve(link, ())


def _abandon(key: selectors.SelectorKey, selector: selectors.BaseSelector) -> None:
    key.data.is_abandoned = True
    selector.unregister(key.fd)
    cast(socket.socket, key.fileobj).close()


def _receive(connection: socket.socket) -> Link | None:
    """Any user can connect to a socket with no path, so only this one is listened to."""
    _, user, _ = struct.unpack("iII", connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED,
                                                            struct.calcsize("iII")))
    if user == os.geteuid():
        with contextlib.suppress(OSError, ValueError):  # It was ended before it handed over.
            (which, is_fresh), (requests, replies), _, _ = socket.recv_fds(connection, 2, 2)
            return Link(connection, requests, replies, which, bool(is_fresh))
    connection.close()
    return None
