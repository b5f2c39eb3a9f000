"""Serves subjects from copies of the callables as they were before the search's first call.

One process is forked before that call, and never makes any. It forks a copy for each subject, and
kills the copy, with all that it started, when the subject ends.
"""
from __future__ import annotations

import contextlib
import json
import os
import select
import signal
import socket
import threading
import warnings
from collections.abc import Callable, Collection, Sequence

from ._calling import Mechanism
from ._guarding import guard_files, protect_shared_memory
from ._isolation import detach_descriptors, detach_process
from ._link import Link
from ._subject import Responder

_NO_COPY = "no copy could be made of the Python process that holds the mechanism"
_warnings_lock = threading.Lock()


def _fork(life: Callable[[], None]) -> int:
    """The child leaves by _exit, so it flushes nothing and runs none of its parent's atexit."""
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    try:
        process = os.fork()
        if process == 0:
            try:
                detach_process()
                signal.pthread_sigmask(signal.SIG_SETMASK, mask)
                life()
            finally:
                os._exit(0)
        return process
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _serve_copy(link: Link, mechanism: Mechanism, known_failures: Collection[str],
                original: int) -> None:
    def give_up(deed: str) -> None:
        link.end(f"a copy of the mechanism {deed}")
        os._exit(0)

    def on_failure(line: str, error: BaseException) -> None:
        # A copy has no threads, pipes or sockets. What fails for lack of them says nothing about
        # the mechanism, so it must not pass for an answer.
        if link.is_fresh and type(error).__name__ not in known_failures:
            give_up(f"raised {type(error).__name__}, and the original did not")

    detach_descriptors(but=link.descriptors())
    guard_files(original, lambda: give_up("would have overwritten a file that is in use"))
    answer = Responder(mechanism, on_failure).answer
    while link.serve(answer):
        pass
    link.end()


class _Pristine:
    """The life of the first fork."""

    def __init__(self, orders: socket.socket, mechanisms: Sequence[Mechanism]) -> None:
        self.orders, self.mechanisms = orders, mechanisms
        self.copies: dict[int, Link] = {}
        self.original = os.getppid()

    def live(self, command: int) -> None:
        detach_descriptors(but=[self.orders.fileno()])
        protect_shared_memory()
        handle = None
        with contextlib.suppress(AttributeError, OSError):  # Unlike an id, it is never reused.
            handle = os.pidfd_open(command)
        try:
            while True:
                if self.orders.fileno() in self._await():
                    order, descriptors, _, _ = socket.recv_fds(self.orders, 1 << 16, 3)
                    if not order and handle is not None:  # The host has died.
                        signal.pidfd_send_signal(handle, signal.SIGTERM)
                    if not descriptors:
                        return
                    self._copy(descriptors, *json.loads(order))
        finally:
            for process in list(self.copies):
                self._kill(process)

    def _await(self) -> set[int]:
        watched = select.poll()
        for source in (self.orders, *(link.connection for link in self.copies.values())):
            watched.register(source, select.POLLIN)
        ready = {descriptor for descriptor, _ in watched.poll(50 if self.copies else None)}
        for process, link in list(self.copies.items()):
            if link.connection.fileno() in ready or os.waitid(
                    os.P_PID, process, os.WEXITED | os.WNOHANG | os.WNOWAIT):
                self._kill(process)
        return ready

    def _copy(self, descriptors: list[int], which: int, is_fresh: bool, known: list[str]) -> None:
        connection, requests, replies = descriptors
        link = Link(socket.socket(fileno=connection), requests, replies, which, is_fresh)
        try:
            self.copies[_fork(lambda: _serve_copy(link, self.mechanisms[which], known,
                                                  self.original))] = link
        except OSError:
            link.end(_NO_COPY)

    def _kill(self, process: int) -> None:
        os.kill(process, signal.SIGKILL)
        with contextlib.suppress(OSError):  # It is not yet reaped, so no other group has its id.
            os.killpg(process, signal.SIGKILL)
        self.copies.pop(process).end("the copy of the mechanism ended")
        os.waitpid(process, 0)


class Copies:
    """`command` is the process to stop if this one dies without calling `close`."""

    def __init__(self, mechanisms: Sequence[Mechanism], command: int) -> None:
        self._orders, theirs = socket.socketpair(socket.AF_UNIX, socket.SOCK_SEQPACKET)
        self._orders.settimeout(5)
        self._process: int | None = None
        # Python warns of a fork among threads, as in any notebook. A copy that hangs for that
        # reason is killed like any other.
        with theirs, _warnings_lock, warnings.catch_warnings(), \
                contextlib.suppress(OSError, RuntimeError):
            warnings.filterwarnings("ignore", ".*fork")
            self._process = _fork(lambda: _Pristine(theirs, mechanisms).live(command))

    def serve(self, link: Link, known_failures: Collection[str]) -> None:
        """Takes the link over. `known_failures` names the exceptions that the original raises."""
        order = json.dumps([link.which, link.is_fresh, list(known_failures)])
        try:
            socket.send_fds(self._orders, [order.encode()], link.descriptors())
        except OSError:
            link.end(_NO_COPY)
        else:
            link.release()

    def close(self) -> None:
        """Returns once no copy is left."""
        with self._orders, contextlib.suppress(OSError):
            self._orders.send(b"end")
            self._orders.recv(1)
        if self._process is not None:
            with contextlib.suppress(ChildProcessError):  # The program reaps its own children.
                if os.waitpid(self._process, os.WNOHANG)[0] == 0:
                    os.kill(self._process, signal.SIGKILL)
                    os.waitpid(self._process, 0)
