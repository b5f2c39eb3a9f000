"""Serves callables to the tducb command from this process, so that closures and functions of a
notebook need not be importable."""
from __future__ import annotations

import contextlib
import io
import os
import selectors
import shlex
import signal
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from types import FrameType

from ._calling import Mechanism
from ._failures import Failures
from ._subject import OnFailure, Responder

_HERE = os.path.dirname(os.path.abspath(__file__))


class _Abandoned(BaseException):
    """The command has ended, and the callable has still not returned."""


class _Tail(io.StringIO):
    """Keeps the end of what is printed. A search makes far too many calls to show it all."""

    def __init__(self) -> None:
        super().__init__()
        self.text = ""

    def write(self, text: str) -> int:
        self.text = (self.text + text)[-2000:]
        return len(text)


class _Link:
    """The streams of one subject that the command has started."""

    def __init__(self, connection: socket.socket, mechanisms: Sequence[Mechanism],
                 on_failure: OnFailure) -> None:
        self.connection = connection
        which, (self.requests, self.replies, self.errors), _, _ = socket.recv_fds(connection, 1, 3)
        self.respond = Responder(mechanisms[int(which)], on_failure).answer
        self.unread = b""

    def serve(self) -> bool:
        """Answers what has arrived. False once the command wants no more."""
        data = os.read(self.requests, 1 << 16)
        *lines, self.unread = (self.unread + data).split(b"\n")
        for line in lines:
            reply = self.respond(line)
            try:
                while reply:
                    reply = reply[os.write(self.replies, reply):]
            except BrokenPipeError:
                return False
        return bool(data)

    def close(self) -> None:
        for stream in (self.requests, self.replies, self.errors):
            os.close(stream)
        self.connection.close()


class Host:
    """Listens on a socket in `folder`, which only this user can enter."""

    def __init__(self, mechanisms: Sequence[Mechanism], folder: str) -> None:
        for mechanism in mechanisms:
            Responder(mechanism)  # Refuses what cannot be called, before anything is started.
        self.mechanisms = mechanisms
        self.path = os.path.join(folder, os.urandom(3).hex())  # A folder may serve twice.
        self.failures = Failures()
        self.printed = _Tail()
        self.was_asked = False

    def command(self, which: int) -> str:
        """What to give as --subject for one of the mechanisms."""
        handover = os.path.join(_HERE, "_handover.py")
        return "exec " + shlex.join([sys.executable, "-I", "-S", handover, self.path, str(which)])

    def run(self, arguments: Sequence[str], out: str, err: str) -> int:
        """Runs the command with its output in those two files, and serves it until it ends."""
        with socket.socket(socket.AF_UNIX) as listener, open(out, "wb") as stdout, \
                open(err, "wb") as stderr:
            listener.bind(self.path)
            listener.listen()
            process = subprocess.Popen(arguments, stdin=subprocess.DEVNULL, stdout=stdout,
                                       stderr=stderr)
            try:
                with contextlib.redirect_stdout(self.printed), \
                        contextlib.redirect_stderr(self.printed), \
                        contextlib.suppress(_Abandoned), _abandoning_after(process):
                    self._serve(listener, process)
            finally:
                process.terminate()
                process.wait()
        return process.returncode

    def _serve(self, listener: socket.socket, process: subprocess.Popen[bytes]) -> None:
        with selectors.DefaultSelector() as selector:
            selector.register(listener, selectors.EVENT_READ)
            try:
                while process.poll() is None:
                    for key, _ in selector.select(0.02):
                        if key.data is None:
                            self._accept(listener, selector)
                        elif not key.data.serve():
                            selector.unregister(key.fd)
                            key.data.close()
            finally:
                for key in selector.get_map().values():
                    if key.data is not None:
                        key.data.close()

    def _accept(self, listener: socket.socket, selector: selectors.BaseSelector) -> None:
        connection = listener.accept()[0]
        self.was_asked = True
        try:
            link = _Link(connection, self.mechanisms, self.failures.add)
        except (OSError, ValueError):  # The command ended it before it had handed over.
            connection.close()
        else:
            selector.register(link.requests, selectors.EVENT_READ, link)


@contextlib.contextmanager
def _abandoning_after(process: subprocess.Popen[bytes]) -> Iterator[None]:
    """Breaks out of a callable that hangs, once the command has given up on it."""
    if threading.current_thread() is not threading.main_thread():
        yield  # Only the main thread can be interrupted.
        return
    done = threading.Event()
    main = threading.get_ident()

    def abandon(number: int, frame: FrameType | None) -> None:
        if not done.is_set():
            done.set()
            raise _Abandoned

    def watch() -> None:
        while not done.wait(0.1):
            if process.poll() is not None:
                time.sleep(0.1)
                if not done.is_set():
                    signal.pthread_kill(main, signal.SIGUSR2)

    before = signal.signal(signal.SIGUSR2, abandon)
    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        done.set()
        watcher.join()
        signal.signal(signal.SIGUSR2, signal.SIG_DFL if before is None else before)
